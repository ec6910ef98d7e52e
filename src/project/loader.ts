// Loads modules for the expansion of one file. It resolves each import and checks each module once,
// and notes what was read.

import { isAbsolute, join } from "node:path";
import type { Entity } from "../model/export-table.ts";
import type { ImportEdge, Layout } from "../model/layout.ts";
import { type ModuleLoader, Suspension } from "../model/module-loader.ts";
import { Module } from "../model/module.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { isDeclarationPath, isSourcePath, type Source } from "../syntax/source.ts";
import type { Binding } from "../syntax/tree/scopes.ts";
import { Facts } from "./cache/facts.ts";
import { ProjectLayout } from "./layout.ts";
import type { CachedModule, ImportLink, ModuleCache } from "./module-cache.ts";
import { isInNodeModules, specifierFor } from "./paths.ts";
import { DeclarationResolver, hasTypes } from "./resolve/declarations.ts";
import type { PublicFiles } from "./resolve/public-files.ts";
import { isStandardPath, STANDARD_FOLDER, type TrackedEnvironment } from "./tracked-environment.ts";

const STANDARD_INDEX = join(STANDARD_FOLDER, "index.tsm");

/** Gives the absolute path of the file that an import leads to. An answer at once is faster. */
export type Resolve = (
  specifier: string,
  importer: string,
) => string | undefined | Promise<string | undefined>;

/** The files and environment variables that a result depends on. */
export interface Inputs {
  readonly dependencies: string[];
  /** The files that would take over an import of build-time code, were they there. */
  readonly rivals: readonly string[];
  readonly variables: ReadonlyMap<string, string | undefined>;
  /** Whether a user's code ran for it, here or in an imported module. That may have read anything. */
  readonly ranBuildTimeCode: boolean;
  /** All that it rests on, also what is not worth watching, such as a file in which no macro was found. */
  readonly facts: readonly Facts[];
}

export class ProjectLoader implements ModuleLoader {
  readonly canWait: boolean;
  readonly importedMacros = new Map<Binding, Entity>();
  readonly layout: Layout;
  readonly #cache: ModuleCache;
  readonly #resolve: Resolve;
  readonly #paths = new Map<string, string | undefined>();
  readonly #checked = new Map<string, CachedModule>();
  readonly #facts = new Facts();
  readonly #declarations = new DeclarationResolver();
  #read = new Set<string>();

  constructor(cache: ModuleCache, resolve: Resolve, canWait: boolean, publicFiles?: PublicFiles) {
    this.canWait = canWait;
    this.layout = new ProjectLayout({
      pathOf: (specifier, importer) => this.pathOf(specifier, importer),
      dependOn: (path) => this.#read.add(path),
      facts: this.#facts,
      publicFiles,
    });
    this.#cache = cache;
    this.#resolve = resolve;
  }

  load(specifier: string, importer: Source): Module | null {
    return this.#load(this.pathOf(specifier, importer.path));
  }

  loadTypes(specifier: string, importer: Source): Module | null {
    // The host knows the project's aliases, but nothing of what a `.d.ts` file imports.
    const code = isDeclarationPath(importer.path)
      ? undefined
      : this.pathOf(specifier, importer.path);
    if (code !== undefined && hasTypes(code)) return this.#load(code);
    const declarations =
      this.#declarationsOf(specifier, importer.path) ??
      (code && this.#declarationsOf(code, importer.path));
    return this.#load(declarations ?? code);
  }

  #declarationsOf(specifier: string, importer: string): string | undefined {
    const found = this.#declarations.resolve(specifier, importer);
    this.#facts.note(["types", specifier, importer], found?.file);
    if (found?.manifest !== undefined) this.#read.add(found.manifest);
    return found?.file;
  }

  #load(path: string | undefined): Module | null {
    if (path === undefined) return null;
    this.#read.add(path);
    const { content } = this.#current(path);
    if (content instanceof CompileError) throw content;
    return content;
  }

  peek({ specifier, importer }: ImportEdge, barrel: Module): Module | null {
    const { indexFacts } = this.#cache.entryOf(barrel);
    const path = this.#find(specifier, importer.path, indexFacts);
    if (path === undefined || !isSourcePath(path) || isBuiltCode(path)) return null;
    const { content, version } = this.#cache.get(path);
    if (!isStandardPath(path)) indexFacts.note(["file", path], version);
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
    return path === undefined || isBuiltCode(path);
  }

  specifierIn(source: Source, specifier: string, from: Source): string | null {
    const isPath = specifier.startsWith(".") || isAbsolute(specifier);
    const path = isAbsolute(specifier) ? specifier : this.fileOf(specifier, from.path);
    if (!isPath && (path === undefined || path === this.fileOf(specifier, source.path)))
      return specifier;
    if (from.path === source.path && !isAbsolute(specifier)) return specifier;
    return path === undefined ? null : specifierFor(path, source.path);
  }

  pathOf(specifier: string, importer: string): string | undefined {
    const file = this.fileOf(specifier, importer);
    return file !== undefined && isSourcePath(file) ? file : undefined;
  }

  fileOf(specifier: string, importer: string): string | undefined {
    return this.#find(specifier, importer, this.#facts);
  }

  #find(specifier: string, importer: string, facts: Facts): string | undefined {
    // Its built-ins are those of this release, so no other copy of the package will do.
    if (specifier === "macro-rules/std") return STANDARD_INDEX;
    if (specifier.endsWith(".tsm") && isStandardPath(importer))
      return join(STANDARD_FOLDER, specifier);
    const key = `${specifier}\0${importer}`;
    if (!this.#paths.has(key)) {
      const keep = (path: string | undefined): void => void this.#paths.set(key, path);
      const answer = this.#resolve(specifier, importer);
      if (typeof answer === "object") throw new Suspension(answer.then(keep));
      keep(answer);
    }
    const path = this.#paths.get(key);
    facts.note(["import", specifier, importer], path);
    return path;
  }

  actingFor(module: Module): ModuleLoader {
    return linking(this, this.#cache.entryOf(module).links);
  }

  /** `own` is the environment of the file at `path`, which is being expanded. */
  inputsOf(path: string, own: TrackedEnvironment): Inputs {
    const paths = new Set(this.#read);
    const environments = [own];
    for (const read of paths) {
      const entry = this.#checked.get(read);
      if (!(entry?.content instanceof Module)) continue;
      environments.push(entry.environment);
      for (const { module } of entry.links.values())
        if (module !== null) paths.add(module.source.path);
    }
    for (const { files } of environments) for (const file of files) paths.add(file);
    paths.delete(path);
    const checked = [...this.#checked.values()];
    return {
      dependencies: [...paths],
      rivals: environments.flatMap(({ rivals }) => rivals.files),
      ranBuildTimeCode:
        own.ranBuildTimeCode || checked.some(({ environment }) => environment.ranBuildTimeCode),
      facts: [
        this.#facts,
        own.facts,
        ...checked.flatMap(({ environment, indexFacts }) => [environment.facts, indexFacts]),
      ],
      variables: new Map(environments.flatMap(({ variables }) => [...variables])),
    };
  }

  /** A cached module is out of date as well if a macro that its own calls used has changed. */
  #current(path: string): CachedModule {
    const known = this.#checked.get(path);
    if (known !== undefined) return known;
    const entry = this.#cache.get(path);
    this.#checked.set(path, entry);
    if (!(entry.content instanceof Module)) return entry;
    const earlier = this.#checked.size - 1;
    let isCurrent = false;
    try {
      isCurrent =
        entry.environment.isCurrent() &&
        [...entry.links.values()].every((link) => this.#holds(link));
    } finally {
      // In a cycle, others have been found current on the strength of this one.
      if (!isCurrent)
        for (const other of [...this.#checked.keys()].slice(earlier)) this.#checked.delete(other);
    }
    if (isCurrent) return entry;
    this.#cache.forget(path);
    return this.#current(path);
  }

  #holds({ specifier, importer, module }: ImportLink): boolean {
    const path = this.pathOf(specifier, importer.path);
    return (path === undefined ? null : this.#current(path).content) === module;
  }
}

/** A loader that adds each import that it follows to `links`. */
function linking(loader: ModuleLoader, links: Map<string, ImportLink>): ModuleLoader {
  return {
    canWait: loader.canWait,
    importedMacros: new Map(),
    layout: loader.layout,
    fileOf: (specifier, importer) => loader.fileOf(specifier, importer),
    peek: (edge, barrel) => loader.peek(edge, barrel),
    probe: (lookup) => loader.probe(lookup),
    pathOf: (specifier, importer) => loader.pathOf(specifier, importer),
    specifierIn: (source, specifier, from) => loader.specifierIn(source, specifier, from),
    isBuilt: (specifier, importer) => loader.isBuilt(specifier, importer),
    actingFor: (module) => linking(loader.actingFor(module), links),
    loadTypes: (specifier, importer) => {
      const module = loader.loadTypes(specifier, importer);
      // `load` may not lead there, and then the link never holds. That is slow, but never stale.
      links.set(`types\0${specifier}\0${importer.path}`, { specifier, importer, module });
      return module;
    },
    load: (specifier, importer) => {
      const link = (module: Module | null): Module | null => {
        const key = `${specifier}\0${importer.path}`;
        if (!links.has(key)) links.set(key, { specifier, importer, module });
        return module;
      };
      try {
        return link(loader.load(specifier, importer));
      } catch (error) {
        // A broken module may be mended, and then this one must be expanded again.
        if (error instanceof CompileError) link(null);
        throw error;
      }
    },
  };
}

function isBuiltCode(path: string): boolean {
  return isInNodeModules(path) && /\.[cm]?js$/.test(path);
}
