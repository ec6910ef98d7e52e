// Whole builds of the corpus, beside the same project expanded by hand, without the plugin. Each is a
// process of its own, as from the command line, so starting and warming up count.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { writeCorpus } from "./corpus.js";
import {
  link,
  median,
  milliseconds,
  node,
  printRow,
  printTitle,
  temporaryProject,
  timeInTurns,
  write,
} from "./support.js";

const ROUNDS = 9;

const BUILDS = {
  vite: (form) => `await build({
    configFile: false, logLevel: "error", plugins,
    build: { outDir: "out", sourcemap: true, lib: { entry: "${form}/index.ts", formats: ["es"], fileName: "index" } },
  });`,
  esbuild: (form) => `await build({
    entryPoints: ["${form}/index.ts"], outdir: "out", bundle: true, format: "esm", sourcemap: true, plugins,
  });`,
};

const root = temporaryProject();
const corpus = writeCorpus(root);
const index = corpus.ours
  .map(({ path }) => `export * from "./${basename(path, ".ts")}";`)
  .join("\n");
write(root, { "ours/index.ts": index, "plain/index.ts": index });

printTitle(`Whole builds, with source maps: the median of ${ROUNDS} runs`);
printRow("", "by hand", "with macros", "ratio");
for (const [host, buildOf] of Object.entries(BUILDS)) {
  link(root, host);
  const tasks = ["plain", "ours"].map((form) => {
    const plugins = form === "ours" ? `(await import("macro-rules/${host}")).default()` : "";
    const script = `import { build } from "${host}";\nconst plugins = [${plugins}];\n${buildOf(form)}`;
    write(root, { [`${form}.js`]: script });
    return () => node([`${form}.js`], root);
  });
  const [plain, ours] = (await timeInTurns(tasks, ROUNDS)).map(median);
  assert.equal(readFileSync(join(root, "out/index.js"), "utf8").match(/not equal/g).length, 1000);
  printRow(host, milliseconds(plain), milliseconds(ours), (ours / plain).toFixed(2));
}
