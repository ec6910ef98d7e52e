// Runs every code block of every page. A block is either part of a program (see programs.ts), or is
// handed to the recipe for its section (see recipes/). One that is neither fails.

import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { skipIfNotInstalled } from "../support/versions.ts";
import { PAGES, parsePage } from "./pages.ts";
import { findPrograms, runProgram } from "./programs.ts";
import { RECIPES } from "./recipes/index.ts";

const found = PAGES.map(({ samples }) => findPrograms(samples));
const rest = found.flatMap((page) => page.rest);

for (const program of found.flatMap((page) => page.programs)) {
  test.concurrent(`${program.main.section}, line ${program.main.line}`, ({ onTestFinished }) =>
    runProgram(createProject({}, onTestFinished), program));
}

for (const section of new Set([...rest.map(({ section }) => section), ...Object.keys(RECIPES)])) {
  test.concurrent(section, async ({ onTestFinished, skip }) => {
    const samples = rest.filter((sample) => sample.section === section);
    const recipe = RECIPES[section];
    const lines = samples.map(({ line }) => line).join(", ") || "none";
    expect(
      recipe ? recipe.length - 1 : 0,
      `its recipe needs one parameter for each block that is not in a program (lines: ${lines})`,
    ).toBe(samples.length);
    try {
      await recipe(createProject({}, onTestFinished), ...samples.map(({ code }) => code));
    } catch (error) {
      skipIfNotInstalled(error, skip);
    }
  });
}

const block = (language: string, code: string) => `\`\`\`${language}\n${code}\n\`\`\`\n\n`;
const read = (...parts: string[]) => findPrograms(parsePage("new.md", parts.join("")).samples);

test("a block that nothing would run is not taken for part of a program", () => {
  const { rest } = read(
    block("ts", "// unused.ts"),
    block("ts", "// used.ts"),
    block("ts", 'import "./used";'),
    block("text", "output"),
    block("ts", "noOutput();"),
    "Some words.\n\n",
    block("text", "a drawing"),
    "    indented();\n",
  );
  expect(rest.map(({ code }) => code).join("")).toBe(
    "// unused.ts\nnoOutput();\na drawing\nindented();\n",
  );
});

test.each([
  ["output", block("text", "2")],
  ["error", block("text", "error[syntax]: none")],
  ["expansion", `expands to\n\n${block("ts", "console.log(2);")}`],
])("a program fails if its page shows another %s", async (_, claim) => {
  const [program] = read(block("ts", "console.log(line!());"), claim).programs;
  await expect(runProgram(createProject({}), program)).rejects.toThrow("expected");
});
