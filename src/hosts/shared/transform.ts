// What every host does with a file, apart from how it is told about it and how it is answered.

import { basename } from "node:path";
import type { TransformOptions } from "oxc-transform";
import { type Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import type { Exclusion } from "../../expansion/unexpanded-calls.ts";
import type { MapDetail } from "../../model/run.ts";
import { needsPipeline } from "../../pipeline.ts";
import {
  type Compilation,
  compile,
  type Compiled,
  compileInBackground,
} from "../../project/compile.ts";
import { ConfigError } from "../../project/config/options.ts";
import type { Expander, ResolveSync } from "../../project/expander.ts";
import type { Resolve } from "../../project/loader.ts";
import { isInNodeModules, statFile } from "../../project/paths.ts";
import type { Project, Setup } from "../../project/project.ts";
import type { HostResolve, Resolution, Resolver } from "../../project/resolve/resolver.ts";
import type { AnySourceMap } from "../../project/source-maps.ts";
import { dialectOf, isComponentPath, Source } from "../../syntax/source.ts";
import { expandComponent, type Transformed } from "./components.ts";
import { leadingImports } from "./leading-imports.ts";

export interface TransformRequest {
  readonly project: Project;
  readonly resolver: Resolver;
  /** The absolute path. */
  readonly file: string;
  readonly source: string;
  /** Whether types and JSX are to be compiled too, and with which of the host's own settings. */
  readonly compile: boolean | TransformOptions;
  /** For a host that wants no map, or cannot keep one with several sources. */
  readonly mapDetail?: Exclude<MapDetail, "templates"> | undefined;
}

/**
 * A failure is part of the outcome, and is not thrown: the host has to watch the files first, or it
 * would never see the fix.
 */
export class Outcome {
  /** `undefined` if the file stays as it is. */
  output: { readonly code: string; readonly map: AnySourceMap } | undefined;
  error: MacroError | ConfigError | undefined;
  readonly warnings: Diagnostic[] = [];
  /** Sources, included files and configuration that the outcome depends on. */
  readonly watchFiles = new Set<string>();
  /** Files that an import or `include_str!` looked for in vain. */
  readonly missingFiles = new Set<string>();
  /** Whether an import led nowhere, so that any new file might change the outcome. */
  hasUnresolvedImport = false;
  /** The names of the environment variables that were read. */
  variables: readonly string[] = [];
  /** Whether other keys for conditional compilation might change the outcome. */
  mayReadCfg = false;
}

const LEFT_OUT: Exclusion = {
  reason: "this file is not expanded",
  help: "the options `include` and `exclude` leave it out; change them, or move the call",
};

const INSTALLED: Exclusion = {
  reason: "under `node_modules` only `.tsm` and `.tsmx` files are expanded",
  help: "the package has to give the file one of those extensions, or be built with the plugin",
};

export async function transform(request: TransformRequest, host: HostResolve): Promise<Outcome> {
  const outcome = await transformOnce(request, host);
  // What the compiler says of an expansion takes a map to be placed in the source.
  const { error, warnings } = outcome;
  const diagnostics = error instanceof MacroError ? error.diagnostics : warnings;
  return request.mapDetail === "none" && diagnostics.some(({ code }) => code === "syntax")
    ? transformOnce({ ...request, mapDetail: "calls" }, host)
    : outcome;
}

async function transformOnce(request: TransformRequest, host: HostResolve): Promise<Outcome> {
  const { resolver, file, source, mapDetail } = request;
  const outcome = new Outcome();
  const note = (resolution: Resolution): string | undefined => record(outcome, resolution);
  const resolve: Resolve = (specifier, importer) => {
    const resolution = resolver.resolveThrough(host, specifier, importer);
    return resolution instanceof Promise ? resolution.then(note) : note(resolution);
  };
  const expandWith = async ({ expander, exclusion }: Treatment): Promise<Transformed> => {
    // A file that waits in the middle keeps its tree alive, and a host starts hundreds at once.
    const imports = leadingImports(source);
    await Promise.all(imports.map((specifier) => resolver.resolveThrough(host, specifier, file)));
    const wanted = { exclusion, mapDetail, publicFiles: resolver.publicFiles };
    return isComponentPath(file)
      ? expandComponent(expander, new Source(file, file, source), resolve, wanted)
      : expander.expand(source, file, resolve, wanted);
  };
  try {
    const treatment = treatmentOf(request, outcome);
    const compilation = accept(request, outcome, treatment && (await expandWith(treatment)));
    if (compilation) acceptCompiled(outcome, await compileInBackground(compilation));
  } catch (error) {
    fail(outcome, error);
  }
  return outcome;
}

/** For a host that has no resolver of its own. `aliases` gives what a specifier stands for there. */
export function transformSync(
  request: Omit<TransformRequest, "mapDetail">,
  aliases = (specifier: string): readonly string[] => [specifier],
): Outcome {
  const { resolver, file, source } = request;
  const outcome = new Outcome();
  const resolve: ResolveSync = (specifier, importer) =>
    aliases(specifier)
      .map((alias) => record(outcome, resolver.resolve(alias, importer)))
      .find((found) => found !== undefined);
  try {
    const { expander, exclusion } = treatmentOf(request, outcome) ?? {};
    const expansion = expander?.expandSync(source, file, resolve, { exclusion });
    const compilation = accept(request, outcome, expansion);
    if (compilation) acceptCompiled(outcome, compile(compilation));
  } catch (error) {
    fail(outcome, error);
  }
  return outcome;
}

/** A file that is not to be expanded is still searched for calls. */
interface Treatment {
  readonly expander: Expander;
  readonly exclusion?: Exclusion;
}

function treatmentOf(
  { project, file, source }: TransformRequest,
  outcome: Outcome,
): Treatment | undefined {
  if (!needsPipeline(source, file)) return undefined;
  const { manifest, expands, expander } = project.currentSetup();
  if (manifest) outcome.watchFiles.add(manifest.file);
  if (expands(file)) return { expander };
  if (!isInNodeModules(file)) return { expander, exclusion: LEFT_OUT };
  // In JavaScript a call is a syntax error anyway, and a package may have megabytes of it.
  return dialectOf(file).typescript ? { expander, exclusion: INSTALLED } : undefined;
}

function record(outcome: Outcome, resolution: Resolution): string | undefined {
  addAll(outcome.watchFiles, resolution.configFiles);
  addAll(outcome.missingFiles, resolution.missingFiles);
  outcome.hasUnresolvedImport ||= resolution.missingFiles !== undefined;
  return resolution.file;
}

/** Puts the expansion in the outcome. Gives what is still to be compiled, if anything. */
function accept(
  request: TransformRequest,
  outcome: Outcome,
  expansion: Transformed | undefined,
): Compilation | undefined {
  const { project, resolver, file, source, mapDetail } = request;
  const { code = source, map = null } = expansion ?? {};
  if (expansion) noteExpansion(outcome, expansion, project.currentSetup());
  if (request.compile === false) {
    if (map !== null) outcome.output = { code, map };
    return undefined;
  }
  const config = resolver.findTsconfig(file);
  addAll(outcome.watchFiles, config?.tsconfigFilePaths);
  return {
    file,
    root: project.currentSetup().settings.root,
    source,
    code,
    map,
    wantsMap: mapDetail !== "none",
    compilerOptions: config?.tsconfig.compilerOptions ?? {},
    overrides: request.compile === true ? undefined : request.compile,
  };
}

function acceptCompiled(outcome: Outcome, { code, map, warnings }: Compiled): void {
  outcome.output = { code, map };
  outcome.warnings.push(...warnings);
}

function noteExpansion(outcome: Outcome, expansion: Transformed, { manifest }: Setup): void {
  const { dependencies, variables, warnings } = expansion;
  addAll(outcome.watchFiles, dependencies);
  addAll(outcome.missingFiles, expansion.rivals);
  outcome.warnings.push(...warnings);
  outcome.variables = [...variables.keys()];
  // A predicate looks for keys in the `package.json` of its file, wherever there is one.
  outcome.mayReadCfg =
    manifest === undefined || dependencies.some((path) => basename(path) === "package.json");
}

function fail(outcome: Outcome, error: unknown): void {
  if (error instanceof MacroError) {
    for (const file of error.dependencies)
      (statFile(file) ? outcome.watchFiles : outcome.missingFiles).add(file);
  } else if (!(error instanceof ConfigError)) throw error;
  else if (error.file !== undefined) outcome.watchFiles.add(error.file);
  outcome.error = error;
}

function addAll(set: Set<string>, files: readonly string[] = []): void {
  for (const file of files) set.add(file);
}
