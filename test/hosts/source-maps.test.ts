import fc from "fast-check";
import * as rolldown from "rolldown";
import { SourceMapConsumer, SourceMapGenerator } from "source-map-js";
import * as vite from "vite";
import { describe, expect, test } from "vitest";
import { composeMaps } from "../../src/project/source-maps.ts";
import { HOSTS, bundle, pluginFor } from "../support/bundlers.ts";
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

describe.each(["vite", "rolldown"])("a build of %s without a map", (host) => {
  /** Gives the mappings that the plugin has answered with. */
  async function buildWithoutMap(project) {
    const plugins = [await pluginFor(host, {})].flat();
    const { transform } = plugins.find(({ name }) => name === "macro-rules");
    const { handler } = transform;
    const mappings = [];
    transform.handler = async function (...parameters) {
      const result = await handler.apply(this, parameters);
      if (result) mappings.push(result.map.mappings);
      return result;
    };
    const entry = project.path("main.tsm");
    const build = { ssr: entry, write: false };
    if (host === "vite")
      await vite.build({
        root: project.root,
        configFile: false,
        logLevel: "silent",
        plugins,
        build,
      });
    else await rolldown.build({ cwd: project.root, input: entry, plugins, write: false });
    return mappings;
  }

  test("gets none made", async () => {
    const mappings = await buildWithoutMap(createProject(SOURCES));
    expect(new Set(mappings)).toEqual(new Set([""]));
  });

  test("still has the compiler's error at its place in the source", async () => {
    const project = createProject({
      "main.tsm":
        "macro_rules! m {\n  () => { 1 }\n}\nclass A { a = m!(); constructor() {} constructor() {} }",
    });
    await expect(buildWithoutMap(project)).rejects.toThrow("main.tsm:4:37");
  });
});

test("two maps are composed as source-map-js would look through one and then the other", () => {
  const position = fc.record({ line: fc.integer({ min: 1, max: 3 }), column: fc.nat(6) });
  const segments = fc.uniqueArray(
    fc.record({
      generated: position,
      original: fc.option(position, { nil: undefined }),
      source: fc.constantFrom("0", "1"),
      name: fc.constantFrom(undefined, "a", "b"),
    }),
    { selector: ({ generated }) => JSON.stringify(generated), size: "medium" },
  );
  const mapOf = (list, prefix) => {
    const generator = new SourceMapGenerator();
    for (const { generated, original, source, name } of list)
      generator.addMapping(
        original
          ? { generated, original, source: prefix + source, name: name && prefix + name }
          : { generated },
      );
    return generator.toJSON();
  };
  const property = fc.property(segments, segments, (laterSegments, earlierSegments) => {
    const [later, earlier] = [mapOf(laterSegments, "later"), mapOf(earlierSegments, "earlier")];
    const [first, second, both] = [later, earlier, composeMaps(later, earlier)].map(
      (map) => new SourceMapConsumer(map),
    );
    for (const { generated } of laterSegments) {
      const between = first.originalPositionFor(generated);
      const end =
        between.source === later.sources[0] ? second.originalPositionFor(between) : between;
      const name = end.source === null ? null : (end.name ?? between.name);
      expect(both.originalPositionFor(generated)).toEqual({ ...end, name });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
