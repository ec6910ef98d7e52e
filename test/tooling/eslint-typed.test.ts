import tseslint from "typescript-eslint";
import { afterAll, expect, test } from "vitest";
import { TestProject } from "../support/project.ts";
import { linterFor } from "./support.ts";

const compilerOptions = {
  strict: true,
  module: "preserve",
  jsx: "preserve",
  lib: ["es2022"],
  types: [],
};
const make = (value: string) => ({
  "lib/make.tsm": `export macro_rules! make { ($name:ident) => { export const $name = () => ${value}; } }`,
});

const project = new TestProject({
  "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
  "tsconfig.app.json": { compilerOptions, include: ["src"], references: [{ path: "./lib" }] },
  "lib/tsconfig.json": { compilerOptions: { ...compilerOptions, composite: true, outDir: "out" } },
  "lib/size.ts": "export const size = { n: 1 };",
  ...make("Promise.resolve(1)"),
  "src/load.tsm": `import { make } from "../lib/make";
    make!(load);
    /** @deprecated */
    export const old = 1;`,
  "src/made.ts": 'import { make } from "../lib/make";\nmake!(other);',
  "src/view.tsmx": `import { format } from "macro-rules/std";
    import { load } from "./load.js";
    export const text: string = format!("{:03}", await load());
    export const loose = format!("{}", JSON.parse("").member);`,
  "src/plain.ts": `import { size } from "../lib/size";
    import { load, old } from "./load";
    import { other } from "./made";
    import { text } from "./view.tsmx";
    export const sum = (await other()).toFixed() + text.trim() + size.n.toFixed(old);
    load();`,
  "outside.tsm": "",
});
afterAll(() => project.remove("."));

function typedLinter(parserOptions: object) {
  return linterFor(project, [
    ...tseslint.configs.recommendedTypeCheckedOnly,
    {
      languageOptions: { parserOptions: { ...parserOptions, tsconfigRootDir: project.root } },
      rules: { "@typescript-eslint/no-deprecated": "error" },
    },
  ]);
}

const { problems, messages } = typedLinter({ projectService: true });

test("typed rules know the types of files with macros, in them and in their importers", () => {
  expect(problems("src/load.tsm")).toEqual([]);
  expect(problems("src/view.tsmx")).toEqual(["4 no-unsafe-member-access: member"]);
  expect(problems("src/plain.ts")).toEqual([
    "5 no-deprecated: old",
    "6 no-floating-promises: load();",
  ]);
});

test("they see the text that is linted, and not the disk's", () => {
  expect(problems("src/load.tsm", "await 1;\nexport {};")).toEqual(["1 await-thenable: await 1"]);
});

test("an ESLint that keeps running sees an edit to a macro", async () => {
  project.write(make("1"));
  await expect
    .poll(() => problems("src/plain.ts"))
    .toEqual(["5 await-thenable: await other()", "5 no-deprecated: old"]);
});

test("a file that no tsconfig includes, and the option `project`, are explained", () => {
  expect(messages("outside.tsm")[0].message).toContain("including it in the tsconfig.json");
  expect(typedLinter({ project: true }).messages("src/load.tsm")[0].message).toContain(
    "set `projectService: true`",
  );
});
