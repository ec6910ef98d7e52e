// The modules that macros are imported from. Each is read once for each change to it.

import { readFileSync } from "node:fs";
import type { Module } from "../expansion/module.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { FileStamps } from "./file-stamps.ts";

interface CachedModule {
  /** A fault if the file defines macros, but cannot be read. */
  readonly content: Module | CompileError | null;
  readonly stamp: FileStamps;
  readonly unsaved: string | undefined;
}

/** In an editor, `textOf` gives the text of an open file, which counts instead of the disk's. */
export const openFiles = { textOf: (_path: string): string | undefined => undefined };

export class ModuleCache {
  readonly #entries = new Map<string, CachedModule>();
  readonly #open: (path: string, text: string) => Module;

  constructor(open: (path: string, text: string) => Module) {
    this.#open = open;
  }

  /** The module as it is on disk now. */
  get(path: string): Module | CompileError | null {
    const entry = this.#entries.get(path);
    const unsaved = openFiles.textOf(path);
    if (entry?.unsaved === unsaved && entry?.stamp.areCurrent()) return entry.content;
    const stamp = new FileStamps();
    stamp.add(path);
    const content = this.#read(path, unsaved);
    this.#entries.set(path, { content, stamp, unsaved });
    return content;
  }

  forget(path: string): void {
    this.#entries.delete(path);
  }

  #read(path: string, unsaved: string | undefined): Module | CompileError | null {
    let text: string;
    try {
      text = unsaved ?? readFileSync(path, "utf8");
    } catch {
      return null;
    }
    try {
      return this.#open(path, text);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      return text.includes("macro_rules") || text.includes("#[proc_macro") ? error : null;
    }
  }
}
