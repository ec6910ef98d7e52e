// The world as the engine sees it from a browser: one file, the standard library, and nothing else.

import type { Cfg, Environment } from "../model/environment.ts";
import type { Entity } from "../model/export-table.ts";
import { failedJob, type Job } from "../model/jobs.ts";
import type { ImportEdge, Layout } from "../model/layout.ts";
import type { ModuleLoader } from "../model/module-loader.ts";
import type { Module } from "../model/module.ts";
import type { Walk } from "../model/run.ts";
import { Pipeline } from "../pipeline.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { DEFAULT_LIMITS, type Limits } from "../syntax/limits.ts";
import { Source } from "../syntax/source.ts";
import type { Binding } from "../syntax/tree/scopes.ts";

/** The `.tsm` files of `macro-rules/std`, by name. */
export type StandardSources = Readonly<Record<string, string>>;

const STANDARD = "macro-rules/std";

/** Lower than a build's, since a macro that is half typed is often a runaway. */
export const LIMITS: Limits = {
  ...DEFAULT_LIMITS,
  calls: 50_000,
  tokens: 200_000,
  work: 20_000_000,
};

/** Thrown for an import that the result rests on, and that is not there to be read. */
export class OutOfReach {
  readonly specifier: string;

  constructor(specifier: string) {
    this.specifier = specifier;
  }
}

export class Sandbox implements ModuleLoader, Environment {
  readonly canWait = false;
  readonly importedMacros = new Map<Binding, Entity>();
  /** The walk over the playground's file. While it goes on, an import is loaded only because a call names it. */
  walk: Walk | undefined;
  /** Only the standard library has helpers here, and the linker knows where those are. */
  readonly layout: Layout = { respell: () => null, builtCodeOf: () => null, isPublic: () => false };
  hasReadVariable = false;
  readonly #cfg: Cfg;
  readonly #standard: StandardSources;
  readonly #modules = new Map<string, Module>();

  constructor(standard: StandardSources, cfg: Cfg) {
    this.#standard = standard;
    this.#cfg = cfg;
  }

  load(specifier: string, importer: Source): Module | null {
    const path = this.pathOf(specifier, importer.path);
    if (path === undefined) {
      if (this.walk?.isUnderWay && !importer.isStandard) throw new OutOfReach(specifier);
      return null;
    }
    if (!this.#modules.has(path)) {
      const source = new Source(path, path, this.#standard[path.slice(STANDARD.length + 1)], true);
      const { run } = new Pipeline(source, {
        target: { kind: "import" },
        limits: LIMITS,
        environment: this,
      });
      this.#modules.set(path, run.module);
    }
    return this.#modules.get(path)!;
  }

  probe<T>(lookup: () => T | null): T | null {
    try {
      return lookup();
    } catch (error) {
      if (error instanceof CompileError || error instanceof OutOfReach) return null;
      throw error;
    }
  }

  pathOf(specifier: string, importer: string): string | undefined {
    if (specifier === STANDARD) return `${STANDARD}/index.tsm`;
    const name = specifier.replace(/^\.\//, "");
    const isStandard = importer.startsWith(`${STANDARD}/`) && Object.hasOwn(this.#standard, name);
    return isStandard ? `${STANDARD}/${name}` : undefined;
  }

  fileOf(specifier: string, importer: string): string | undefined {
    return this.pathOf(specifier, importer);
  }

  loadTypes(specifier: string, importer: Source): Module | null {
    return this.pathOf(specifier, importer.path) ? this.load(specifier, importer) : null;
  }

  peek({ specifier, importer }: ImportEdge): Module | null {
    return this.load(specifier, importer);
  }

  isBuilt(specifier: string, importer: Source): boolean {
    return this.pathOf(specifier, importer.path) === undefined;
  }

  specifierIn(source: Source, specifier: string, from: Source): string | null {
    return source === from || !specifier.startsWith(".") ? specifier : null;
  }

  actingFor(): ModuleLoader {
    return this;
  }

  cfg(): Cfg {
    return this.#cfg;
  }

  variable(): undefined {
    this.hasReadVariable = true;
  }

  start(): Job {
    return failedJob("is build-time code, which does not run in the playground", [
      "`macro-rules expand` runs it, and with `--trace` shows what it gives",
    ]);
  }

  readText(): { readonly problem: string } {
    return { problem: "the playground has no other files" };
  }

  jsxFactories(): string[] {
    return [];
  }

  packageName(): null {
    return null;
  }

  untrustedPackage(): null {
    return null;
  }
}
