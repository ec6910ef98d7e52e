// Whole builds of the application, beside the same program expanded beforehand and built without the
// plugin. Each is a process of its own, as from the command line, so starting and warming up count.

import assert from "node:assert/strict";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expandSync } from "../dist/index.js";
import { application } from "./application.js";
import {
  link,
  median,
  milliseconds,
  node,
  printRow,
  printTitle,
  temporaryProject,
  write,
} from "./support.js";

const ROUNDS = 5;

const BUILDS = {
  vite: `import { build } from "vite";
    await build({
      configFile: false, logLevel: "error", plugins: await plugins(),
      build: { sourcemap: true, lib: { entry: "src/index.ts", formats: ["es"], fileName: "index" } },
    });`,
  esbuild: `import { build } from "esbuild";
    await build({
      entryPoints: ["src/index.ts"], outdir: "dist", bundle: true, format: "esm", sourcemap: true,
      plugins: await plugins(),
    });`,
  webpack: `import webpack from "webpack";
    webpack({
      mode: "production", optimization: { minimize: false }, devtool: "source-map", entry: "./src/index.ts",
      experiments: { outputModule: true }, output: { filename: "index.js", library: { type: "module" } },
      resolve: { extensions: [".ts", ".js"] },
      module: { rules: [{ test: /\\.ts$/, loader: "./strip-types.js" }] },
      plugins: await plugins(),
    }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only")); });`,
};

const STRIP_TYPES = `import { transformSync } from "oxc-transform";
  export default function (source) {
    const { code, map } = transformSync(this.resourcePath, source, { sourcemap: true });
    this.callback(null, code, map);
  }`;

const USE = `import * as app from "./dist/index.js";
  const lines = [{ sku: "s", quantity: 2, price: 3 }];
  const order = app.deserializeOrder4({ order_id: "a", placed_at: "2020-01-02T00:00:00Z", state: "open", lines });
  console.log(app.total4(order, "1", "2").value, app.describe4({ kind: "paid", amounts: [1] }), app.edit);`;

function projectFor(host, files, usesPlugin) {
  const plugins = usesPlugin ? `(await import("macro-rules/${host}")).default()` : "";
  const root = temporaryProject({
    ...files,
    "build.js": `const plugins = async () => [${plugins}];\n${BUILDS[host]}`,
    "strip-types.js": STRIP_TYPES,
    "use.js": USE,
  });
  for (const name of [host, "oxc-transform"]) link(root, name);
  return { root, files };
}

function expandedBeforehand(files) {
  const root = temporaryProject(files);
  const expand = (code, filename) =>
    expandSync(code, { root, filename, cfg: { debug: false } }).code;
  return Object.fromEntries(
    Object.entries(files).map(([path, code]) => [path, expand(code, path)]),
  );
}

/** The time of a build with no cache, and of another after an edit to a file with macros. */
function timeBuilds({ root, files }) {
  const edited = Object.keys(files).find((path) => path.includes("module0."));
  write(root, { [edited]: files[edited] });
  rmSync(join(root, "node_modules/.cache"), { recursive: true, force: true });
  return [undefined, 1].map((edit) => {
    if (edit) appendFileSync(join(root, edited), `export const edit = ${edit};\n`);
    const start = performance.now();
    node(["build.js"], root);
    const time = performance.now() - start;
    assert.equal(node(["use.js"], root), `9 paid 1.00 ${edit}\n`);
    return time;
  });
}

const forms = { ".ts": application(".ts"), ".tsm": application(".tsm") };
const plain = expandedBeforehand(forms[".ts"]);

printTitle(`Whole builds of the application, with source maps: the median of ${ROUNDS} runs`);
printRow("", "the peer", "first", "again");
for (const host of Object.keys(BUILDS)) {
  const peer = projectFor(host, plain, false);
  const projects = Object.values(forms).map((files) => projectFor(host, files, true));
  const rounds = Array.from({ length: ROUNDS }, () => [peer, ...projects].map(timeBuilds));
  for (const [i, extension] of Object.keys(forms).entries()) {
    const ratios = [0, 1].map((run) =>
      median(rounds.map((times) => times[i + 1][run] / times[0][run])),
    );
    const peerTime = milliseconds(median(rounds.map(([[first]]) => first)));
    printRow(`${host}, ${extension}`, peerTime, ...ratios.map((ratio) => ratio.toFixed(2)));
  }
}
