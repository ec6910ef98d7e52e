import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, createProject } from "../support/project.ts";

const ANSWERS = readFileSync(join(REPOSITORY, "fixtures/format/rustc.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test("format! gives what rustc's does", async () => {
  const project = createProject({
    "main.js": `import { format } from "macro-rules/std";
      class Point { constructor(x, name) { Object.assign(this, { x, name }); } }
      console.log(JSON.stringify([${ANSWERS.map(({ input }) => `format!(${input})`).join(",\n")}]));`,
  });
  const { stdout, stderr } = await project.cli("run", "main.js");
  expect(stderr).toBe("");
  const outputs: string[] = JSON.parse(stdout);
  const results = ANSWERS.map((answer, i) => ({ ...answer, ours: outputs[i] }));
  expect(results.filter(({ output, ours }) => ours !== output).slice(0, 20)).toEqual([]);
});
