import { SourceMapConsumer } from "source-map-js";
import { expect, test } from "vitest";
import { HOSTS, bundle } from "../support/bundlers.ts";
import { createProject, filesOf } from "../support/project.ts";

const SOURCES = filesOf("fixtures/source-maps");

/** A string in the bundle, how often it is there, and the source text that it must lead back to. */
const TOKENS = [
  ['"input used twice"', 2, "main.tsm", '"input used twice"'],
  ['"after a call"', 1, "main.tsm", '"after a call"'],
  ['"from the template"', 1, "main.tsm", "fail!()"],
  ['"in TypeScript"', 2, "plain.ts", '"in TypeScript"'],
  ['"in JavaScript"', 2, "script.js", '"in JavaScript"'],
  ['"in JSX"', 2, "view.tsmx", '"in JSX"'],
] as const;

/** Lines count from 1, columns from 0. */
function placesOf(text: string, part: string) {
  return text.split("\n").flatMap((lineText, index) => {
    const places = [];
    for (let at = lineText.indexOf(part); at >= 0; at = lineText.indexOf(part, at + 1)) {
      places.push({ line: index + 1, column: at });
    }
    return places;
  });
}

function expectExactStacks(stdout: string) {
  const frames = ["fail!()", 'new Error("input")'].map((part) => {
    const [{ line, column }] = placesOf(SOURCES["main.tsm"], part);
    return `main.tsm:${line}:${column + 1}`;
  });
  expect(stdout.match(/main\.tsm:\d+:\d+/g)).toEqual(frames);
}

test.each(HOSTS)("the final map of %s leads each token to its place", async (host) => {
  const project = createProject(filesOf("fixtures/source-maps"));
  const { outfile, errors } = await bundle(host, project);
  expect(errors).toBe("");
  const code = project.read(outfile);
  const map = new SourceMapConsumer(JSON.parse(project.read(`${outfile}.map`)));

  for (const [token, times, file, origin] of TOKENS) {
    const found = placesOf(code, token).map((place) => map.originalPositionFor(place));
    const expected = {
      source: expect.stringContaining(file),
      ...placesOf(SOURCES[file], origin)[0],
    };
    expect(found, token).toMatchObject(Array.from({ length: times }, () => expected));
    expect(map.sourceContentFor(found[0].source)).toBe(SOURCES[file]);
  }
  expectExactStacks((await project.node(["--enable-source-maps", outfile])).stdout);
});

test("stack traces of `macro-rules run` point into the source, whatever its folder is called", async () => {
  const project = createProject(filesOf("fixtures/source-maps", "a b#%é/"));
  const { stdout, stderr } = await project.cli("run", "a b#%é/main.tsm");
  expect(stderr).toBe("");
  expectExactStacks(stdout);
  expect(stdout).toContain(project.path("a b#%é/main.tsm"));
});
