import { dirname } from "node:path";
import { render } from "../diagnostics/render.ts";
import { mayUseMacros } from "../pipeline.ts";
import { isRecord, type Options } from "../project/config/options.ts";
import { Project } from "../project/project.ts";
import { type HostResolve, Resolver } from "../project/resolve/resolver.ts";
import { type AnySourceMap, composeMaps } from "../project/source-maps.ts";
import { isMacroPath } from "../syntax/source.ts";
import { forRequire } from "./shared/common-js.ts";
import { fileOf, sourceFileOf } from "./shared/module-id.ts";
import { nameWith } from "./shared/plugin-name.ts";
import { type Outcome, transform } from "./shared/transform.ts";
import { cfgOf, type WebpackBuild } from "./webpack/cfg.ts";

type Result = [code: string, map: AnySourceMap | string | undefined];

/** The part of the loader context that is used here. Turbopack has none of the optional members. */
export interface LoaderContext extends WebpackBuild {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext?: string;
  readonly sourceMap?: boolean;
  readonly query?: unknown;
  readonly loaders?: readonly { readonly ident?: string }[];
  readonly loaderIndex?: number;
  readonly _module?: { readonly type?: string };
  readonly _compiler?: { readonly options: { readonly cache?: unknown } };
  getOptions(): Options;
  getResolve?(options: object): (folder: string, request: string) => Promise<string | false>;
  addDependency(file: string): void;
  addMissingDependency?(file: string): void;
  cacheable?(flag: boolean): void;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, ...result: Result | []) => void;
}

/** The loader for webpack, Rspack and Turbopack. It has to run first, as with `enforce: "pre"`. */
export default function macroRulesLoader(
  this: LoaderContext,
  source: string,
  map?: AnySourceMap | string | null,
): void {
  const done = this.async();
  load(this, source, map ?? undefined).then((result) => done(null, ...result), done);
}

const required = forRequire(macroRulesLoader);
export { required as "module.exports" };

async function load(context: LoaderContext, ...[source, incoming]: Result): Promise<Result> {
  const options = context.getOptions();
  // Rspack builds for production if it is given no mode, but does not tell a loader so.
  const cfg = cfgOf({
    mode: context.mode ?? (context._compiler && "production"),
    target: context.target,
  });
  const project = Project.for(options, { directory: context.rootContext ?? process.cwd(), cfg });
  const file = sourceFileOf(context.resourcePath + (context.resourceQuery ?? ""));
  // A `pre` rule also sees files that are imported as text or by address.
  if (file === undefined || context._module?.type?.startsWith("asset")) return [source, incoming];

  // No answer is kept between files: the host's resolver records what each of them depends on.
  const request = { project, resolver: new Resolver(), file, source, compile: isMacroPath(file) };
  const mapDetail = context.sourceMap === false ? "none" : undefined;
  const outcome = await transform({ ...request, mapDetail }, resolveIn(context));
  for (const dependency of outcome.watchFiles) context.addDependency(dependency);
  for (const missing of outcome.missingFiles) context.addMissingDependency?.(missing);
  if (mayUseMacros(source) && !isCacheable(context, outcome, [options, cfg]))
    context.cacheable?.(false);
  for (const warning of outcome.warnings) context.emitWarning(withoutStack(render(warning)));
  if (outcome.error) throw withoutStack(outcome.error.message);
  if (outcome.output === undefined) return [source, incoming];

  const { map } = outcome.output;
  // These hosts take a file with neither imports nor exports for a script, which cannot await.
  const code = outcome.output.code + (isMacroPath(file) ? "export {};\n" : "");
  if (context.sourceMap === false) return [code, undefined];
  if (incoming === undefined) return [code, map];
  return [code, composeMaps(map, typeof incoming === "string" ? JSON.parse(incoming) : incoming)];
}

function resolveIn(context: LoaderContext): HostResolve {
  return async (specifier, importer) => {
    const resolve = context.getResolve?.({ dependencyType: "esm" });
    const resource = await resolve?.(dirname(importer), specifier);
    // webpack escapes a `#` that is part of a path.
    return resource ? fileOf(resource.replaceAll("\0#", "#")) : undefined;
  };
}

/** Whether the host's cache would notice every change that bears on the outcome. */
function isCacheable(context: LoaderContext, outcome: Outcome, settings: object): boolean {
  // webpack looks at a missing file only after the loader, and takes one that came meanwhile as seen.
  if (outcome.hasUnresolvedImport) return false;
  // A loader cannot add to a module's key, and an error may be about a variable that is not set.
  if (outcome.variables.length > 0 || outcome.error) return false;

  const cache = context._compiler?.options.cache;
  if (!isRecord(cache) || cache.type === "memory") return true;
  // A cache on disk knows the settings by the plugin's ident, or else only options in a query string.
  if (context.loaders?.[context.loaderIndex ?? 0].ident === nameWith(settings)) return true;
  return !isRecord(context.query) && !outcome.mayReadCfg;
}

function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { hideStack: true, stack: "" });
}
