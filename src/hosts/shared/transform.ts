// What every host does with a file, apart from how it is told about it and how it is answered.

import { basename } from "node:path";
import type { TransformOptions } from "oxc-transform";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import type { Exclusion } from "../../expansion/unexpanded-calls.ts";
import type { MapDetail } from "../../model/run.ts";
import { needsPipeline } from "../../pipeline.ts";
import {
  type Compilation,
  compile,
  type Compiled,
  compileInBackground,
} from "../../project/compile.ts";
import type { Expander, ResolveSync } from "../../project/expander.ts";
import type { Resolve } from "../../project/loader.ts";
import { isInNodeModules } from "../../project/paths.ts";
import type { Project, Setup } from "../../project/project.ts";
import type { HostResolve, Resolver } from "../../project/resolve/resolver.ts";
import { dialectOf, isComponentPath, Source } from "../../syntax/source.ts";
import { type StylesheetLinker, withStylesheets } from "../assets/stylesheets.ts";
import { expandComponent, type ExpandScript, type Transformed } from "./components.ts";
import { KeptOutcome } from "./kept-outcome.ts";
import { leadingImports } from "./leading-imports.ts";
import { addAll, fail, Outcome, record, watchPath } from "./outcome.ts";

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
  /** Without one, stylesheets are left out. */
  readonly stylesheets?: StylesheetLinker | undefined;
  /** Set if the host shows the file, but would not take its expansion. */
  readonly exclusion?: Exclusion | undefined;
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
  const resolveFor =
    (noted: Outcome): Resolve =>
    (specifier, importer) => {
      const resolution = resolver.resolveThrough(host, specifier, importer);
      return resolution instanceof Promise
        ? resolution.then((found) => record(noted, found))
        : record(noted, resolution);
    };
  const expandWith = async ({ expander, exclusion }: Treatment): Promise<Transformed> => {
    // A file that waits in the middle keeps its tree alive, and a host starts hundreds at once.
    const imports = leadingImports(source);
    await Promise.all(imports.map((specifier) => resolver.resolveThrough(host, specifier, file)));
    const resolve = resolveFor(outcome);
    const wanted = { exclusion, mapDetail, publicFiles: resolver.publicFiles };
    const expand: ExpandScript = async (code, asked) =>
      withStylesheets(
        await expander.expand(code, file, resolve, asked),
        file,
        outcome.stylesheets,
        request.stylesheets,
      );
    return isComponentPath(file)
      ? expandComponent(new Source(file, file, source), expand, wanted)
      : expand(source, wanted);
  };
  try {
    const treatment = treatmentOf(request, outcome);
    const kept = treatment?.kept?.find(resolveFor);
    if (kept !== undefined && (await kept.holds)) return kept.outcome;
    const expansion = treatment && (await expandWith(treatment));
    const compilation = accept(request, outcome, expansion);
    if (compilation) acceptCompiled(outcome, await compileInBackground(compilation));
    if (expansion) treatment?.kept?.store(outcome, expansion);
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
  const resolveFor =
    (noted: Outcome): ResolveSync =>
    (specifier, importer) =>
      aliases(specifier)
        .map((alias) => record(noted, resolver.resolve(alias, importer)))
        .find((found) => found !== undefined);
  try {
    const treatment = treatmentOf(request, outcome);
    const kept = treatment?.kept?.find(resolveFor);
    if (kept?.holds === true) return kept.outcome;
    const expansion = treatment?.expander.expandSync(source, file, resolveFor(outcome), {
      exclusion: treatment.exclusion,
      publicFiles: resolver.publicFiles,
    });
    const linked =
      expansion && withStylesheets(expansion, file, outcome.stylesheets, request.stylesheets);
    const compilation = accept(request, outcome, linked);
    if (compilation) acceptCompiled(outcome, compile(compilation));
    if (expansion) treatment?.kept?.store(outcome, expansion);
  } catch (error) {
    fail(outcome, error);
  }
  return outcome;
}

/** A file that is not to be expanded is still searched for calls. */
interface Treatment {
  readonly expander: Expander;
  readonly exclusion?: Exclusion | undefined;
  readonly kept?: KeptOutcome | undefined;
}

function treatmentOf(request: TransformRequest, outcome: Outcome): Treatment | undefined {
  const { project, file, source, exclusion } = request;
  if (!needsPipeline(source, file)) return undefined;
  const { manifest, expands, expander, diskCache } = project.currentSetup();
  if (manifest) outcome.watchFiles.add(manifest.file);
  if (exclusion) return { expander, exclusion };
  if (expands(file)) {
    const cache = diskCache();
    return { expander, kept: cache && new KeptOutcome(cache, request) };
  }
  if (!isInNodeModules(file)) return { expander, exclusion: LEFT_OUT };
  // In JavaScript a call is a syntax error anyway, and a package may have megabytes of it.
  return dialectOf(file).typescript ? { expander, exclusion: INSTALLED } : undefined;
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
  const { dependencies, variables, warnings, ranBuildTimeCode } = expansion;
  if (ranBuildTimeCode) for (const path of dependencies) watchPath(outcome, path);
  else addAll(outcome.watchFiles, dependencies);
  addAll(outcome.missingFiles, expansion.rivals);
  outcome.warnings.push(...warnings);
  outcome.variables = [...variables.keys()];
  // A predicate looks for keys in the `package.json` of its file, wherever there is one.
  outcome.mayReadCfg =
    manifest === undefined || dependencies.some((path) => basename(path) === "package.json");
}
