// Times a warm call of a procedural macro that does no work of its own, beside esbuild's
// `transformSync` of the same file without the calls.
// usage: node bench/procedural.js

import assert from "node:assert/strict";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expandSync } from "../dist/index.js";

const WARM_UP_ROUNDS = 50;
const ROUNDS = 100;
const BUDGET_MS = 0.5;

const root = realpathSync(mkdtempSync(join(tmpdir(), "macro-rules-bench-")));

function lines(count, call) {
  const line = (_, i) => `export const n${i} = ${call}(Math.max(${i}, 2) + 1);\n`;
  return Array.from({ length: count }, line).join("");
}

function print(name, milliseconds, remark) {
  console.log(`  ${name.padEnd(32)}${milliseconds.toFixed(3).padStart(9)} ms  ${remark}`);
}

function median(times) {
  return times.sort((a, b) => a - b)[times.length >> 1];
}

/** The tools take turns in each round, so that a busy moment hits them alike. */
function medianTimes(tools) {
  const times = tools.map(() => []);
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [index, tool] of tools.entries()) {
      const start = performance.now();
      tool();
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}

try {
  writeFileSync(
    join(root, "same.tsm"),
    "#[proc_macro] export function same(input) { return input; }",
  );
  console.log(`\nA warm procedural call: the median of ${ROUNDS} rounds`);
  const [few, many] = [1, 101].map((calls) => {
    const source = `import { same } from "./same.tsm";\n${lines(calls, "same!")}`;
    const plain = lines(calls, "");
    const expand = () => expandSync(source, { filename: join(root, "main.tsm"), root });
    assert.equal(transformSync(expand().code).code, transformSync(plain).code);
    const [ours, esbuild] = medianTimes([
      () => expand().map.mappings,
      () => transformSync(plain, { loader: "ts", sourcemap: true }),
    ]);
    print(`a file with ${calls}`, ours, `${(ours / esbuild).toFixed(3)} of esbuild's`);
    return { calls, ours, esbuild };
  });
  const each = (many.ours - few.ours) / (many.calls - few.calls);
  const ratio = (each / few.esbuild).toFixed(3);
  print(
    "each further call",
    each,
    `${ratio} of esbuild's for one line; the budget is ${BUDGET_MS} ms`,
  );
} finally {
  rmSync(root, { recursive: true, force: true });
}
