// Times `expandSync` beside other tools. Each figure is a ratio to the time that esbuild's
// `transformSync` takes for the same program without macros.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import macroforge from "macroforge";
import * as oxc from "oxc-transform";
import { expandSync } from "../dist/index.js";
import { writeCorpus } from "./corpus.js";
import {
  median,
  milliseconds,
  printRow,
  printTitle,
  REPOSITORY,
  temporaryProject,
  timeInTurns,
} from "./support.js";

const withEsbuild = ({ path, code }) =>
  esbuild.transformSync(code, { loader: "ts", sourcemap: true, sourcefile: path });
const withOxc = ({ path, code }) => oxc.transformSync(path, code, { sourcemap: true });
const withMacroforge = ({ path, code }) => macroforge.expandSync(code, path, {});

function withOurs({ path, code }) {
  const result = expandSync(code, { filename: path });
  // Reading the mappings counts their cost even if they are made on demand.
  return { code: result.code, mappings: result.map?.mappings };
}

/** They are given paths outside `node_modules`, which the expander leaves alone. */
function sourcesOfEffect(root) {
  const folder = join(REPOSITORY, "node_modules/effect/src");
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ path: join(root, name), code: readFileSync(join(folder, name), "utf8") }));
}

/** What the first class of one of the corpus's files computes. */
async function behaviourOf(code) {
  const javaScript = esbuild.transformSync(code, { loader: "ts" }).code;
  const { Basket0 } = await import(`data:text/javascript,${encodeURIComponent(javaScript)}`);
  const basket = new Basket0({ name: "Ada", discount: 0.25 });
  basket.add({ id: "a", quantity: 3, price: 100 }).add({ id: "b", quantity: 7, price: 90_001 });
  assert.throws(() => basket.add({ id: "c", quantity: 1, price: NaN }), /not equal/);
  basket.add({ id: "c", quantity: 1, price: 5 });
  return [basket.spread(4), await basket.checkout(async () => [11, 13])];
}

async function checkOutputs(corpus, effect) {
  const expected = await behaviourOf(corpus.plain[0].code);
  const { code, mappings } = withOurs(corpus.ours[0]);
  assert.ok(mappings, "the expansion has no source map");
  assert.deepEqual(await behaviourOf(code), expected);
  assert.deepEqual(await behaviourOf(withMacroforge(corpus.macroforge[0]).code), expected);
  for (const file of [...corpus.plain, ...effect]) assert.equal(withOurs(file).code, file.code);
}

/** The first row is the one that the others are compared with. */
async function report(title, rows, { warmUp, rounds }) {
  const { files } = rows[0];
  const megabytes = files.reduce((sum, { code }) => sum + code.length, 0) / 1e6;
  printTitle(
    `${title} (${files.length} files, ${megabytes.toFixed(1)} MB): the median of ${rounds} rounds after ${warmUp}`,
  );
  printRow("", "time", "÷ esbuild's", "first round");
  const tasks = rows.map((row) => () => row.files.forEach((file) => row.tool(file)));
  const times = await timeInTurns(tasks, warmUp + rounds);
  const warm = times.map((list) => median(list.slice(warmUp)));
  for (const [i, { name }] of rows.entries()) {
    const ratios = [warm[i] / warm[0], times[i][0] / times[0][0]];
    printRow(name, milliseconds(warm[i]), ...ratios.map((ratio) => ratio.toFixed(3)));
  }
}

const root = temporaryProject();
const corpus = writeCorpus(root);
const effect = sourcesOfEffect(join(root, "effect"));
const corpusRows = [
  { name: "esbuild", tool: withEsbuild, files: corpus.plain },
  { name: "macro-rules, with maps", tool: withOurs, files: corpus.ours },
  { name: "macroforge", tool: withMacroforge, files: corpus.macroforge },
  { name: "oxc-transform", tool: withOxc, files: corpus.plain },
  { name: "macro-rules, expanded by hand", tool: withOurs, files: corpus.plain },
];
const effectRows = [
  { name: "esbuild", tool: withEsbuild, files: effect },
  { name: "macro-rules", tool: withOurs, files: effect },
];
await report("The corpus", corpusRows, { warmUp: 10, rounds: 15 });
await report("effect, which uses no macros", effectRows, { warmUp: 1, rounds: 3 });
await checkOutputs(corpus, effect);
