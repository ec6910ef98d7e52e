import { readFileSync } from "node:fs";
import { CLOCK_TICK_MS, statFile } from "./paths.ts";

interface Stamp {
  /** `undefined` for a file that is missing. */
  readonly status: string | undefined;
  /** Kept for a file so new that another write need not show in its status. */
  readonly content: Buffer | undefined;
}

/** Tells whether some files, which may be missing, are still as they were. */
export class FileStamps {
  readonly #stamps = new Map<string, Stamp>();

  get files(): string[] {
    return [...this.#stamps.keys()];
  }

  add(file: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file));
  }

  areCurrent(): boolean {
    for (const [file, { status, content }] of this.#stamps) {
      if (statusOf(file) !== status || (content !== undefined && !content.equals(contentOf(file))))
        return false;
      if (content !== undefined) this.#stamps.set(file, stampOf(file));
    }
    return true;
  }
}

function stampOf(file: string): Stamp {
  const isNew = Date.now() - (statFile(file)?.ctimeMs ?? 0) <= CLOCK_TICK_MS;
  return { status: statusOf(file), content: isNew ? contentOf(file) : undefined };
}

function statusOf(file: string): string | undefined {
  const stats = statFile(file);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

function contentOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}
