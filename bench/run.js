// Times the built package beside other tools, in one run. Each figure is a ratio to the time that
// esbuild's `transformSync` takes for the same program without macros.
//
// usage: node bench/run.js [--rounds N] [--only TEXT]
// `--only` keeps the rows whose names hold TEXT, and skips the rest, for use with `node --cpu-prof`.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import * as esbuild from "esbuild";
import macroforge from "macroforge";
import * as oxc from "oxc-transform";
import { expandSync } from "../dist/index.js";
import { writeCorpus } from "./corpus.js";

const WARM_UP_ROUNDS = 2;
/** All of effect's sources are 30 MB. */
const EFFECT_STRIDE = 5;

const withEsbuild = ({ path, code }) =>
  esbuild.transformSync(code, { loader: "ts", sourcemap: true, sourcefile: path });
const withOxc = ({ path, code }) => oxc.transformSync(path, code, { sourcemap: true });
const withMacroforge = ({ path, code }) => macroforge.expandSync(code, path, {});

function withOurs({ path, code }) {
  const result = expandSync(code, { filename: path });
  // Reading the mappings counts their cost even if they are made on demand.
  return { code: result.code, mappings: result.map?.mappings };
}

/** A sample of effect's sources, copied out of `node_modules`, which the expander leaves alone. */
function copyOfEffect(root) {
  const folder = fileURLToPath(new URL("../node_modules/effect/src", import.meta.url));
  cpSync(folder, root, { recursive: true });
  return readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .filter((_, index) => index % EFFECT_STRIDE === 0)
    .map((name) => join(root, name))
    .map((path) => ({ path, code: readFileSync(path, "utf8") }));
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

/** The rows take turns in each round, so that a busy moment hits them all alike. */
function medianTimes(rows, rounds) {
  const times = rows.map(() => []);
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const [index, { tool, files }] of rows.entries()) {
      const start = performance.now();
      for (const file of files) tool(file);
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
}

/** The first row is the one that the others are compared with. */
function report(title, allRows, { rounds, only }) {
  const rows = allRows.filter(({ name }) => name.includes(only));
  if (rows.length === 0) return;
  const { files } = allRows[0];
  const megabytes = files.reduce((sum, { code }) => sum + code.length, 0) / 1e6;
  console.log(`\n${title}: ${files.length} files, ${megabytes.toFixed(1)} MB`);
  const times = medianTimes(rows, Number(rounds));
  for (const [index, { name }] of rows.entries()) {
    const ratio = rows[0] === allRows[0] ? (times[index] / times[0]).toFixed(3) : "";
    console.log(`  ${name.padEnd(32)}${times[index].toFixed(1).padStart(9)} ms  ${ratio}`);
  }
}

const { values: flags } = parseArgs({
  options: { rounds: { type: "string", default: "7" }, only: { type: "string", default: "" } },
});
assert.match(flags.rounds, /^[1-9]\d*$/, "--rounds takes a whole number above 0");

const root = realpathSync(mkdtempSync(join(tmpdir(), "macro-rules-bench-")));
try {
  const corpus = writeCorpus(root);
  const effect = copyOfEffect(join(root, "effect"));
  if (!flags.only) await checkOutputs(corpus, effect);

  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
  console.log(`The median of ${flags.rounds} rounds, and its ratio to esbuild's`);
  const corpusRows = [
    { name: "esbuild", tool: withEsbuild, files: corpus.plain },
    { name: "macro-rules, with maps", tool: withOurs, files: corpus.ours },
    { name: "macroforge", tool: withMacroforge, files: corpus.macroforge },
    { name: "oxc-transform", tool: withOxc, files: corpus.plain },
    { name: "macro-rules, expanded by hand", tool: withOurs, files: corpus.plain },
  ];
  const effectRows = [
    { name: "esbuild", tool: withEsbuild, files: effect },
    { name: "macro-rules, on effect", tool: withOurs, files: effect },
  ];
  report("The corpus", corpusRows, flags);
  report("A sample of effect, which uses no macros", effectRows, flags);
  if (!flags.only) await import("./match.js");
  if (!flags.only) await import("./derives.js");
  if (!flags.only) await import("./procedural.js");
} finally {
  rmSync(root, { recursive: true, force: true });
}
