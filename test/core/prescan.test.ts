import fc from "fast-check";
import { expect, test } from "vitest";
import { mayUseMacros } from "../../src/pipeline.ts";
import { MACRO_TEXT } from "../../src/syntax/lexer/prescan.ts";

const PIECES = `! ! ! # [ ( { \` < = . ) ] /* */ // line macro_rules x é $ 1`.split(" ");
const SPACES = [" ", "\t", "\n", "\r\n", "\u00a0", "\ufeff", "\u2028"];

test("the hosts' filter lets every text through that may use a macro", () => {
  const texts = fc
    .array(fc.constantFrom(...PIECES, ...SPACES), { maxLength: 7 })
    .map((pieces) => pieces.join(""));
  const users = fc.sample(texts, { seed: 1, numRuns: 40_000 }).filter(mayUseMacros);
  expect(users.filter((text) => !text.includes("macro_rules")).length).toBeGreaterThan(200);
  expect(users.filter((text) => !MACRO_TEXT.test(text))).toEqual([]);
});

test("the filter keeps out ordinary negations and assertions", () => {
  expect("if (!(a !== b) && !/x/.test(c)) d = !(e) || f.get(g)!.h;").not.toMatch(MACRO_TEXT);
});
