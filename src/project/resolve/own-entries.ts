// An expansion imports the helpers of the release that wrote it. So these entries lead to the running
// package from every file, also from one whose own package cannot see `macro-rules`, as under pnpm.

import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import { ownFile } from "../own-files.ts";

const STANDARD_FOLDER = fileURLToPath(ownFile("std")) + sep;

/** The built file of each entry that a program may need when it runs. */
export const OWN_ENTRIES: ReadonlyMap<string, string> = new Map([
  ["macro-rules/runtime", `${STANDARD_FOLDER}runtime${sep}index.js`],
  ["macro-rules/std", `${STANDARD_FOLDER}index.js`],
]);

/** Whether the file is one of those entries, or of the modules that they import. */
export function isOwnRunTime(file: string): boolean {
  return file.startsWith(STANDARD_FOLDER);
}
