// The modules that macros are imported from. Each is read once for each change to it.

import { readFileSync } from "node:fs";
import type { Module } from "../expansion/module.ts";
import { Fault } from "../syntax/fault.ts";
import { FileStamps } from "./file-stamps.ts";

interface Entry {
  /** A fault if the file defines macros, but cannot be read. */
  readonly content: Module | Fault | null;
  readonly stamp: FileStamps;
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
    if (entry?.stamp.areCurrent()) return entry.content;
    const stamp = new FileStamps();
    stamp.add(path);
    const content = this.#read(path);
    this.#entries.set(path, { content, stamp });
    return content;
  }

  forget(path: string): void {
    this.#entries.delete(path);
  }

  #read(path: string): Module | Fault | null {
    let text: string;
    try {
      text = readFileSync(path, "utf8");
    } catch {
      return null;
    }
    try {
      return this.#open(path, text);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return text.includes("macro_rules") || text.includes("#[proc_macro") ? error : null;
    }
  }
}
