import { expect, test } from "vitest";
import { MacroError } from "../../src/index.ts";
import { attempt, parse, shapeOf } from "./support/expansion.ts";
import { LIMITS, SINGLE_FILES } from "./support/fixtures.ts";

/** The expansion's tree and the diagnostics, with line ends and tabs made plain. */
function outcomeOf(text: string, filename: string) {
  const result = attempt(text, { filename, limits: LIMITS });
  const isError = result instanceof MacroError;
  const diagnostics = (isError ? result.diagnostics : result.warnings).map(
    ({ code, message, line, column }) => `${line}:${column} ${code} ${message}`,
  );
  const code = isError ? "" : result.code.replaceAll("\r\n", "\n").replaceAll("\t", " ");
  return { diagnostics, tree: shapeOf(parse(code, filename).program) };
}

const OUTCOMES = SINGLE_FILES.map(({ text, filename }) => outcomeOf(text, filename));

test.each([
  ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ["a byte order mark", (text: string) => `\uFEFF${text}`],
  ["tabs", (text: string) => text.replaceAll(/^ +/gm, (indent) => "\t".repeat(indent.length))],
])("the fixtures give the same results with %s", (_title, encode) => {
  expect(SINGLE_FILES.length).toBeGreaterThan(100);
  for (const [index, { title, text, filename }] of SINGLE_FILES.entries())
    expect.soft(outcomeOf(encode(text), filename), title).toEqual(OUTCOMES[index]);
});
