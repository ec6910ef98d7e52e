// Runs the pipeline on the files of one project, with the disk and the host's resolver behind it.

import { type Diagnostic, MacroError } from "../diagnostics/diagnostic.ts";
import { diagnose, diagnoseWarnings } from "../diagnostics/report.ts";
import type { Edit } from "../emit/print/edits.ts";
import type { SourceMap } from "../emit/print/source-map.ts";
import type { Exclusion } from "../expansion/unexpanded-calls.ts";
import type { Embedding } from "../model/environment.ts";
import { type ModuleLoader, Suspension } from "../model/module-loader.ts";
import type { Collected } from "../model/findings.ts";
import type { Asset } from "../model/protocol.ts";
import type { RunSettings, Target } from "../model/run.ts";
import { needsPipeline, Pipeline } from "../pipeline.ts";
import { CompileError } from "../syntax/compile-error.ts";
import type { Limits } from "../syntax/limits.ts";
import type { BuildTimeView } from "./config/settings.ts";
import { type FileReader, readFromDisk } from "./file-reader.ts";
import { type Inputs, ProjectLoader, type Resolve } from "./loader.ts";
import { ModuleCache, sourceOf } from "./module-cache.ts";
import type { PublicFiles } from "./resolve/public-files.ts";
import { type EnvironmentSettings, TrackedEnvironment } from "./tracked-environment.ts";

export interface ExpandResult {
  code: string;
  /** `null` if the file uses no macro, and `code` is the input. */
  map: SourceMap | null;
  /** The absolute paths of the other files that the result depends on, and of folders that a macro watches. */
  dependencies: string[];
  warnings: Diagnostic[];
  /** What procedural macros have given to `context.addAsset` and `context.collect`, if anything. */
  assets?: readonly Asset[];
  collected?: readonly Collected[];
}

/** The result as hosts see it, whose caches must also follow the environment variables that were read. */
export interface Expanded extends ExpandResult, Omit<Inputs, "dependencies"> {
  edits: readonly Edit[];
  assets: readonly Asset[];
  collected: readonly Collected[];
}

export type ResolveSync = (specifier: string, importer: string) => string | undefined;

export interface ExpanderSettings extends EnvironmentSettings, BuildTimeView {
  readonly root: string;
  readonly limits: Limits;
  readonly mapTemplates?: boolean;
}

/** What a caller may ask for besides a bundle's code. */
export interface ExpandRequest extends Pick<
  RunSettings,
  "observer" | "tracksTokens" | "mapDetail"
> {
  readonly target?: Target | undefined;
  readonly publicFiles?: PublicFiles | undefined;
  readonly embedding?: Embedding | undefined;
  /** The code is to stay as it is, so a call of an imported macro in it is an error. */
  readonly exclusion?: Exclusion | undefined;
}

export class Expander {
  readonly #settings: ExpanderSettings;
  readonly #modules: ModuleCache;

  constructor(settings: ExpanderSettings, readFile: FileReader = readFromDisk) {
    this.#settings = settings;
    this.#modules = new ModuleCache(settings, readFile);
  }

  async expand(
    code: string,
    path: string,
    resolve: Resolve,
    request: ExpandRequest = {},
  ): Promise<Expanded> {
    if (!needsPipeline(code, path, request.target)) return untouched(code);
    const proceed = this.#start(code, path, resolve, request, true);
    for (;;) {
      try {
        return proceed();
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
    request: ExpandRequest = {},
  ): Expanded {
    return needsPipeline(code, path, request.target)
      ? this.#start(code, path, resolve, request, false)()
      : untouched(code);
  }

  /** For a tool that asks what modules export, and expands nothing. */
  loader(resolve: ResolveSync): ModuleLoader {
    return new ProjectLoader(this.#modules, resolve, false);
  }

  /** Gives the function that expands. After a `Suspension`, call that again. */
  #start(
    code: string,
    path: string,
    resolve: Resolve,
    request: ExpandRequest,
    canWait: boolean,
  ): () => Expanded {
    const { root, limits, mapTemplates } = this.#settings;
    const { target = { kind: "bundle" }, embedding, exclusion, observer, tracksTokens } = request;
    const mapDetail =
      request.mapDetail ?? (mapTemplates && target.kind === "bundle" ? "templates" : "calls");
    const environment = new TrackedEnvironment(this.#settings);
    const loader = new ProjectLoader(this.#modules, resolve, canWait, request.publicFiles);
    const source = sourceOf(root, path, code, embedding?.dialect);
    const outerNames = embedding?.outerNames;
    let pipeline: Pipeline | undefined;
    return () => {
      try {
        pipeline ??= new Pipeline(source, {
          target,
          limits,
          environment,
          observer,
          tracksTokens,
          mapDetail,
          outerNames,
        });
        if (exclusion) {
          pipeline.refuseCalls(loader, exclusion);
          return { ...untouched(code), ...loader.inputsOf(path, environment) };
        }
        const output = pipeline.finish(loader) ?? untouched(code);
        return {
          code: output.code,
          map: output.map,
          edits: output.edits,
          assets: pipeline.run.findings.assets,
          collected: pipeline.run.findings.collected,
          ...loader.inputsOf(path, environment),
          warnings: diagnoseWarnings(pipeline.run.warnings),
        };
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        // It may have been left out just because it cannot be read.
        if (exclusion && error.code !== "not-expanded") return untouched(code);
        observer?.failed(error);
        const { dependencies } = loader.inputsOf(path, environment);
        throw new MacroError([diagnose(error, "error")], dependencies);
      }
    };
  }
}

export function untouched(code: string): Expanded {
  return {
    code,
    map: null,
    edits: [],
    assets: [],
    collected: [],
    dependencies: [],
    rivals: [],
    variables: new Map(),
    ranBuildTimeCode: false,
    facts: [],
    warnings: [],
  };
}
