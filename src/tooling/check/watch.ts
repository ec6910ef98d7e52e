// Checks again whenever something changes that the last check has read. It asks the disk at
// intervals: that works on every file system, and misses no change that is made during a check.

import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FileStamps } from "../../project/file-stamps.ts";
import { isInNodeModules, pathFrom } from "../../project/paths.ts";
import { isSourcePath } from "../../syntax/source.ts";
import { readText } from "../view/views.ts";
import type { Checker } from "./checker.ts";
import { type Entries, listFolder } from "./program-files.ts";

const SHORTEST_PAUSE_MS = 100;
/** In a large project, the pause is this many times as long as a look at the disk. */
const IDLENESS = 20;

/** `root`: the project's folder. What is installed in it is not watched, but for macros. */
export async function nextChange(checker: Checker, root: string): Promise<void> {
  const { files } = checker;
  const isOwn = ([path]: [string, unknown]): boolean => !isInNodeModules(pathFrom(root, path));
  const ownTexts = [...files.texts].filter(isOwn).filter(([path]) => !files.built.has(path));
  const texts = new Map([...ownTexts, ...checker.inputsOfViews()]);
  const listings = new Map([...files.listings].map(([path, entries]) => [path, namesIn(entries)]));
  // An import may be mended by a file that no `include` covers, or by installing a package.
  for (const folder of new Set([
    `${root}/node_modules`,
    ...ownTexts.map(([path]) => dirname(path)),
  ]))
    if (!listings.has(folder)) listings.set(folder, namesIn(listFolder(folder)));

  const stamps = new FileStamps();
  for (const path of texts.keys()) stamps.add(path);
  if ([...texts].some(([path, text]) => readText(path) !== text?.replace(/^\uFEFF/, ""))) return;
  for (;;) {
    const start = performance.now();
    if (!stamps.areCurrent()) return;
    for (const [folder, names] of listings) if (namesIn(listFolder(folder)) !== names) return;
    await sleep(Math.max(SHORTEST_PAUSE_MS, IDLENESS * (performance.now() - start)));
  }
}

/** Logs and an editor's temporary files come and go without effect. */
function namesIn({ files, directories }: Entries): string {
  const sources = files.filter((name) => isSourcePath(name) || name.endsWith(".json"));
  return [...sources, ...directories].filter((name) => !name.startsWith(".")).join("/");
}
