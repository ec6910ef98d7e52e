import { readdirSync, readFileSync, type Stats } from "node:fs";
import { CLOCK_TICK_MS, statPath } from "./paths.ts";

interface Stamp {
  /** `undefined` for a file that is missing. */
  readonly stats: Stats | undefined;
  /** Kept while the file is so new that another write need not show in its stats. */
  content: Buffer | undefined;
}

/** Tells whether some files or folders, which may be missing, are still as they were. */
export class FileStamps {
  readonly #stamps = new Map<string, Stamp>();
  #isOutdated = false;

  get files(): string[] {
    return [...this.#stamps.keys()];
  }

  /** `readAt` is when the file may have been read, if that was not just now. */
  add(file: string, readAt = Infinity): void {
    if (this.#stamps.has(file)) return;
    const stats = statPath(file);
    this.#isOutdated ||= stats !== undefined && Math.floor(stats.ctimeMs) > readAt;
    this.#stamps.set(file, { stats, content: isNew(stats) ? contentOf(file, stats) : undefined });
  }

  areCurrent(): boolean {
    if (this.#isOutdated) return false;
    for (const [file, stamp] of this.#stamps) {
      if (!areSame(statPath(file), stamp.stats)) return false;
      if (stamp.content === undefined) continue;
      const wasNew = isNew(stamp.stats);
      if (!stamp.content.equals(contentOf(file, stamp.stats))) return false;
      if (!wasNew) stamp.content = undefined;
    }
    return true;
  }
}

function isNew(stats: Stats | undefined): boolean {
  return stats !== undefined && Date.now() - stats.ctimeMs <= CLOCK_TICK_MS;
}

function areSame(a: Stats | undefined, b: Stats | undefined): boolean {
  return (
    a?.ino === b?.ino &&
    a?.size === b?.size &&
    a?.mtimeMs === b?.mtimeMs &&
    a?.ctimeMs === b?.ctimeMs
  );
}

function contentOf(file: string, stats: Stats | undefined): Buffer {
  try {
    return stats?.isDirectory() ? Buffer.from(readdirSync(file).join("/")) : readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}
