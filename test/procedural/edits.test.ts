import { expect, onTestFinished, test } from "vitest";
import { watch } from "../support/bundlers.ts";
import { createProject } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";
import { CALLER, expandMain, failureOfMain, macroWith } from "./support.ts";

function macroSaying(word: string) {
  return macroWith(
    `return quote\`\${["${word}", near, context.readFile("./read.txt")].join(" ")}\`;`,
    'import { near } from "./near.ts";',
  );
}

const FILES = {
  ...CALLER,
  ...macroSaying("macro1"),
  "near.ts": 'export { far as near } from "./far.js";',
  "far.js": 'export const far = "import1";',
  "read.txt": "file1",
};

const EDITS = [
  [macroSaying("macro2"), "macro2 import1 file1"],
  [{ "far.js": 'export const far = "import2";' }, "macro2 import2 file1"],
  [{ "read.txt": "file2" }, "macro2 import2 file2"],
] as const;

test("the API sees an edit to the macro, to what it imports and to what it reads", () => {
  const project = createProject(FILES);
  const { code, dependencies } = expandMain(project);
  expect(code).toContain("macro1 import1 file1");
  for (const name of ["m.tsm", "near.ts", "far.js", "read.txt"])
    expect(dependencies).toContain(project.path(name));

  for (const [files, text] of EDITS) {
    project.write(files);
    expect(expandMain(project).code).toContain(text);
  }
});

test("a watcher sees those edits too", async () => {
  const project = createProject(FILES);
  let latest = "no build yet";
  const stop = await watch("rollup", project, {}, ({ outfile, errors }) => {
    latest = errors || project.read(outfile);
  });
  onTestFinished(async () => void (await stop()));
  await expect.poll(() => latest).toContain("macro1 import1 file1");
  for (const [files, text] of EDITS)
    await afterSaving(project, files, () => latest).toContain(text);
});

test.each(["far.js", "read.txt"])("a call that lacks %s depends on it", (name) => {
  const project = createProject(FILES);
  project.remove(name);
  expect(failureOfMain(project).dependencies).toContain(project.path(name));
  project.write({ [name]: FILES[name] });
  expect(expandMain(project).code).toContain("macro1 import1 file1");
});

test.each([
  ["a module", "n.ts", (n: number) => `export default ${n};`],
  ["JSON", "n.json", (n: number) => `${n}`],
  ["CommonJS", "n.cjs", (n: number) => `module.exports = ${n};`],
])("comptime! sees an edit to %s that it imports", (_, name, holding) => {
  const project = createProject({
    "main.tsm": `import { comptime } from "macro-rules/std";
import n from "./${name}";
export default comptime!(n * 111);`,
    [name]: holding(1),
  });
  expect(expandMain(project).dependencies).toContain(project.path(name));
  project.write({ [name]: holding(2) });
  expect(expandMain(project).code).toContain("export default 222;");
});

test("an edit to a file that CommonJS requires is seen", () => {
  const project = createProject({
    ...CALLER,
    ...macroWith("return quote`${n}`;", 'import n from "./near.cjs";'),
    "near.cjs": 'module.exports = require("./far.cjs");',
    "far.cjs": "module.exports = 111;",
  });
  expect(expandMain(project).dependencies).toContain(project.path("far.cjs"));
  project.write({ "far.cjs": "module.exports = 222;" });
  expect(expandMain(project).code).toContain("222");
});
