// Expands `main.tsm` of the working folder, and prints what that took. It runs in a process of its
// own, so that its peak memory is that of one input.
//
// usage: node measure.js RUNS

import { readFileSync } from "node:fs";
import { expandSync, MacroError } from "../dist/index.js";

const peak = () => process.resourceUsage().maxRSS / 1024;

const source = readFileSync("main.tsm", "utf8");
const before = peak();
const result = { time: Infinity, outcome: "expanded" };
for (let run = 0; run < Number(process.argv[2]); run++) {
  const start = performance.now();
  try {
    // Other options make another project, which reads the imported modules anew.
    expandSync(source, { filename: "main.tsm", cfg: { run: `${run}` } });
  } catch (error) {
    if (!(error instanceof MacroError)) throw error;
    const [{ code, message }] = error.diagnostics;
    result.outcome = /limits\.\w+/.exec(message)?.[0] ?? code;
  }
  result.time = Math.min(result.time, performance.now() - start);
  result.peak ??= peak();
}
console.log(JSON.stringify({ ...result, added: result.peak - before }));
