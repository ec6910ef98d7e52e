// Has the dev server's watcher report every file that an expansion has read.

import { basename, resolve, sep } from "node:path";
import type { ViteDevServer } from "vite";
import { FileStamps } from "../../project/file-stamps.ts";
import { isInNodeModules, statPath } from "../../project/paths.ts";
import { isSourcePath } from "../../syntax/source.ts";

/** What is not in the types of chokidar's watcher. With `watch: null`, Vite has a stand-in without it. */
interface Chokidar {
  readonly closed?: boolean;
  _isIgnored?(path: string): boolean;
}

const POLL_MS = 200;

export function watcherOf({ watcher, config }: ViteDevServer): (file: string) => void {
  const chokidar: ViteDevServer["watcher"] & Chokidar = watcher;
  const watchedFolder = resolve(config.root) + sep;
  const known = new Set<string>();
  return (file) => {
    if (known.has(file)) return;
    known.add(file);
    // Nothing makes it watch what it ignores, such as `.git/HEAD`.
    if (chokidar._isIgnored?.(file)) {
      if (!isInstalledCode(file)) poll(file, chokidar);
    } else if (!file.startsWith(watchedFolder)) {
      watcher.add(file);
    }
  };
}

/** As in Vite itself, a change to that takes a restart. */
function isInstalledCode(file: string): boolean {
  return isInNodeModules(file) && (isSourcePath(file) || basename(file) === "package.json");
}

function poll(file: string, watcher: ViteDevServer["watcher"] & Chokidar): void {
  const stamps = new FileStamps();
  stamps.add(file);
  const existed = statPath(file) !== undefined;
  const timer = setInterval(() => {
    if (!watcher.closed && stamps.areCurrent()) return;
    clearInterval(timer);
    if (watcher.closed) return;
    poll(file, watcher);
    watcher.emit(statPath(file) === undefined ? "unlink" : existed ? "change" : "add", file);
  }, POLL_MS).unref();
}
