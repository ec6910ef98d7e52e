import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";

const IMPORT = 'import { note } from "../note.tsm";\n';
const FILES = {
  "note.tsm": `#[proc_macro] export async function note([word], context) {
  await new Promise((done) => setTimeout(done, word.text === "slow" ? 100 : 0));
  context.collect("words", word.text);
  context.collect("other", { big: 1n, map: new Map([[1, new Set([2])]]), none: undefined });
  return [];
}`,
  "a/one.tsm": `${IMPORT}note!(slow);\n#[cfg(extra)] note!(extra);\nmacro_rules! swap { ($a:block; $b:block) => { $b $a } }\nswap!({ note!(first) };\n{ note!(second) });`,
  "b/App.vue": `<template><p /></template>\n<script setup lang="ts">\n${IMPORT}note!(component);</script>`,
  "b/two.ts": `\uFEFF${IMPORT}\r\nnote!(plain);`,
  "node_modules/p/index.tsm": "compile_error!('installed');",
};

const recordsOf = ({ stdout }) =>
  JSON.parse(stdout).map(({ data, file, line }) => `${file}:${line} ${data}`);

test("collect prints the project's records in the order of files and lines", async () => {
  expect(recordsOf(await createProject(FILES).cli("collect", "words", "--cfg", "extra"))).toEqual([
    "a/one.tsm:2 slow",
    "a/one.tsm:3 extra",
    "a/one.tsm:5 first",
    "a/one.tsm:6 second",
    "b/App.vue:4 component",
    "b/two.ts:3 plain",
  ]);
});

test("collect takes paths, and writes what JSON lacks", async () => {
  const { stdout } = await createProject(FILES).cli("collect", "other", "b/two.ts", "./b/two.ts");
  expect(JSON.parse(stdout)).toEqual([
    { data: { big: "1", map: [[1, [2]]] }, file: "b/two.ts", line: 3 },
  ]);
});

test("collect prints no records if a file fails or is missing", async () => {
  const project = createProject({ ...FILES, "b/bad.tsm": 'compile_error!("broken");' });
  const failure = (text: string) => ({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(text),
  });
  expect(await project.cli("collect", "words", "b")).toEqual(failure("b/bad.tsm:1:1"));
  expect(await project.cli("collect", "words", "c")).toEqual(failure("no file or folder c"));
});
