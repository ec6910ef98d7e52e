// Broken input, as an editor sends it. It must give an expansion or an error with a place.

import { test } from "vitest";
import { MacroError } from "../../src/index.ts";
import { DEFAULT_LIMITS } from "../../src/syntax/limits.ts";
import { read } from "../../src/syntax/reader.ts";
import { Source } from "../../src/syntax/source.ts";
import type { Token } from "../../src/syntax/token.ts";
import type { Trees } from "../../src/syntax/trees.ts";
import { attempt, parse } from "./support/expansion.ts";
import { LIMITS, SINGLE_FILES } from "./support/fixtures.ts";
import { type Random, expectForSeeds } from "./support/random.ts";

const FIXTURES = SINGLE_FILES.filter(({ isValid }) => isValid);

const TREES = `$ $$ $x $x:tt $($x)* $(,)? \${index()} \${count($x)} \${concat(a,$x)} \${caller(x)} () [] {}
  * + ? ! , ; : . .. ... ?. = => < > / # #[a] @ 1 "a" /a/ \`\${a}\` <a/> a a!() _ macro_rules! export default
  import const function class return break await yield new typeof as in if else case type this`;
const CHARACTERS = `( ) [ ] { } \` " ' \\ /* // \${ <a> </ \0 \uD83D \\u`;

function problemWith(text: string, filename: string, judge?: (code: string) => string | undefined) {
  let result;
  try {
    result = attempt(text, { filename, limits: LIMITS });
  } catch (error) {
    return `${text}\n${(error as Error).stack?.split("\n", 4).join("\n") ?? JSON.stringify(error)}`;
  }
  const diagnostics = result instanceof MacroError ? result.diagnostics : result.warnings;
  const lost = diagnostics.find(
    ({ file, line, column, lineText }) =>
      !(file && line >= 1 && column >= 1 && column <= lineText.length + 1),
  );
  const problem = lost
    ? `no place for: ${lost.message}`
    : !(result instanceof MacroError) && judge?.(result.code);
  return problem ? `${text}\n${problem}` : undefined;
}

/** The tokens and trees within definitions and calls. */
function macroTokens(trees: Trees, isInside = false): Token[] {
  return trees.toArray().flatMap((token, i) => {
    const textBefore = (back: number) => (i >= back ? trees.at(i - back).text : "");
    const isInput = /^\w+!$/.test(textBefore(2) + textBefore(1)) && !textBefore(3).endsWith(".");
    const opens = isInput || textBefore(3) === "macro_rules";
    const inner = token.trees === null ? [] : macroTokens(token.trees, isInside || opens);
    return isInside && token.kind !== "text" && token.text !== "${" ? [token, ...inner] : inner;
  });
}

function mutateMacros(text: string, filename: string, random: Random) {
  const tokens = macroTokens(read(new Source(filename, filename, text), DEFAULT_LIMITS).trees);
  if (tokens.length === 0) return text;
  const { start, end } = random.pick(tokens);
  const other = random.pick(tokens);
  const added = random.oneIn(2) ? random.word(TREES) : text.slice(other.start, other.end);
  const own = text.slice(start, end);
  const replacement = random.pick(["", added, `${added} ${own}`, `${own} ${added}`, `\n${own}`]);
  return `${text.slice(0, start)} ${replacement} ${text.slice(end)}`;
}

/** The rules beyond the grammar, such as where `return` may stand, are left to the compiler. */
function isEarlyError({ message, labels: [{ start }] }, code: string) {
  if (/^TS\(|cannot be declared|initializer|Cannot assign|dynamic import/.test(message))
    return true;
  return /\b(return|await|yield)\b/.test(code.slice(Math.max(0, start - 8), start + 8));
}

test("prefixes of the fixtures", () =>
  expectForSeeds(700, (random) => {
    const { text, filename } = random.pick(SINGLE_FILES);
    return problemWith(text.slice(0, random.below(text.length)), filename);
  }));

test("the fixtures with any stretch replaced", () =>
  expectForSeeds(800, (random) => {
    const { text, filename } = random.pick(SINGLE_FILES);
    const at = random.below(text.length);
    const added = random.word(random.oneIn(4) ? CHARACTERS : TREES);
    return problemWith(text.slice(0, at) + added + text.slice(at + random.below(4)), filename);
  }));

test("a change within a definition or a call gives an error, or code that parses", () =>
  expectForSeeds(1200, (random) => {
    const { text, filename } = random.pick(FIXTURES);
    return problemWith(mutateMacros(text, filename, random), filename, (code) => {
      const [error] = parse(code, filename, { sourceType: "module" }).errors;
      return error && !isEarlyError(error, code) ? error.codeframe! : undefined;
    });
  }));
