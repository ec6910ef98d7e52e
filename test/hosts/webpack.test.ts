import MagicString from "magic-string";
import { SourceMapConsumer } from "source-map-js";
import { afterEach, describe, expect, test, vi } from "vitest";
import loader from "../../dist/hosts/loader.js";
import { STRIP_TYPES, bundle, bundleAndRun } from "../support/bundlers.ts";
import { CHAIN, DOUBLE, HOST_KEYS, callerOf, printerOf, wordIs } from "../support/macros.ts";
import { createProject, printing } from "../support/project.ts";

afterEach(() => void vi.unstubAllEnvs());

describe.each(["webpack", "rspack", "loader"] as const)("%s", (host) => {
  function cacheIn(project) {
    const directory = project.path("cache");
    return host === "rspack"
      ? {
          name: "only",
          type: "persistent",
          storage: { name: "only", type: "filesystem", directory },
        }
      : { name: "only", type: "filesystem", cacheDirectory: directory };
  }

  test("a module that is an asset is left alone", async () => {
    const project = createProject({
      "main.tsm": 'import text from "./double.tsm?text";\nconsole.log(text.trim());',
      "double.tsm": DOUBLE,
    });
    const rules = [{ resourceQuery: /text/, type: "asset/source" }];
    if (host === "loader") rules.push({ enforce: "pre", loader: "macro-rules/loader" });
    expect(await bundleAndRun(host, project, { config: { module: { rules } } })).toEqual(
      printing(DOUBLE.trim()),
    );
  });

  test("an error comes without a stack", async () => {
    const project = createProject({ "main.tsm": `${DOUBLE}double!();` });
    const { errors } = await bundle(host, project);
    expect(errors).toContain("no-rule-matches");
    expect(errors).not.toContain("loader.js:");
  });

  test("the cache on disk gives way to a changed macro, option and package.json", async () => {
    const project = createProject({
      ...CHAIN,
      "main.tsm": 'import { value } from "./caller";\nconsole.log(value);',
    });
    const cache = cacheIn(project);
    const run = (options = {}) => bundleAndRun(host, project, { options, config: { cache } });

    expect(await run()).toEqual(printing("one"));
    project.write(wordIs("two"));
    expect(await run()).toEqual(printing("two"));
    await expect(run({ limits: { depth: 1 } })).rejects.toThrow("limits.depth");
    expect(await run()).toEqual(printing("two"));
    project.write({ "package.json": { type: "module", "macro-rules": { limits: { depth: 1 } } } });
    await expect(run()).rejects.toThrow("limits.depth");
  });

  test("the cache on disk gives way to a changed variable and included file", async () => {
    const project = createProject({
      "main.tsm": 'import "./variable";\nimport "./included";',
      "variable.tsm": printerOf('env!("GREETING")'),
      "included.tsm": printerOf('include_str!("./page.txt")'),
      "page.txt": "one",
    });
    const run = () => bundleAndRun(host, project, { config: { cache: cacheIn(project) } });
    await expect(run()).rejects.toThrow("GREETING");
    vi.stubEnv("GREETING", "hello");
    expect(await run()).toEqual(printing("hello\none"));
    vi.stubEnv("GREETING", "goodbye");
    project.write({ "page.txt": "two" });
    expect(await run()).toEqual(printing("goodbye\ntwo"));
  });

  test("the cache on disk gives way to changed defaults and keys, behind an entry of another kind", async () => {
    const project = createProject({ "main.es6": 'import "./keys.tsm";', "keys.tsm": HOST_KEYS });
    const run = (config = {}, options = {}) =>
      bundleAndRun(host, project, {
        entry: "main.es6",
        options,
        config: { cache: cacheIn(project), ...config },
      });
    expect(await run()).toEqual(printing("debug,ssr"));
    expect(await run({}, { cfg: { test: true } })).toEqual(printing("debug,test,ssr"));
    expect(await run({ target: ["web", "es2022"] })).toEqual(printing("debug"));
    vi.stubEnv("NODE_ENV", "production");
    expect(await run()).toEqual(printing("ssr"));
  });
});

test.each(["webpack", "rspack"] as const)(
  "the plugin keeps the default extensions of %s",
  async (host) => {
    const project = createProject({
      "main.tsm": 'import { a } from "./a";\nimport { b } from "./b";\nconsole.log(a, b);',
      "a.js": "export const a = 1;",
      "b.tsm": "export const b: number = 2;",
    });
    const config = { resolve: {}, module: { rules: [STRIP_TYPES] } };
    expect(await bundleAndRun(host, project, { config })).toEqual(printing("1 2"));
  },
);

/** Calls the loader with as little as Turbopack gives it. */
function runLoader(resourcePath: string, source: string, map?: unknown, more = {}) {
  const dependencies: string[] = [];
  return new Promise((resolve, reject) => {
    const context = {
      ...more,
      resourcePath,
      getOptions: () => ({}),
      addDependency: (file: string) => dependencies.push(file),
      async: () => (error, code, map) =>
        error ? reject(error) : resolve({ code, map, dependencies }),
    };
    loader.call(context, source, map);
  });
}

test("the loader works without a compiler or a resolver", async () => {
  const project = createProject(wordIs("one"));
  const { code, dependencies } = await runLoader(
    project.path("main.ts"),
    callerOf("./macros/word"),
  );
  expect(code).toContain('console.log("one")');
  expect(dependencies).toContain(project.path("macros/word.tsm"));
});

test.each([Object, JSON.stringify])(
  "the loader composes the map that it is given",
  async (encode) => {
    const original = `${DOUBLE}console.log(double!(1), "marker");`;
    const earlier = new MagicString(original).prepend("// a banner\n\n");
    const incoming = earlier.generateMap({
      source: "a b/first.ts",
      hires: true,
      includeContent: true,
    });
    const { code, map } = await runLoader(
      createProject({}).path("main.ts"),
      earlier.toString(),
      encode(incoming),
    );

    const lines = code.slice(0, code.indexOf('"marker"')).split("\n");
    const place = new SourceMapConsumer(map).originalPositionFor({
      line: lines.length,
      column: lines.at(-1).length,
    });
    expect(place).toMatchObject({ line: 2, column: "console.log(double!(1), ".length });
    expect(map).toMatchObject({ sources: ["a b/first.ts"], sourcesContent: [original] });
  },
);

test("the loader lets a caller be cached only once its imports lead somewhere", async () => {
  const project = createProject({});
  async function isCached() {
    let cached = true;
    const cacheable = (flag: boolean) => (cached = flag);
    await runLoader(project.path("main.ts"), callerOf("./macros/word"), undefined, { cacheable });
    return cached;
  }
  expect(await isCached()).toBe(false);
  project.write(wordIs("one"));
  expect(await isCached()).toBe(true);
});

test.each([
  ["line!()", true],
  ["cfg!(debug)", false],
])(
  "with a cache on disk that knows no settings, the loader lets %s be cached: %s",
  async (source, expected) => {
    let cached = true;
    await runLoader(createProject({}).path("main.ts"), source, undefined, {
      cacheable: (flag: boolean) => (cached = flag),
      _compiler: { options: { cache: { type: "filesystem" } } },
    });
    expect(cached).toBe(expected);
  },
);
