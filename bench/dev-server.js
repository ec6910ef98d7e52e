// The memory of Vite's dev server while a macro and its caller are edited again and again.
// It needs `--expose-gc`.

import assert from "node:assert/strict";
import { join } from "node:path";
import { createServer } from "vite";
import macroRules from "../dist/hosts/vite.js";
import { writeCorpus } from "./corpus.js";
import { printRow, printTitle, temporaryProject, write } from "./support.js";

const EDITS = 1200;
const STEP = 200;

const root = temporaryProject();
const [{ code }] = writeCorpus(root).ours;
const edited = (edit) => ({
  "ours/value.ts": `export macro_rules! value { () => { "edit ${edit}" } }`,
  "ours/main.ts": `import { value } from "./value";\n${code}\nexport const v${edit} = value!();`,
});
write(root, edited(0));
const server = await createServer({
  root,
  configFile: false,
  logLevel: "silent",
  plugins: [macroRules()],
  server: { middlewareMode: true, ws: false, watch: null },
});

printTitle("A dev server's heap, after garbage collection");
let first;
for (let edit = 1; edit <= EDITS; edit++) {
  write(root, edited(edit));
  for (const name of Object.keys(edited(edit))) server.watcher.emit("change", join(root, name));
  const isCurrent = async () =>
    (await server.transformRequest("/ours/main.ts")).code.includes(`v${edit} = "edit ${edit}"`);
  for (let tries = 0; !(await isCurrent()); tries++) {
    assert.ok(tries < 1000, "the edit never arrived");
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
  if (edit !== STEP && edit !== EDITS) continue;
  globalThis.gc();
  const heap = process.memoryUsage().heapUsed / 2 ** 20;
  first ??= heap;
  printRow(`after ${edit} edits`, `${heap.toFixed(1)} MB`, (heap / first).toFixed(2));
}
await server.close();
