// Expands `main.tsm` of the working folder, and prints what that took. It runs in a process of its
// own, so that its peak memory is that of one input.

import { readFileSync } from "node:fs";
import { expandSync, MacroError } from "../dist/index.js";

const peak = () => process.resourceUsage().maxRSS / 1024;

function outcomeOf(source) {
  try {
    expandSync(source, { filename: "main.tsm" });
    return "expanded";
  } catch (error) {
    if (!(error instanceof MacroError)) throw error;
    const [{ code, message }] = error.diagnostics;
    return /limits\.\w+/.exec(message)?.[0] ?? code;
  }
}

const source = readFileSync("main.tsm", "utf8");
const before = peak();
const start = performance.now();
const outcome = outcomeOf(source);
const time = performance.now() - start;
console.log(JSON.stringify({ outcome, time, peak: peak(), added: peak() - before }));
