import { expect, test } from "vitest";
import { expandSync } from "../../dist/index.js";
import * as runtime from "../../dist/std/runtime/index.js";
import { evaluate } from "../core/support/expansion.ts";
import { expectForSeeds } from "../core/support/random.ts";
import { compare, PatternMaker, randomMatch } from "./match-model.ts";

const IMPORT = 'import { match, matches } from "macro-rules/std";\n';

function expanded(code: string, filename = "main.tsm") {
  return expandSync(IMPORT + code, { filename }).code.replace(
    /^(?:import .*|export \{\};)\n*/gm,
    "",
  );
}

test.each(["main.tsm", "main.js"])(
  "match! agrees with an interpreter of patterns in %s",
  (filename) =>
    expectForSeeds(250, (random) => {
      const call = randomMatch(new PatternMaker(random));
      const code = expanded(
        `macro_rules! leave { () => { return; } }\nconst run = ${call.code};`,
        filename,
      );
      const body = `return (ask, Point, K) => { ${code}\nreturn run; };`;
      return compare(call, evaluate(body, { ...runtime, stop: {} }));
    }),
);

test("the code reads as if written by hand", async () => {
  const code = `function area(shape: Shape) {
  return match!(shape, {
    { kind: "circle", r } if r > 9 => large(r),
    { kind: "box", size: [w, h] } => w * h,
    { kind: "circle", r } => {
      const square = r * r;
      square * Math.PI
    }
    other => guess(other),
  });
}

async function answer(request: Request) {
  match!(request.method, { "GET" | "HEAD" => send(), "PUT" => {}, _ => return });
  const status = match!(last(), { { ok: true } => 200, { code: code @ 400..500 } => await code });
  if (matches!(status, 200..=299)) log(status);
}
`;
  const both = [expanded(code), expanded(code.replace(/: [A-Z]\w+\)/g, ")"), "main.js")];
  await expect(both.join("\n// ---- In JavaScript ----\n\n")).toMatchFileSnapshot(
    "match-output.txt",
  );
});

test("alternatives that multiply under a guard end at a limit", () => {
  const pattern = `[${Array.from({ length: 40 }, () => "{ a: _ } | { b: _ }")}]`;
  expect(() => expanded(`match!(x, { ${pattern} if f() => 1 });`)).toThrow(/error\[limit\]/);
  expect(expanded(`match!(x, { ${pattern} => 1 });`).length).toBeLessThan(10_000);
});

test("a pattern may be hundreds deep", () => {
  const nested = (inner: string) => `${"{ a: ".repeat(300)}${inner}${" }".repeat(300)}`;
  const code = `const x = ${nested("7")};\nreturn match!(x, { ${nested("n")} => n });`;
  expect(evaluate(expanded(code), runtime)).toBe(7);
});

test("thousands of arms cost no stack", () => {
  const arms = Array.from({ length: 3000 }, (_, i) => `${i} => ${2 * i}`);
  expect(evaluate(expanded(`const x = 2999;\nreturn match!(x, { ${arms} });`), runtime)).toBe(5998);
});
