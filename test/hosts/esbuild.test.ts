import { build } from "esbuild";
import { expect, test } from "vitest";
import { bundle, bundleAndRun, pluginFor } from "../support/bundlers.ts";
import { DOUBLE, callerOf, wordIs } from "../support/macros.ts";
import { createProject, printing } from "../support/project.ts";

test("the user's loader settings hold", async () => {
  const project = createProject({
    "main.js": `import text from "./word.raw.ts";
      import { word } from "./word.tsm";
      const typed: string = word!();
      console.log(typed, text.includes("macro_rules!"));`,
    ...wordIs("one", "word.tsm"),
    ...wordIs("two", "word.raw.ts"),
  });
  const config = { loader: { ".js": "ts", ".raw.ts": "text" } };
  expect(await bundleAndRun("esbuild", project, { entry: "main.js", config })).toEqual(
    printing("one true"),
  );
});

test("a file that is imported as text stays text", async () => {
  const project = createProject({
    "main.tsm": 'import text from "./double.tsm" with { type: "text" };\nconsole.log(text.trim());',
    "double.tsm": DOUBLE,
  });
  expect(await bundleAndRun("esbuild", project)).toEqual(printing(DOUBLE.trim()));
});

test.each([undefined, "entry.ts"])("stdin with the name %s is expanded", async (sourcefile) => {
  const project = createProject(wordIs("one"));
  const contents = `${callerOf("./word")}export default 1 as number;`;
  const stdin = { contents, loader: "ts", resolveDir: project.path("macros"), sourcefile };
  const config = { entryPoints: undefined, stdin };
  expect(await bundleAndRun("esbuild", project, { config })).toEqual(printing("one"));
  expect(project.read("out/bundle.mjs")).toContain("as default");
});

test("a later plugin still loads the files without macros", async () => {
  const project = createProject({ "main.tsm": "declare const f: () => void; f!();" });
  const later = {
    name: "later",
    setup: (host) => host.onLoad({ filter: /main/ }, () => ({ contents: 'console.log("later")' })),
  };
  const config = { plugins: [await pluginFor("esbuild"), later] };
  expect(await bundleAndRun("esbuild", project, { config })).toEqual(printing("later"));
});

test("files are expanded without bundling too", async () => {
  const project = createProject({ "main.tsm": callerOf("./macros/word"), ...wordIs("one") });
  const config = { bundle: false, alias: undefined };
  expect(await bundleAndRun("esbuild", project, { config })).toEqual(printing("one"));
});

test("an error's column counts UTF-8 bytes", async () => {
  const before = 'const a = ["é😀", one!(';
  const project = createProject({ "main.tsm": `macro_rules! one { () => { 1 } }\n${before}x)];` });
  const plugins = [await pluginFor("esbuild")];
  const result = build({
    absWorkingDir: project.root,
    entryPoints: ["main.tsm"],
    logLevel: "silent",
    plugins,
  });
  await expect(result).rejects.toMatchObject({
    errors: [
      { location: { file: "main.tsm", line: 2, column: Buffer.byteLength(before), length: 1 } },
    ],
  });
});

test("the map names a source in any folder by its path", async () => {
  const project = createProject({ "a b#%é/main.tsm": `${DOUBLE}console.log(double!(1));` });
  await bundle("esbuild", project, { entry: "a b#%é/main.tsm" });
  const { sources } = JSON.parse(project.read("out/bundle.mjs.map"));
  expect(sources.map(decodeURIComponent)).toEqual(["../a b#%é/main.tsm"]);
});
