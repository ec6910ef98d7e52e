import { expect, onTestFinished, test } from "vitest";
import { watch } from "../support/bundlers.ts";
import { startDevServer } from "../support/dev-server.ts";
import { createProject } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";
import { CALLER, expandMain, macroWith } from "./support.ts";

const giving = (value: string, imports = "") => macroWith(`return quote\`\${${value}}\`;`, imports);
const REQUIRE =
  'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
const LISTING = macroWith(
  'context.watch("./pages"); return quote`${readdirSync(import.meta.dirname + "/pages", { recursive: true }).sort().at(-1)}`;',
  'import { readdirSync } from "node:fs";',
);
const mapping = (file: string) => ({ "package.json": { type: "module", imports: { "#h": file } } });

/** Each project says "old", until the edit makes it say "young". */
const CHANGES = {
  "a lazy require": [
    {
      ...giving("lazy.word()", 'import lazy from "./lazy.cjs";'),
      "lazy.cjs": 'exports.word = () => require("./word.cjs");',
      "word.cjs": 'module.exports = "old";',
    },
    { "word.cjs": 'module.exports = "young";' },
  ],
  "what an import() in CommonJS imports": [
    {
      "main.tsm": `import { comptime } from "macro-rules/std";
import lazy from "./lazy.cjs";
console.log(comptime!((await lazy.load()).word));`,
      "lazy.cjs": 'exports.load = () => import("./outer.mjs");',
      "outer.mjs": 'export { word } from "./word.mjs";',
      "word.mjs": 'export const word = "old";',
    },
    { "word.mjs": 'export const word = "young";' },
  ],
  "JSON through createRequire": [
    { ...giving('require("./word.json")', REQUIRE), "word.json": '"old"' },
    { "word.json": '"young"' },
  ],
  "a new h.ts beside h/index.ts": [
    { ...giving("word", 'import word from "./h";'), "h/index.ts": 'export default "old";' },
    { "h.ts": 'export default "young";' },
  ],
  "a changed imports map": [
    {
      ...giving("word", 'import word from "#h";'),
      ...mapping("./a.ts"),
      "a.ts": 'export default "old";',
      "b.ts": 'export default "young";',
    },
    mapping("./b.ts"),
  ],
  "a changed imports map behind require": [
    {
      ...giving('require("#h")', REQUIRE),
      ...mapping("./a.json"),
      "a.json": '"old"',
      "b.json": '"young"',
    },
    mapping("./b.json"),
  ],
  "a ?raw import": [
    { ...giving("word", 'import word from "./word.txt?raw";'), "word.txt": "old" },
    { "word.txt": "young" },
  ],
  "a new file deep in a watched folder": [
    { ...LISTING, "pages/a/old": "" },
    { "pages/a/young": "" },
  ],
  "an included file that the watcher ignores": [
    { "main.tsm": 'console.log(include_str!("./.git/HEAD"));', ".git/HEAD": "old" },
    { ".git/HEAD": "young" },
  ],
};

test.each(Object.entries(CHANGES))(
  "Vite's dev server and the API see %s",
  async (_, [files, edit]) => {
    const project = createProject({ ...CALLER, ...files });
    const { server } = await startDevServer(project);
    const served = async () => (await server.transformRequest("/main.tsm")).code;
    expect(await served()).toContain("old");
    expect(expandMain(project).code).toContain("old");
    await afterSaving(project, edit, served).toContain("young");
    expect(expandMain(project).code).toContain("young");
  },
);

test.each(["esbuild", "rollup", "rolldown", "webpack"])("%s watches a folder", async (host) => {
  const project = createProject({ ...CALLER, ...LISTING, "pages/a/old": "" });
  let latest = "no build yet";
  const stop = await watch(host, project, {}, ({ outfile, errors }) => {
    latest = errors || project.read(outfile);
  });
  onTestFinished(async () => void (await stop()));
  await expect.poll(() => latest).toContain("a/old");
  await afterSaving(project, { "pages/a/young": "" }, () => latest).toContain("a/young");
});

test("build-time code sees Vite's variables, and its aliases as they are now", async () => {
  const project = createProject({
    ...CALLER,
    ...giving(
      "[import.meta.env.VITE_WORD, import.meta.env.DEV, text].join()",
      'import text from "@/word.txt?raw";',
    ),
    ".env": "VITE_WORD=hello",
    "a/word.txt": "old",
    "b/word.txt": "young",
  });
  for (const [folder, word] of [
    ["a", "old"],
    ["b", "young"],
  ]) {
    const { server } = await startDevServer(project, {
      resolve: { alias: { "@": project.path(folder) } },
    });
    expect((await server.transformRequest("/main.tsm")).code).toContain(`hello,true,${word}`);
  }
});
