import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, type Files, REPOSITORY } from "../support/project.ts";

const JEST = join(REPOSITORY, "node_modules/jest/bin/jest.js");

function jestProject(files: Files, config = {}) {
  const jest = { preset: "macro-rules", cacheDirectory: "<rootDir>/.cache", ...config };
  const project = createProject({ "package.json": { jest }, ...files });
  project.installCopy();
  project.install("jest", "@babel/plugin-transform-modules-commonjs");
  return project;
}

test.for([
  ["CommonJS", []],
  ["ES modules", ["--experimental-vm-modules"]],
])("tests with macros run as %s", async ([, flags]) => {
  const project = jestProject(
    {
      "node_modules/twice/package.json": { exports: "./index.tsm" },
      "node_modules/twice/index.tsm":
        "export macro_rules! twice { ($x:expr) => { $x * 2 } }\nexport const one = 1;",
      "src/count.tsm": "let count = 0;\nexport macro_rules! next { () => { ++count } }",
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true } },
      "src/later.ts": 'export { default } from "./lowered.js";',
      "src/lowered.tsm": `const five = (target: any) => void (target.n = 5);
@five class Box { static n: number }
{ using _ = null; }
export default Box.n;`,
      "src/main.test.tsm": `import { assert_eq, format } from "macro-rules/std";
import { one, twice } from "twice";
import { next } from "@/count";
test("all", async () => {
  const list: number[] = [next!(), twice!(next!()), one, (await import("./later")).default];
  assert_eq!(format!("{:?} {}", list, cfg!(test)), "[ 1, 4, 1, 5 ] true".replace(/ (?=])|(?<=\\[) /g, ""));
});`,
    },
    { moduleNameMapper: { "^@/(.*)$": "<rootDir>/src/$1" } },
  );
  const { status, stderr } = await project.node([...flags, JEST]);
  expect(stderr).toContain("1 passed");
  expect(status).toBe(0);
});

test("mocks are hoisted, and failures and coverage point into the source", async () => {
  const project = jestProject({
    "value.ts": "export const value = 1;",
    "sign.tsm": `macro_rules! negative {\n  ($x:expr) => { $x < 0 }\n}\nexport function sign(n: number) {\n  if (negative!(n))\n    return -1;\n  return 1;\n}`,
    "main.test.ts": `import { value } from "./value";
import { sign } from "./sign";
jest.mock("./value", () => ({ value: 2 }));
macro_rules! same { ($a:expr, $b:expr) => {
  expect($a).toBe($b)
} }
test("passes", () => { same!(value, 2) });
test("fails", () => { same!(sign(1), 0) });`,
  });
  const { stdout, stderr } = await project.node([JEST, "--coverage"]);
  expect(stderr).toContain("1 failed, 1 passed");
  expect(stderr).toContain("main.test.ts:8:23");
  expect(stdout).toMatch(/sign\.tsm .*\| 6 *$/m);
});

test("with `mapTemplates`, failures and coverage point into a template", async () => {
  const project = jestProject({
    "checks.tsm": `export macro_rules! same { ($a:expr, $b:expr) => {\n  if (false !== ($a !== $b))\n    throw new Error("differs");\n} }`,
    "check.tsm": `import { same } from "./checks";\nexport function check(n: number) { same!(n, 1); }`,
    "main.test.ts": `import { check } from "./check";\ntest("fails", () => check(2));`,
  });
  const manifest = JSON.parse(project.read("package.json"));
  project.write({ "package.json": { ...manifest, "macro-rules": { mapTemplates: true } } });
  const { stdout, stderr } = await project.node([JEST, "--coverage"]);
  expect(stderr).toContain("checks.tsm:3:11");
  expect(stdout).toMatch(/checks\.tsm *\| *100 \| *50 \|/);
});

test("the cache follows a macro two imports away, through a broken edit", async () => {
  const inner = (template: string) => ({
    "inner.tsm": `export macro_rules! inner { ${template} }`,
  });
  const project = jestProject({
    ...inner("() => { 1 }"),
    "outer.tsm": `import { inner } from "./inner";\nexport macro_rules! outer { () => { inner!() } }`,
    "main.test.ts": `import { outer } from "./outer";\ntest("value " + outer!(), () => {});`,
  });
  const output = async () => (await project.node([JEST, "--verbose"])).stderr;
  expect(await output()).toContain("value 1");
  project.write(inner("(x) => { 1 }"));
  expect(await output()).toMatch(/error\[no-rule-matches\][^]*main\.test\.ts:2:17/);
  project.write(inner("() => { 2 }"));
  expect(await output()).toContain("value 2");
});
