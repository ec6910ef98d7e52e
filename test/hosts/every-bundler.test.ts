import { describe, expect, test } from "vitest";
import { HOSTS, bundle, bundleAndRun, pluginFor } from "../support/bundlers.ts";
import { BROKEN, DOUBLE, MISSPELT, callerOf, macro, wordIs } from "../support/macros.ts";
import { createProject, printing } from "../support/project.ts";

describe.each(HOSTS)("%s", (host) => {
  test("an import may omit .tsm and .tsmx, or name a folder", async () => {
    const project = createProject({
      "main.tsm": `import { a } from "./a";
        import { b } from "./b";
        import { c } from "./c";
        console.log(a, b, c);`,
      "a.tsm": "export const a: number = 1;",
      "b.tsmx": "export const b: number = 2;",
      "c/index.tsm": "export const c: number = 3;",
    });
    expect(await bundleAndRun(host, project)).toEqual(printing("1 2 3"));
  });

  test("macros are found behind an import of x.js that means x.ts", async () => {
    const project = createProject({ "main.tsm": callerOf("./x.js"), ...wordIs("one", "x.ts") });
    expect(await bundleAndRun(host, project)).toEqual(printing("one"));
  });

  test("macros are found through the host's aliases", async () => {
    const project = createProject({ "main.tsm": callerOf("lib/word"), ...wordIs("one") });
    const alias = { lib: project.path("macros") };
    expect(await bundleAndRun(host, project, { alias })).toEqual(printing("one"));
  });

  test("build-time code imports through the host's aliases", async () => {
    const project = createProject({
      "shared/word.ts": 'export const word: string = "one";',
      "main.tsm": `import { comptime } from "macro-rules/std";
        import { word } from "lib/word.ts";
        console.log(comptime!(word.toUpperCase()));`,
    });
    const alias = { lib: project.path("shared") };
    expect(await bundleAndRun(host, project, { alias })).toEqual(printing("ONE"));
  });

  test("macros are found through tsconfig paths, even if the host does not read them", async () => {
    const project = createProject({
      "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./macros/*"] } } },
      "main.tsm": callerOf("~/word"),
      ...wordIs("one"),
    });
    expect(await bundleAndRun(host, project)).toEqual(printing("one"));
  });

  test("tsconfig paths and a package of the same name rank as they do from a .ts file", async () => {
    const project = createProject({
      "tsconfig.json": { compilerOptions: { paths: { words: ["./macros/word.tsm"] } } },
      "main.tsm": 'import "./script.ts";\nimport { word } from "words";\nconsole.log(word!());',
      "script.ts": callerOf("words"),
      "node_modules/words/package.json": { name: "words", exports: "./index.tsm" },
      ...wordIs("paths"),
      ...wordIs("package", "node_modules/words/index.tsm"),
    });
    // Not every host reads them, but none may read them for one file and not for the other.
    expect((await bundleAndRun(host, project)).stdout).toMatch(/^(\w+\n)\1$/);
  });

  test("the macros condition counts behind an alias too", async () => {
    const project = createProject({
      "main.tsm": callerOf("short"),
      "node_modules/words/package.json": {
        name: "words",
        type: "module",
        exports: { macros: "./src/index.tsm", default: "./dist/index.js" },
      },
      "node_modules/words/dist/index.js": "export function word() {}",
      ...wordIs("one", "node_modules/words/src/index.tsm"),
    });
    expect(await bundleAndRun(host, project, { alias: { short: "words" } })).toEqual(
      printing("one"),
    );
  });

  test(".tsm and .tsmx are compiled by the tsconfig", async () => {
    const project = createProject({
      "tsconfig.json": { extends: "./base.json" },
      "base.json": {
        compilerOptions: {
          jsx: "react",
          jsxFactory: "h",
          experimentalDecorators: true,
          useDefineForClassFields: false,
        },
      },
      "main.tsmx": `const h = (tag: string) => tag;
        const named = (_: object, key: string) => console.log(key);
        class Box { @named size = 1; unset?: number }
        enum Level { Low, High }
        console.log(<b />, Object.keys(new Box()).join(), Level.High);`,
    });
    const result = await bundleAndRun(host, project, { entry: "main.tsmx" });
    expect(result).toEqual(printing("size\nb size 1"));
  });

  test("include and exclude choose the files, over those of package.json", async () => {
    const printsItsPath = "console.log(file!());";
    const project = createProject({
      "package.json": { type: "module", "macro-rules": { include: "src", exclude: "src/a.tsm" } },
      "main.tsm": `import "./global.js";
        import "./src/a.tsm";
        import "./src/b.tsm";
        ${printsItsPath}`,
      "global.js": 'globalThis.file = () => "left";',
      "src/a.tsm": printsItsPath,
      "src/b.tsm": printsItsPath,
    });
    const options = { exclude: /b\.tsm$/ };
    expect(await bundleAndRun(host, project, { options })).toEqual(
      printing("src/a.tsm\nleft\nleft"),
    );
  });

  test("an error has its code, file, line and frame", async () => {
    const project = createProject({ "main.tsm": `${DOUBLE}\nconst n = double!();\n` });
    const { errors, frames } = await bundle(host, project);
    expect(errors).toContain("no-rule-matches");
    expect(errors).toContain("main.tsm:3:");
    expect(errors + frames).toContain("const n = double!();");
  });

  test("an error in another file is shown there", async () => {
    const project = createProject({
      "main.tsm": callerOf("./word"),
      "word.tsm": `\n\n\n${BROKEN}`,
    });
    expect((await bundle(host, project)).errors).toMatch(/bad-definition[^]*word\.tsm:4:/);
  });

  test("a syntax error outside any macro is shown at its line in the source", async () => {
    const project = createProject({
      "main.tsm": `${macro("one", "1")}let a = one!();\nlet a = 2;\n`,
    });
    expect((await bundle(host, project)).errors).toContain("main.tsm:3:");
  });

  test("a warning reaches the host", async () => {
    const project = createProject({ "main.tsm": `${MISSPELT}console.log(kind!(1));\n` });
    const { errors, warnings } = await bundle(host, project);
    expect(errors).toBe("");
    expect(warnings).toContain("$value");
    expect(warnings).toContain("main.tsm:1:");
  });

  test("a wrong option in package.json fails the build", async () => {
    const project = createProject({
      "package.json": { "macro-rules": { limits: 5 } },
      "main.tsm": DOUBLE,
    });
    expect((await bundle(host, project)).errors).toContain(
      "the option `limits` must be an object, not 5",
    );
  });
});

test.each(HOSTS.filter((host) => host !== "loader"))(
  "%s refuses a wrong option at once",
  async (host) => {
    await expect(pluginFor(host, { exlude: "a" })).rejects.toThrow("there is no option `exlude`");
  },
);
