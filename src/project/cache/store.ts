// A folder of files that only save time. Whatever goes wrong with one, it counts as missing.

import { hash, randomUUID } from "node:crypto";
import {
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

const MAX_BYTES = 128 * 2 ** 20;
/** A file takes at least a block of the disk. */
const BLOCK = 4096;

export function digest(content: string | Buffer): string {
  return hash("sha256", content, "base64url");
}

export class Store {
  readonly #folder: string;
  readonly #maxBytes: number;
  /** What may still be written before the folder is measured again. */
  #allowance = 0;

  constructor(folder: string, maxBytes = MAX_BYTES) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  /** `name` is a digest. */
  read(name: string): unknown {
    try {
      const bytes = readFileSync(join(this.#folder, name));
      const body = bytes.subarray(name.length);
      const isIntact = bytes.toString("latin1", 0, name.length) === checksumOf(name, body);
      return isIntact ? deserialize(body) : undefined;
    } catch {
      return undefined;
    }
  }

  /** Another process sees the old value or the new one, and never half of it. */
  write(name: string, value: unknown): void {
    // Most of a value is code, which JSON would have to escape and to copy twice.
    const body = serialize(value);
    const spare = this.#maxBytes / 8;
    if (body.length > spare) return;
    const temporary = join(this.#folder, randomUUID());
    try {
      if (this.#allowance < body.length + BLOCK) {
        this.#allowance = spare;
        mkdirSync(this.#folder, { recursive: true });
        this.#shrinkTo(this.#maxBytes - spare);
      }
      this.#allowance -= body.length + BLOCK;
      writeFileSync(temporary, Buffer.concat([Buffer.from(checksumOf(name, body)), body]));
      renameSync(temporary, join(this.#folder, name));
    } catch {
      // The folder may have been removed, so the next write makes it again.
      this.#allowance = 0;
    }
  }

  /** The oldest go first. So does what a process left that was killed in the middle of a write. */
  #shrinkTo(bytes: number): void {
    const files = readdirSync(this.#folder).flatMap((name) => {
      const path = join(this.#folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats === undefined ? [] : { path, size: stats.size + BLOCK, time: stats.mtimeMs };
    });
    let total = 0;
    for (const { path, size } of files.sort((a, b) => b.time - a.time))
      if ((total += size) > bytes) rmSync(path, { force: true, recursive: true });
  }
}

/** It covers the name too, so that a file which was copied over another is not taken for it. */
function checksumOf(name: string, body: Buffer): string {
  return digest(name + digest(body));
}
