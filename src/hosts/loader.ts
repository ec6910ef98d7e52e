import { dirname } from "node:path";
import { render } from "../diagnostics/render.ts";
import { type Options, isRecord } from "../project/options.ts";
import { Project } from "../project/project.ts";
import { type HostResolve, Resolver } from "../project/resolver.ts";
import { type AnySourceMap, composeMaps } from "../project/source-maps.ts";
import { mayUseMacros } from "../syntax/prescan.ts";
import { isMacroPath } from "../syntax/source.ts";
import { forRequire } from "./common-js.ts";
import { fileOf, sourceFileOf } from "./module-id.ts";
import { nameWithOptions } from "./plugin-name.ts";
import { transform } from "./transform.ts";

type Result = [code: string, map: AnySourceMap | string | undefined];

/** The part of the loader context that is used here. Turbopack has none of the optional members. */
export interface LoaderContext {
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
  const project = Project.for(options, { directory: context.rootContext ?? process.cwd() });
  const file = sourceFileOf(context.resourcePath + (context.resourceQuery ?? ""));
  // A `pre` rule also sees files that are imported as text or by address.
  if (file === undefined || context._module?.type?.startsWith("asset")) return [source, incoming];
  if (cacheIgnoresOptions(context, options) && mayUseMacros(source)) context.cacheable?.(false);

  // No answer is kept between files: the host's resolver records what each of them depends on.
  const request = { project, resolver: new Resolver(), file, source, compile: isMacroPath(file) };
  const outcome = await transform(request, resolveIn(context));
  for (const dependency of outcome.watchFiles) context.addDependency(dependency);
  for (const missing of outcome.missingFiles) context.addMissingDependency?.(missing);
  // webpack looks at a missing file only after the loader, and takes one that came meanwhile as seen.
  if (outcome.hasUnresolvedImport) context.cacheable?.(false);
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

/** A cache on disk knows a loader's options only as a query string, or by their ident. */
function cacheIgnoresOptions(context: LoaderContext, options: Options): boolean {
  const cache = context._compiler?.options.cache;
  const persists = isRecord(cache) && cache.type !== "memory";
  if (!persists || !isRecord(context.query)) return false;
  return context.loaders?.[context.loaderIndex ?? 0].ident !== nameWithOptions(options);
}

function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { hideStack: true, stack: "" });
}
