// The three procedural macros of examples/, each through a real bundler.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { expand } from "../../dist/index.js";
import { bundle, bundleAndRun } from "../support/bundlers.ts";
import { createProject, filesOf, printing } from "../support/project.ts";

const problemOf = (project, code: string) =>
  expand(code, { filename: project.path("main.tsm"), root: project.root }).then(
    ({ warnings }) => warnings[0],
    ({ diagnostics }) => diagnostics[0],
  );

test("css: Vite writes the rules under the classes that the script has", async () => {
  const project = createProject(filesOf("examples/css"));
  const build = { outDir: "out", rolldownOptions: { input: "main.tsm" } };
  expect((await bundle("vite", project, { config: { build } })).errors).toBe("");
  const [css, script] = [".css", ".js"].map(
    (ending) =>
      `out/assets/${readdirSync(project.path("out/assets")).find((name) => name.endsWith(ending))}`,
  );
  const [button, icon] = (await project.node([script])).stdout.match(/(?<=class=")\w+/g);
  const [, fadeIn] = /@keyframes (\w+)/.exec(project.read(css));
  expect(project.read(css)).toMatch(
    new RegExp(`\\.${button}\\{color:#b7410e;animation:[^}]*${fadeIn}`),
  );
  expect(project.read(css)).toContain(`.${button}:hover .${icon}{`);
  expect(project.read(script)).not.toContain("color:");

  const escaping = 'import { css } from "./css.tsm";\ncss!`content: "}"; } body {`;';
  expect(await problemOf(project, escaping)).toMatchObject({ line: 2, column: 20, length: 1 });
});

test("messages: a bundle of esbuild has one language, and a missing translation is a warning", async () => {
  const project = createProject(filesOf("examples/messages"));
  const options = { cfg: { locale: "de" } };
  expect(await bundleAndRun("esbuild", project, { options })).toEqual(
    printing("Willkommen zurück, Ada!\nIn Drafts liegen jetzt 2 Dateien mehr.\nRückgängig"),
  );
  expect(project.read("out/bundle.mjs")).not.toContain("Welcome");

  project.write({ "locales/de.json": {} });
  expect((await bundle("esbuild", project, { options })).warnings).toContain(
    'no translation to "de"',
  );
});

test("sql: webpack bundles a query with its parameters", async () => {
  const project = createProject(filesOf("examples/sql"));
  expect(await bundleAndRun("webpack", project)).toEqual(
    printing(project.read("output.txt").trimEnd()),
  );
});

test.each([
  ["select id,\r\n  nmae from users", "nmae", "there is no column"],
  ["select * from user where id = ${1}", "user", "there is no table"],
  ["select u.id from users u where x.id = ${1}", "x", "there is no table"],
  ["select id from users join posts on true", "id", "more than one table"],
  ["update users set bio = ${null},\r\n emial = ${''}", "emial", "there is no column"],
])("sql: %j is refused at %s", async (text, word, message) => {
  const project = createProject(filesOf("examples/sql"));
  const problem = await problemOf(project, `import { sql } from "./sql.tsm";\nsql!\`${text}\`;`);
  expect(problem.message).toContain(message);
  expect(problem.lineText.substr(problem.column - 1, problem.length)).toBe(word);
});

test("sql: check holds rows and parameters to the schema, and finds no import unused", async () => {
  const project = createProject({
    ...filesOf("examples/sql"),
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        noUnusedLocals: true,
        noEmit: true,
        module: "preserve",
        target: "es2023",
        allowImportingTsExtensions: true,
        skipLibCheck: true,
        types: ["node"],
      },
    },
    "wrong.tsm": `import { sql } from "./sql.tsm";
export const bio: string = sql!\`select bio from users\`.row!.bio;
export const title: string = sql!\`insert into posts (title) values (\${"a"}) returning *\`.row!.title;
export const byId = sql!\`delete from users where id = \${"1"}\`;`,
  });
  project.install("typescript", "@types/node");
  const { stdout, stderr } = await project.cli("check");
  expect((stdout + stderr).match(/^\S+\(\d+/gm)).toEqual(["wrong.tsm(2", "wrong.tsm(4"]);
});
