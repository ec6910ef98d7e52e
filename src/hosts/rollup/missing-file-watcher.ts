// Rolldown watches no path that is missing, and Rollup none in a missing folder. Watching the folder
// above would not do: it may hold the output, and then Rolldown builds without end. So the paths are
// polled here, and the host watches a file that is written when one of them appears.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { statPath } from "../../project/paths.ts";

const POLL_MS = 250;

const awaited = new Set<string>();
let signal: string | undefined;

/** Gives the path of a file that changes once any of these exists. */
export function arrivalSignal(missingFiles: Iterable<string>): string {
  for (const file of missingFiles) awaited.add(file);
  return (signal ??= startSignal());
}

function startSignal(): string {
  const folder = mkdtempSync(join(tmpdir(), "macro-rules-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, "arrived");
  writeFileSync(file, "");
  setInterval(() => {
    const arrived = [...awaited].filter(statPath);
    for (const path of arrived) awaited.delete(path);
    if (arrived.length > 0 && statPath(file)) writeFileSync(file, arrived.join("\n"));
  }, POLL_MS).unref();
  return file;
}
