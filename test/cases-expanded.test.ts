// The cases of one file, expanded and run in this process. `cases.test.ts` runs them as a user
// would, which takes minutes; this gives `npm run test:quick` most of that answer in seconds.

import { format } from "node:util";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { expandSync } from "../dist/index.js";
import { SINGLE_FILES } from "./core/support/fixtures.ts";
import { REPOSITORY } from "./support/project.ts";

/** What a function's body cannot do, or does in another way than a module. */
const NEEDS_MODULE =
  /\b(?:import|export|macro_export|namespace|require|process|setTimeout|Promise|then|using)\b|\.stack\b|@jsx/;

const CASES = SINGLE_FILES.filter(
  ({ filename, text }) => filename === "main.tsm" && !NEEDS_MODULE.test(text),
);

test.for(CASES)("$title", async ({ text, filename, cfg, isValid, stdout }) => {
  const limits = isValid ? {} : { work: 2_000_000 };
  const expand = () => expandSync(text, { root: REPOSITORY, filename, cfg, limits });
  if (!isValid) return expect(expand).toThrow(/^error\[/);

  const { code } = transformSync(`"use strict"; async function main() {\n${expand().code}\n}`, {
    loader: "ts",
    target: "node20",
  });
  const lines = [];
  const console = { log: (...values) => lines.push(format(...values)), error() {} };
  await new Function("console", `${code}\nreturn main();`)(console);
  expect(lines.join("\n").trimEnd()).toBe(stdout.trimEnd());
});
