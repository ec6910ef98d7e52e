// The modules that macros are imported from. Each is read once for each change to it.

import type { Environment } from "../model/environment.ts";
import { Module } from "../model/module.ts";
import { Pipeline } from "../pipeline.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { internalError } from "../syntax/internal-error.ts";
import { type Dialect, Source } from "../syntax/source.ts";
import { Facts } from "./cache/facts.ts";
import type { ExpanderSettings } from "./expander.ts";
import type { FileReader, FileVersion } from "./file-reader.ts";
import { pathFrom, pathThrough } from "./paths.ts";
import { isStandardPath, TrackedEnvironment } from "./tracked-environment.ts";

export interface CachedModule {
  /** An error if the file defines macros, but cannot be read; `null` if it is of no use otherwise. */
  readonly content: Module | CompileError | null;
  readonly version: FileVersion;
  /** What its own calls have read, and the imports that they have followed, by specifier and importer. */
  readonly environment: TrackedEnvironment;
  readonly links: Map<string, ImportLink>;
  /** What the index of its `export *` statements was made from. */
  readonly indexFacts: Facts;
}

/** An import that a module's own expansion followed, and where that led. */
export interface ImportLink {
  readonly specifier: string;
  readonly importer: Source;
  readonly module: Module | null;
}

export class ModuleCache {
  readonly #entries = new Map<string, CachedModule>();
  readonly #byModule = new WeakMap<Module, CachedModule>();
  readonly #settings: ExpanderSettings;
  readonly #readFile: FileReader;

  constructor(settings: ExpanderSettings, readFile: FileReader) {
    this.#settings = settings;
    this.#readFile = readFile;
  }

  /** The module as its file is now. What its own calls used may have changed since. */
  get(path: string): CachedModule {
    const known = this.#entries.get(path);
    // The standard library goes with the built-ins that are running, so it is read only once.
    if (known !== undefined && (isStandardPath(path) || known.version.isCurrent())) return known;
    const version = this.#readFile(path);
    const environment = new TrackedEnvironment(this.#settings);
    if (!isStandardPath(path)) environment.facts.note(["file", path], version);
    const content = version.text === undefined ? null : this.#open(path, version.text, environment);
    const entry = { content, version, environment, links: new Map(), indexFacts: new Facts(true) };
    this.#entries.set(path, entry);
    if (content instanceof Module) this.#byModule.set(content, entry);
    return entry;
  }

  entryOf(module: Module): CachedModule {
    return this.#byModule.get(module) ?? internalError("an imported module is not from the cache");
  }

  forget(path: string): void {
    this.#entries.delete(path);
  }

  #open(path: string, text: string, environment: Environment): CachedModule["content"] {
    const { root, limits } = this.#settings;
    try {
      const source = sourceOf(root, path, text);
      return new Pipeline(source, { target: { kind: "import" }, limits, environment }).run.module;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      return text.includes("macro_rules") || text.includes("#[proc_macro") ? error : null;
    }
  }
}

export function sourceOf(root: string, path: string, text: string, dialect?: Dialect): Source {
  const name = pathFrom(root, pathThrough(root, path));
  return new Source(path, name, text, isStandardPath(path), dialect);
}
