// Runs the benchmark, whose method is in docs/performance.md. Each part gets a process of its own.
// usage: node bench/run.js [PART…]

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";

const PARTS = [
  "expanding",
  "builds",
  "start",
  "check",
  "growth",
  "dev-server",
  "limits",
  "match",
  "derives",
  "procedural",
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
for (const part of chosen) assert.ok(PARTS.includes(part), `the parts are ${PARTS.join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const part of chosen) {
  const script = `${import.meta.dirname}/${part}.js`;
  execFileSync(process.execPath, ["--expose-gc", script], { stdio: "inherit" });
}
