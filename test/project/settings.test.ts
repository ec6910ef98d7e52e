import { describe, expect, test } from "vitest";
import { validateOptions } from "../../src/project/config/options.ts";
import { Project } from "../../src/project/project.ts";
import { DEFAULT_LIMITS } from "../../src/syntax/limits.ts";
import { createProject } from "../support/project.ts";

test.each([
  [null, "the options must be an object, not null"],
  [
    { exlude: [] },
    "there is no option `exlude`; the options are root, include, exclude, cfg, trust, limits, mapTemplates, cache",
  ],
  [{ root: "" }, "the option `root` must be a path, not ''"],
  [
    { include: [1] },
    "the option `include` must be a glob, a regular expression or an array of them, not [ 1 ]",
  ],
  [{ include: "!old" }, "a glob in `include` cannot start with `!`; use `exclude`"],
  [{ cfg: ["debug"] }, "the option `cfg` must be an object, not [ 'debug' ]"],
  [
    { cfg: { level: 3 } },
    "the option `cfg.level` must be a boolean, a string or an array of strings, not 3",
  ],
  [{ cfg: { "a-b": true } }, "the key 'a-b' of the option `cfg` must be an identifier"],
  [{ trust: "all" }, "the option `trust` must be an array of package names, not 'all'"],
  [{ limits: { depth: 0 } }, "the option `limits.depth` must be a whole number above 0, not 0"],
  [
    { limits: { toString: 1 } },
    "there is no option `limits.toString`; the limits are depth, calls",
  ],
])("%j is refused", (options, message) => {
  expect(() => validateOptions(options)).toThrow(`macro-rules: ${message}`);
});

test("options override package.json, `cfg` and `limits` key by key", () => {
  const stored = {
    include: "src",
    cfg: { a: true, b: "x" },
    trust: ["one"],
    limits: { depth: 5, calls: 6 },
  };
  const project = createProject({ "package.json": { "macro-rules": stored } });
  const options = {
    include: undefined,
    trust: ["two"],
    cfg: { a: undefined, b: ["y"] },
    limits: { calls: Infinity },
  };
  expect(Project.for(options, { directory: project.path("src") }).currentSetup().settings).toEqual({
    root: project.root,
    mapTemplates: false,
    cache: true,
    include: ["src"],
    exclude: [],
    cfgDefaults: { debug: true, test: false, ssr: false },
    cfg: { a: true, b: ["y"] },
    trust: ["two"],
    limits: { ...DEFAULT_LIMITS, depth: 5, calls: Infinity },
  });
});

test("`root` counts from where it is written", () => {
  const project = createProject({ "package.json": { "macro-rules": { root: "app" } } });
  const rootFor = (options: object) =>
    Project.for(options, { directory: project.path("tools") }).currentSetup().settings.root;
  expect(rootFor({})).toBe(project.path("app"));
  expect(rootFor({ root: "here" })).toBe(project.path("tools/here"));
});

test("equal options share an expander, and others do not", () => {
  const directory = createProject({}).root;
  const expanderFor = (options: object) =>
    Project.for(options, { directory }).currentSetup().expander;
  expect(expanderFor({ exclude: /a/ })).toBe(expanderFor({ exclude: /a/ }));
  expect(expanderFor({ exclude: /a/ })).not.toBe(expanderFor({ exclude: /b/ }));
  expect(expanderFor({ exclude: /a/ })).not.toBe(expanderFor({ exclude: "/a/" }));
});

describe("which files are expanded", () => {
  test.each([
    [{}, "a.cts", true],
    [{}, "a.css", false],
    [{}, "../sibling/a.ts", true],
    [{}, "node_modules/a/a.ts", false],
    [{}, "my_node_modules/a.ts", true],
    [{ include: "src", exclude: /node_modules/ }, "node_modules/a/a.tsm", true],
    [{ root: "node_modules/me" }, "node_modules/me/a.ts", true],
    [{ root: "node_modules/me" }, "node_modules/other/a.ts", false],
    [{ include: "./src/" }, "src/.deep/a.ts", true],
    [{ include: "src" }, "srcs/a.ts", false],
    [{ include: "." }, "src/a.ts", true],
    [{ include: "*.ts" }, "src/a.ts", false],
    [{ include: "**/*.ts" }, "../sibling/a.ts", true],
    [{ include: "../sibling" }, "../sibling/a.ts", true],
    [{ include: [] }, "a.ts", false],
    [{ exclude: ["**/*.{test,spec}.ts"] }, "src/a.test.ts", false],
    [{ exclude: /a\.ts/g }, "a.ts", false],
  ])("with %o, %s: %s", (options, file, expected) => {
    const project = createProject({});
    const { expands } = Project.for(options, { directory: project.root }).currentSetup();
    expect([expands(project.path(file)), expands(project.path(file))]).toEqual([
      expected,
      expected,
    ]);
  });
});
