// Times a warm call of a procedural macro that does no work of its own, beside esbuild's
// `transformSync` of the same file without the calls.
// usage: node bench/procedural.js

import assert from "node:assert/strict";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expandSync } from "../dist/index.js";
import { median, temporaryProject, timeInTurns } from "./support.js";

const WARM_UP_ROUNDS = 50;
const ROUNDS = 100;
const BUDGET_MS = 0.5;

const root = temporaryProject({
  "same.tsm": "#[proc_macro] export function same(input) { return input; }",
});

function lines(count, call) {
  const line = (_, i) => `export const n${i} = ${call}(Math.max(${i}, 2) + 1);\n`;
  return Array.from({ length: count }, line).join("");
}

function print(name, milliseconds, remark) {
  console.log(`  ${name.padEnd(32)}${milliseconds.toFixed(3).padStart(9)} ms  ${remark}`);
}

async function timeFileWith(calls) {
  const source = `import { same } from "./same.tsm";\n${lines(calls, "same!")}`;
  const plain = lines(calls, "");
  const expand = () => expandSync(source, { filename: join(root, "main.tsm"), root });
  assert.equal(transformSync(expand().code).code, transformSync(plain).code);
  const tasks = [
    () => expand().map.mappings,
    () => transformSync(plain, { loader: "ts", sourcemap: true }),
  ];
  const times = await timeInTurns(tasks, WARM_UP_ROUNDS + ROUNDS);
  const [ours, esbuild] = times.map((list) => median(list.slice(WARM_UP_ROUNDS)));
  print(`a file with ${calls}`, ours, `${(ours / esbuild).toFixed(3)} of esbuild's`);
  return { calls, ours, esbuild };
}

console.log(`\nA warm procedural call: the median of ${ROUNDS} rounds`);
const few = await timeFileWith(1);
const many = await timeFileWith(101);
const each = (many.ours - few.ours) / (many.calls - few.calls);
const ratio = (each / few.esbuild).toFixed(3);
print(
  "each further call",
  each,
  `${ratio} of esbuild's for one line; the budget is ${BUDGET_MS} ms`,
);
