// The modules that macros are imported from. Each is read once for each change to it.

import { readFileSync, type Stats, statSync } from "node:fs";
import type { Module } from "../expansion/module.ts";
import { Fault } from "../syntax/fault.ts";
import { CLOCK_TICK_MS } from "./paths.ts";

interface Entry {
  readonly text: string;
  /** A fault if the file defines macros, but cannot be read. */
  readonly content: Module | Fault | null;
  /** `null` if the stamp cannot be trusted yet. */
  stamp: string | null;
}

export class ModuleCache {
  readonly #entries = new Map<string, Entry>();
  readonly #open: (path: string, text: string) => Module;

  constructor(open: (path: string, text: string) => Module) {
    this.#open = open;
  }

  /** The module as it is on disk now. */
  get(path: string): Module | Fault | null {
    const entry = this.#entries.get(path);
    let stats: Stats;
    let text: string;
    try {
      stats = statSync(path);
      if (entry?.stamp === stampOf(stats)) return entry.content;
      text = readFileSync(path, "utf8");
    } catch {
      this.forget(path);
      return null;
    }
    const stamp = Date.now() - stats.ctimeMs > CLOCK_TICK_MS ? stampOf(stats) : null;
    const content = entry?.text === text ? entry.content : this.#read(path, text);
    this.#entries.set(path, { text, content, stamp });
    return content;
  }

  forget(path: string): void {
    this.#entries.delete(path);
  }

  #read(path: string, text: string): Module | Fault | null {
    try {
      return this.#open(path, text);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return text.includes("macro_rules") ? error : null;
    }
  }
}

function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}
