import type { Source } from "../syntax/source.ts";
import type { Binding } from "../syntax/tree/scopes.ts";
import type { Entity } from "./export-table.ts";
import type { ImportEdge, Layout } from "./layout.ts";
import type { Module } from "./module.ts";

/** How expansion gets at other modules. */
export interface ModuleLoader {
  /** Whether a step may be suspended. If not, build-time code blocks the thread. */
  readonly canWait: boolean;

  /**
   * The module that `specifier` names in `importer`, or `null` if there is none to read.
   * It may throw a `Suspension`.
   */
  load(specifier: string, importer: Source): Module | null;

  /** Like `load`, for the file that has the module's types. For built code that is its `.d.ts`. */
  loadTypes(specifier: string, importer: Source): Module | null;

  /**
   * Like `load`, for the index of `barrel`, which is a mere hint. The file is no dependency, and
   * built code or a file with an error gives `null`.
   */
  peek(edge: ImportEdge, barrel: Module): Module | null;

  /**
   * Runs a lookup that the result does not rest on if it finds nothing. The files that it read
   * are then no dependencies, and a fault in one of them is for its own expansion to report.
   */
  probe<T>(lookup: () => T | null): T | null;
  /** The file that `specifier` names in the file at `importer`. It may throw a `Suspension`. */
  pathOf(specifier: string, importer: string): string | undefined;
  /** The same, but the file need not be code. */
  fileOf(specifier: string, importer: string): string | undefined;
  /** Whether `specifier` names a package's built code, which is not worth a probe. */
  isBuilt(specifier: string, importer: Source): boolean;
  /** How `source` can import what `specifier` names in `from`; `null` if that is nothing. */
  specifierIn(source: Source, specifier: string, from: Source): string | null;
  /** The loader for an imported module's own calls. What it loads decides when that module is stale. */
  actingFor(module: Module): ModuleLoader;
  readonly layout: Layout;
  /** The macros that imports were found to be. No module changes while one loader is in use. */
  readonly importedMacros: Map<Binding, Entity>;
}

/**
 * Thrown by a loader that cannot answer yet. Once `ready` settles, the step that asked is taken
 * again from its start, so it must not have changed the tree by then. That is how one synchronous
 * core serves bundlers that resolve asynchronously, and editors that cannot wait.
 */
export class Suspension {
  readonly ready: Promise<unknown>;

  constructor(ready: Promise<unknown>) {
    this.ready = ready;
  }
}
