import { describe, expect, test } from "vitest";
import { Resolver } from "../../src/project/resolve/resolver.ts";
import { createProject } from "../support/project.ts";

test.each([
  ["./a", "a.ts"],
  ["./a.tsm", "a.tsm"],
  ["./a.js", "a.ts"],
  ["./b.mjs", "b.mts"],
  ["./c.view", "c.view.tsmx"],
  ["./a/", "a/index.tsm"],
  [".", "index.ts"],
  ["#own", "a.tsm"],
  ["./style.css", "style.css"],
  ["./a.tsm?raw", "a.tsm?raw"],
  ["./missing", undefined],
  ["node:fs", undefined],
  ["fs", undefined],
])("%s leads to %s", (specifier, expected) => {
  const names = ["a.ts", "a.tsm", "b.mts", "c.view.tsmx", "a/index.tsm", "index.ts", "style.css"];
  const project = createProject({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    "package.json": { imports: { "#own": "./a.tsm" } },
  });
  const { file } = new Resolver().resolve(specifier, project.path("main.tsm"));
  expect(file).toBe(expected && project.path(expected));
});

test("a .tsm file has the paths of the referenced tsconfig that includes the .ts beside it", () => {
  const project = createProject({
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": {
      include: ["src/**/*.ts"],
      compilerOptions: { paths: { "@/*": ["./src/*"] } },
    },
    "src/a.tsm": "",
  });
  expect(new Resolver().resolve("@/a", project.path("src/main.tsm"))).toEqual({
    file: project.path("src/a.tsm"),
    configFiles: [project.path("tsconfig.app.json")],
  });
});

test("a broken tsconfig is named", () => {
  const project = createProject({ "tsconfig.json": "{ broken" });
  expect(() => new Resolver().findTsconfig(project.path("src/main.tsm"))).toThrow(
    project.path("tsconfig.json"),
  );
});

describe("the macros condition", () => {
  const entry = { macros: "./src/a.tsm", default: "./dist/a.js" };

  test.each([
    ["lib", entry],
    ["lib", { ".": entry }],
    ["lib", { import: "./dist/a.js", macros: "./src/a.tsm" }],
    ["lib", { macros: "./src/a.tsm", browser: { import: ["./dist/a.js"] } }],
    ["lib", { import: entry }],
    ["lib/a", { "./*": { macros: "./src/*.tsm", default: "./dist/*.js" } }],
    ["lib/a", { ".": { macros: "./src/other.tsm", default: "./dist/a.js" }, "./a": entry }],
  ])("leads %s to its source in %j", async (specifier, exports) => {
    const project = createProject({
      "node_modules/lib/package.json": { name: "lib", exports },
      "node_modules/lib/dist/package.json": { type: "module" },
      "node_modules/lib/dist/a.js": "",
      "node_modules/lib/src/a.tsm": "",
    });
    const importer = project.path("main.ts");
    const host = async () => project.path("node_modules/lib/dist/a.js");
    const expected = { file: project.path("node_modules/lib/src/a.tsm") };
    expect(new Resolver().resolve(specifier, importer)).toMatchObject(expected);
    expect(await new Resolver().resolveThrough(host, specifier, importer)).toMatchObject(expected);
  });

  test("serves a package that is not built yet", async () => {
    const project = createProject({
      "node_modules/lib/package.json": { name: "lib", exports: entry },
      "node_modules/lib/src/a.tsm": "",
    });
    const host = () => Promise.reject(new Error("no dist/a.js"));
    const { file } = await new Resolver().resolveThrough(host, "lib", project.path("main.ts"));
    expect(file).toBe(project.path("node_modules/lib/src/a.tsm"));
  });
});

test("the host is asked once for what it finds, and again for what it does not", async () => {
  const project = createProject({ "a.tsm": "" });
  const asked: string[] = [];
  const host = async (specifier: string) => (
    asked.push(specifier),
    project.path(`${specifier}.tsm`)
  );
  const resolver = new Resolver();
  for (const specifier of ["a", "b", "a", "b"])
    await resolver.resolveThrough(host, specifier, project.path("main.ts"));
  expect(asked).toEqual(["a", "b", "b"]);
});
