import { describe, expect, test } from "vitest";
import { MacroError, expand, expandSync } from "../../src/index.ts";
import { BROKEN, CHAIN, DOUBLE, callerOf, wordIs } from "../support/macros.ts";
import { createProject } from "../support/project.ts";

describe.each([
  ["expand", expand],
  ["expandSync", async (...args) => expandSync(...args)],
])("%s", (_name, run) => {
  test("gives the code, its map and the files that it came from", async () => {
    const project = createProject(CHAIN);
    const result = await run(CHAIN["caller.ts"], { root: project.root, filename: "caller.ts" });
    expect(result.code).toContain('export const value: string = "one";');
    expect(result.map).toMatchObject({
      sources: [project.path("caller.ts")],
      sourcesContent: [CHAIN["caller.ts"]],
    });
    const read = ["barrel.ts", "macros/outer.tsm", "macros/word.tsm"];
    expect(result.dependencies.toSorted()).toEqual(read.map((name) => project.path(name)));
  });

  test("depends only on the part of a barrel that it uses", async () => {
    const project = createProject({
      "barrel.ts": ["broken", "word", "other"].map((name) => `export * from "./${name}";`).join(""),
      "broken.tsm": "macro_rules! broken {",
      "word.tsm": 'export macro_rules! word { () => { "a" } }',
      "other.ts": "export const other = 1;",
    });
    const { dependencies } = await run(callerOf("./barrel"), { filename: project.path("main.ts") });
    expect(dependencies.toSorted()).toEqual([project.path("barrel.ts"), project.path("word.tsm")]);
  });

  test("gives a file without macros back", async () => {
    expect(await run("a!.b")).toEqual({ code: "a!.b", map: null, dependencies: [], warnings: [] });
  });

  test("gives nothing besides, such as the variables that it read", async () => {
    const result = await run('option_env!("PATH")');
    expect(Object.keys(result)).toEqual(["code", "map", "dependencies", "warnings"]);
  });

  test("throws a MacroError that says where, and what to watch", async () => {
    const project = createProject({ "word.tsm": BROKEN });
    const error = await run(callerOf("./word"), { filename: project.path("main.ts") }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(MacroError);
    expect(error.diagnostics).toMatchObject([
      { code: "bad-definition", file: project.path("word.tsm"), line: 1 },
    ]);
    expect(error.dependencies).toContain(project.path("word.tsm"));
  });

  test.each([
    [[Buffer.from("")], "the code to expand must be a string"],
    [["", "a.tsm"], "the options must be an object"],
    [["", { filename: 1 }], "the option `filename` must be a path, not 1"],
    [["", { fileName: "a.tsm" }], "there is no option `fileName`"],
  ])("refuses %j", async (args, message) => {
    await expect(run(...args)).rejects.toThrow(message);
  });
});

test("each call sees the files as they are then", () => {
  const project = createProject({});
  const codeFor = (specifier: string) =>
    expandSync(callerOf(specifier), { root: project.root }).code;
  const paths = (folder: string) => ({
    "tsconfig.json": { compilerOptions: { paths: { "~/*": [`./${folder}/*`] } } },
  });
  project.write(paths("macros"));

  for (const specifier of ["./macros/word", "~/word"]) {
    project.remove("macros");
    expect(codeFor(specifier)).toContain("word!()");
    project.write(wordIs("folder", "macros/word/index.tsm"));
    expect(codeFor(specifier)).toContain('"folder"');
    project.write(wordIs("file"));
    expect(codeFor(specifier)).toContain('"file"');
    project.rename("macros/word.tsm", "macros/other.tsm");
    expect(codeFor(specifier)).toContain('"folder"');
  }
  project.write({ ...paths("moved"), ...wordIs("moved", "moved/word.ts") });
  expect(codeFor("~/word")).toContain('"moved"');
});

test("each call sees package.json as it is then", () => {
  const project = createProject({});
  const isExpandedUnder = (exclude: string) => {
    project.write({ "package.json": { "macro-rules": { exclude } } });
    return expandSync(DOUBLE, { root: project.root, filename: "a.tsm" }).map !== null;
  };
  expect(["a.tsm", "b.tsm", "a.tsm"].map(isExpandedUnder)).toEqual([false, true, false]);
});
