// The disk cache may cost time, and nothing else.

import * as fs from "node:fs";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { transformSync } from "../../src/hosts/shared/transform.ts";
import { Store, digest } from "../../src/project/cache/store.ts";
import { Expander } from "../../src/project/expander.ts";
import { Project } from "../../src/project/project.ts";
import { Resolver } from "../../src/project/resolve/resolver.ts";
import { HOSTS, bundleAndRun } from "../support/bundlers.ts";
import { TestProject, createProject, printing } from "../support/project.ts";

const FOLDER = "node_modules/.cache/macro-rules";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** As a new process would do it, which shares nothing with an earlier one but the disk. */
function transformAnew(project: TestProject, name: string, options = {}, entries = []) {
  const { output, error, warnings, missingFiles } = transformSync({
    project: new Project(options, { directory: project.root }),
    resolver: new Resolver(entries.map((entry) => project.path(entry))),
    file: project.path(name),
    source: project.read(name),
    compile: name.endsWith("x"),
  });
  return { output, error: error?.message, warnings, missingFiles };
}

const word = (text: string) => `export macro_rules! word { () => { "${text}" } }`;
const library = (name: string) => ({
  name,
  type: "module",
  exports: { macros: "./a.tsm", default: "./a.js" },
});

/** What each file may hold. `null` is no file. */
const VERSIONS = {
  "word.ts": [word("a"), word("b"), "export const word = 1;", "macro_rules! {", null],
  "word.tsm": [word("c"), null],
  "words/index.tsm": [word("d"), 'export * from "../word";', null],
  "barrel.ts": ['export * from "./word"; export * from "./other";', 'export * from "./words";'],
  "other.ts": ["export const other = 1;", word("rival"), "export macro_rules! other { () => {} }"],
  "outer.tsm": [
    'import { word } from "./barrel"; const helper = 1; export macro_rules! outer { () => { word!() + helper } }',
    'import { made } from "./maker.tsm"; made!(outer);',
  ],
  "maker.tsm": [
    'export macro_rules! made { ($name:ident) => { export macro_rules! $name { () => { "made" } } } }',
    "export macro_rules! made { ($name:ident) => { #[cfg(fast)] export macro_rules! $name { () => { 2 } } } }",
  ],
  "entry.ts": ["export {};", 'export * from "./outer.tsm";'],
  "note.txt": ["one", "two", null],
  "shape.ts": ["export type Size = number;", "export type Size = string;", null],
  "sub/package.json": [
    null,
    { name: "sub" },
    { name: "fast", "macro-rules": { cfg: { fast: true } } },
  ],
  "tsconfig.json": [
    null,
    { compilerOptions: { jsx: "react", jsxFactory: "el", paths: { "~": ["./word.ts"] } } },
    { compilerOptions: { jsx: "react-jsx", paths: { "~": ["./word.tsm"] } } },
  ],
  "node_modules/lib/package.json": [library("lib"), { name: "lib", exports: "./a.tsm" }, null],
  "node_modules/lib/a.tsm": [
    'import { dep } from "dep"; export macro_rules! lib { () => { dep } }',
  ],
  "node_modules/lib/a.js": ['import { dep } from "dep";', "const dep = 1;"],
  "node_modules/dep/index.js": ["exports.dep = 1;", null],
  "node_modules/dep/index.d.ts": ["export type Id = number;", "export type Id = boolean;", null],
  "node_modules/@types/dep/index.d.ts": ["export type Id = string;", null],
};

const CALLERS = {
  "direct.tsm": 'import { word } from "./word"; f(word!());',
  "aliased.tsm": 'import { word } from "~"; f(word!());',
  "through-barrel.tsm": 'import { word } from "./barrel"; f(word!());',
  "as-value.tsm": 'import { other } from "./other"; f(other, line!());',
  "nested.tsm": 'import { outer } from "./outer.tsm"; f(outer!());',
  "outside.tsm": 'f(include_str!("./note.txt"), option_env!("CACHED_VALUE"));',
  "library.tsm": 'import { lib } from "lib"; f(lib!());',
  "sub/keys.tsm": "export macro_rules! m { () => {} } f(cfg!(fast));",
  "view.tsmx": "macro_rules! m { ($e:expr) => {{ const el = 1; [el, $e] }} } f(m!(<b />));",
  "types.tsm":
    'import { is } from "macro-rules/std"; import type { Size } from "./shape"; f(is!<Size>(x));',
  "declared.tsm":
    'import { is } from "macro-rules/std"; import type { Id } from "dep"; f(is!<Id>(x));',
};

const edits = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom(...Object.keys(VERSIONS)), fc.nat(5)) },
  { weight: 1, arbitrary: fc.tuple(fc.constantFrom("variable", "option", "entries"), fc.nat(5)) },
);

test("after any sequence of edits, what is kept equals what is made anew", () => {
  const expand = vi.spyOn(Expander.prototype, "expandSync");
  const counts = { kept: 0, made: 0 };
  const check = fc.property(fc.array(edits, { minLength: 12, maxLength: 20 }), (steps) => {
    const project = new TestProject(CALLERS);
    const state = { options: {}, entries: [] };
    const apply = ([name, choice]) => {
      if (name === "variable") return vi.stubEnv("CACHED_VALUE", [undefined, "", "x"][choice % 3]);
      if (name === "option") return (state.options = { cfg: { fast: choice % 2 === 0 } });
      if (name === "entries") return (state.entries = choice % 2 === 0 ? [] : ["entry.ts"]);
      const content = VERSIONS[name][choice % VERSIONS[name].length];
      return content === null ? project.remove(name) : project.write({ [name]: content });
    };
    try {
      for (const name of Object.keys(VERSIONS)) apply([name, 0]);
      for (const step of steps) {
        apply(step);
        for (const name of Object.keys(CALLERS)) {
          expand.mockClear();
          const cached = transformAnew(project, name, state.options, state.entries);
          counts[expand.mock.calls.length === 0 ? "kept" : "made"]++;
          const fresh = transformAnew(
            project,
            name,
            { ...state.options, cache: false },
            state.entries,
          );
          expect(cached, name).toEqual(fresh);
        }
      }
    } finally {
      project.remove(".");
    }
  });
  fc.assert(check, { seed: 14, numRuns: 10 * Number(process.env.SEEDS ?? 1), endOnFailure: true });
  expect(counts.kept).toBeGreaterThan(counts.made);
});

describe("a cache that cannot be used", () => {
  const FILES = {
    "main.tsm": 'import { word } from "./word.tsm"; f(word!());',
    "word.tsm": word("a"),
  };
  const half = (file: string) => fs.truncateSync(file, fs.statSync(file).size >> 1);
  const altered = (file: string) =>
    fs.writeFileSync(file, fs.readFileSync(file, "latin1").replace('f("a")', 'f("z")'), "latin1");
  const replaced = (file: string) => (fs.rmSync(file), fs.mkdirSync(file));

  test.each([
    ["half written", half],
    ["empty", (file: string) => fs.writeFileSync(file, "")],
    ["altered", altered],
    ["a folder", replaced],
  ])("since its entry is %s", (_, damage) => {
    const project = createProject(FILES);
    const first = transformAnew(project, "main.tsm");
    const [entry] = fs.readdirSync(project.path(FOLDER));
    damage(project.path(`${FOLDER}/${entry}`));
    const expand = vi.spyOn(Expander.prototype, "expandSync");
    expect(transformAnew(project, "main.tsm")).toEqual(first);
    expect(expand).toHaveBeenCalledOnce();
  });

  // A mode would not keep root from writing.
  test("since its folder cannot be made", () => {
    const project = createProject({ ...FILES, "node_modules/.cache": "a file" });
    expect(transformAnew(project, "main.tsm").output.code).toBe('f("a");');
  });
});

test("nothing is kept with the option off, or of a file that ran build-time code", async () => {
  const project = createProject({
    "main.tsm": 'import { comptime } from "macro-rules/std"; console.log(comptime!(1 + 1));',
    "plain.tsm": "f(line!());",
  });
  transformAnew(project, "plain.tsm", { cache: false });
  expect(await project.cli("run", "main.tsm")).toEqual(printing("2"));
  expect(fs.existsSync(project.path(FOLDER))).toBe(false);
});

test("the folder stays within its size, and the oldest entries go first", () => {
  const project = createProject({});
  const limit = 200_000;
  for (let process = 0; process < 5; process++) {
    const store = new Store(project.path("cache"), limit);
    for (let i = 0; i < 30; i++) store.write(digest(`${process} ${i}`), "x".repeat(5000));
    const sizes = fs
      .readdirSync(project.path("cache"))
      .map((name) => fs.statSync(project.path(`cache/${name}`)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(limit);
    expect(store.read(digest(`${process} 29`))).toHaveLength(5000);
    expect(store.read(digest(`${process - 2} 0`))).toBeUndefined();
  }
});

test.each(HOSTS)("%s fills the cache, and a later build sees an edit to a macro", async (host) => {
  const project = createProject({
    "main.tsm": 'import { word } from "./word.tsm"; console.log(word!());',
    "word.tsm": word("a"),
  });
  expect(await bundleAndRun(host, project)).toEqual(printing("a"));
  expect(fs.readdirSync(project.path(FOLDER))).toHaveLength(1);
  expect(await bundleAndRun(host, project)).toEqual(printing("a"));
  project.write({ "word.tsm": word("b") });
  expect(await bundleAndRun(host, project)).toEqual(printing("b"));
});
