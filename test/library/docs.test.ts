// Runs each `ts` block of the docs that a `text` block follows directly, as `main.tsm`. The text is
// what it prints, standard error first, or how it fails to build. A block whose first line is a
// file's name in a comment, as `// name.tsm`, is a file beside the next example.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { REPOSITORY, createProject } from "../support/project.ts";

const EXAMPLE = /^```ts\n((?:(?!```).*\n)*)```\n+```text\n((?:(?!```).*\n)*)```$/gm;
const FILE = /^```ts\n(\/\/ ([\w/-]+\.\w+)\n(?:(?!```).*\n)*)```$/gm;

const pages = ["README.md", ...readdirSync(join(REPOSITORY, "docs")).map((name) => `docs/${name}`)];

for (const page of pages.filter(
  (name) => name.endsWith(".md") && existsSync(join(REPOSITORY, name)),
)) {
  const markdown = readFileSync(join(REPOSITORY, page), "utf8");
  let previous = 0;
  for (const { 1: code, 2: text, index } of markdown.matchAll(EXAMPLE)) {
    const line = markdown.slice(0, index).split("\n").length;
    const blocks = markdown.slice(previous, index).matchAll(FILE);
    const files = Object.fromEntries(Array.from(blocks, ([, content, name]) => [name, content]));
    previous = index;
    test.concurrent(`${page}:${line}`, async ({ expect, onTestFinished }) => {
      const project = createProject({ ...files, "main.tsm": code }, onTestFinished);
      const { status, stdout, stderr } = await project.cli("run", "main.tsm");
      const fails = text.startsWith("error[");
      expect(status, stderr).toBe(fails ? 1 : 0);
      if (fails) expect(stderr).toContain(text);
      else expect(stderr + stdout).toBe(text);
    });
  }
}
