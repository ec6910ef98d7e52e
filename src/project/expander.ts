// Runs the core on one file, and answers its questions from the disk and the host's resolver.

import { dirname, isAbsolute } from "node:path";
import { type Diagnostic, MacroError } from "../diagnostics/diagnostic.ts";
import { diagnose, diagnoseWarnings } from "../diagnostics/report.ts";
import type { Edit } from "../emit/print/edits.ts";
import { Emitter } from "../emit/emit.ts";
import type { SourceMap } from "../emit/print/source-map.ts";
import type { Embedding } from "../expansion/environment.ts";
import { type ModuleLoader, Suspension } from "../expansion/module-loader.ts";
import { Module, type Purpose } from "../expansion/module.ts";
import type { Observer } from "../expansion/observer.ts";
import { CompileError } from "../syntax/compile-error.ts";
import type { Limits } from "../syntax/limits.ts";
import { mayUseMacros } from "../syntax/lexer/prescan.ts";
import { isMacroPath, isSourcePath, Source } from "../syntax/source.ts";
import { ModuleCache } from "./module-cache.ts";
import {
  type EnvironmentSettings,
  isStandardPath,
  TrackedEnvironment,
} from "./tracked-environment.ts";
import { isInNodeModules, pathFrom } from "./paths.ts";

export interface ExpandResult {
  code: string;
  /** `null` if the file uses no macro, and `code` is the input. */
  map: SourceMap | null;
  /** The absolute paths of the other files that the result depends on. */
  dependencies: string[];
  warnings: Diagnostic[];
}

/** The result as hosts see it, whose caches must also follow the environment variables that were read. */
export interface Expanded extends ExpandResult {
  variables: ReadonlyMap<string, string | undefined>;
  edits: readonly Edit[];
}

type Inputs = Pick<Expanded, "dependencies" | "variables">;

/** Gives the absolute path of the file to read macros from. An answer at once is faster. */
export type Resolve = (
  specifier: string,
  importer: string,
) => string | undefined | Promise<string | undefined>;
export type ResolveSync = (specifier: string, importer: string) => string | undefined;

export interface ExpanderSettings extends EnvironmentSettings {
  readonly root: string;
  readonly limits: Limits;
  /** The code is to run at build time, so procedural macros stay functions. */
  readonly isBuildTime?: boolean;
}

export class Expander {
  readonly #settings: ExpanderSettings;
  readonly #modules: ModuleCache;

  constructor(settings: ExpanderSettings) {
    this.#settings = settings;
    this.#modules = new ModuleCache((path, text) => open(settings, path, text, "imported"));
  }

  async expand(
    code: string,
    path: string,
    resolve: Resolve,
    embedding?: Embedding,
  ): Promise<Expanded> {
    if (!mayUseMacros(code)) return untouched(code);
    const run = new Run({ code, path, resolve, embedding }, this.#settings, this.#modules);
    for (;;) {
      try {
        return run.proceed();
      } catch (error) {
        if (!(error instanceof Suspension)) throw error;
        await error.ready;
      }
    }
  }

  expandSync(
    code: string,
    path: string,
    resolve: ResolveSync,
    observer: Observer | null = null,
  ): Expanded {
    if (!mayUseMacros(code)) return untouched(code);
    return new Run({ code, path, resolve, observer }, this.#settings, this.#modules).proceed();
  }
}

export function untouched(code: string): Expanded {
  return { code, map: null, edits: [], dependencies: [], variables: new Map(), warnings: [] };
}

function open(
  settings: ExpanderSettings,
  path: string,
  text: string,
  purpose: Purpose,
  observations = new TrackedEnvironment(settings),
  embedding?: Embedding,
): Module {
  const name = pathFrom(settings.root, path);
  const source = new Source(path, name, text, isStandardPath(path), embedding?.dialect);
  const module = new Module(source, purpose, settings.limits, observations);
  if (embedding !== undefined) module.outerNames = embedding.outerNames;
  return module;
}

interface Job {
  readonly code: string;
  readonly path: string;
  readonly resolve: Resolve;
  readonly observer?: Observer | null;
  readonly embedding?: Embedding | undefined;
}

/** The expansion of one file. Within it, each import is resolved and each module checked once. */
class Run implements ModuleLoader {
  readonly #job: Job;
  readonly #settings: ExpanderSettings;
  readonly #observations: TrackedEnvironment;
  readonly #cache: ModuleCache;
  readonly #paths = new Map<string, string | undefined>();
  readonly #checked = new Map<string, Module | CompileError | null>();
  #read = new Set<string>();
  #module: Module | undefined;
  #settling: Emitter | undefined;

  constructor(job: Job, settings: ExpanderSettings, cache: ModuleCache) {
    this.#job = job;
    this.#settings = settings;
    this.#observations = new TrackedEnvironment(settings);
    this.#cache = cache;
  }

  /** After a `Suspension`, call it again. */
  proceed(): Expanded {
    try {
      const module = (this.#module ??= open(
        this.#settings,
        this.#job.path,
        this.#job.code,
        this.#settings.isBuildTime ? "build-time" : "expanded",
        this.#observations,
        this.#job.embedding,
      ));
      module.observer = this.#job.observer ?? null;
      module.expandCalls(this);
      const { code, map, edits } = module.usesMacros
        ? module.guard(module.root.token, null, () =>
            (this.#settling ??= new Emitter(module)).proceed(this),
          )
        : untouched(this.#job.code);
      return { code, map, edits, ...this.#inputs(), warnings: diagnoseWarnings(module.warnings) };
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.#job.observer?.failed(error);
      throw new MacroError([diagnose(error, "error")], this.#inputs().dependencies);
    }
  }

  load(specifier: string, importer: Source): Module | null {
    const path = this.pathOf(specifier, importer.path);
    if (path === undefined) return null;
    this.#read.add(path);
    const content = this.#current(path);
    if (content instanceof CompileError) throw content;
    return content;
  }

  peek(specifier: string, importer: Source): Module | null {
    const path = this.pathOf(specifier, importer.path);
    const content = path === undefined ? null : this.#cache.get(path);
    return content instanceof Module ? content : null;
  }

  probe<T>(lookup: () => T | null): T | null {
    const read = this.#read;
    this.#read = new Set();
    try {
      const found = lookup();
      if (found !== null) for (const path of this.#read) read.add(path);
      return found;
    } catch (error) {
      if (error instanceof CompileError) return null;
      throw error;
    } finally {
      this.#read = read;
    }
  }

  isBuilt(specifier: string, importer: Source): boolean {
    const path = this.pathOf(specifier, importer.path);
    return (
      path === undefined || (isInNodeModules(path) && !isMacroPath(path) && /\.[cm]?js$/.test(path))
    );
  }

  specifierIn(source: Source, specifier: string, from: Source): string | null {
    const isPath = specifier.startsWith(".") || isAbsolute(specifier);
    const path = isAbsolute(specifier) ? specifier : this.pathOf(specifier, from.path);
    if (!isPath && (path === undefined || path === this.pathOf(specifier, source.path)))
      return specifier;
    if (from.path === source.path && !isAbsolute(specifier)) return specifier;
    return path === undefined
      ? null
      : `./${pathFrom(dirname(source.path), path)}`.replace(/^\.\/\.\.\//, "../");
  }

  pathOf(specifier: string, importer: string): string | undefined {
    const key = `${specifier}\0${importer}`;
    if (!this.#paths.has(key)) {
      const keep = (path: string | undefined): void =>
        void this.#paths.set(key, path !== undefined && isSourcePath(path) ? path : undefined);
      const answer = this.#job.resolve(specifier, importer);
      if (typeof answer === "object") throw new Suspension(answer.then(keep));
      keep(answer);
    }
    return this.#paths.get(key);
  }

  /** A cached module is out of date as well if a macro that its own calls used has changed. */
  #current(path: string): Module | CompileError | null {
    const known = this.#checked.get(path);
    if (known !== undefined) return known;
    const content = this.#cache.get(path);
    this.#checked.set(path, content);
    if (!(content instanceof Module)) return content;
    const earlier = this.#checked.size - 1;
    let isCurrent = false;
    try {
      isCurrent =
        observationsOf(content).isCurrent() &&
        content.links.every(({ specifier, importer, module }) => {
          const linked = this.pathOf(specifier, importer.path);
          return (linked === undefined ? null : this.#current(linked)) === module;
        });
    } finally {
      // In a cycle, others have been found current on the strength of this one.
      if (!isCurrent)
        for (const other of [...this.#checked.keys()].slice(earlier)) this.#checked.delete(other);
    }
    if (isCurrent) return content;
    this.#cache.forget(path);
    return this.#current(path);
  }

  #inputs(): Inputs {
    const paths = new Set(this.#read);
    const observed = [this.#observations];
    for (const path of paths) {
      const content = this.#checked.get(path);
      if (!(content instanceof Module)) continue;
      observed.push(observationsOf(content));
      for (const { module } of content.links) if (module !== null) paths.add(module.source.path);
    }
    for (const { files } of observed) for (const file of files) paths.add(file);
    paths.delete(this.#job.path);
    return {
      dependencies: [...paths],
      variables: new Map(observed.flatMap(({ variables }) => [...variables])),
    };
  }
}

function observationsOf(module: Module): TrackedEnvironment {
  return module.environment as TrackedEnvironment;
}
