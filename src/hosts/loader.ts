import { isUtf8 } from "node:buffer";
import { dirname } from "node:path";
import { render } from "../diagnostics/render.ts";
import { mayUseMacros } from "../pipeline.ts";
import { isRecord, type Options } from "../project/config/options.ts";
import { Project } from "../project/project.ts";
import { type HostResolve, Resolver } from "../project/resolve/resolver.ts";
import { type AnySourceMap, composeMaps } from "../project/source-maps.ts";
import { isComponentPath, isMacroPath } from "../syntax/source.ts";
import { DATA_URLS, inlineRequests, stylesheetIn } from "./assets/webpack.ts";
import { forRequire } from "./shared/common-js.ts";
import { entriesIn } from "./shared/entries.ts";
import { fileOf, sourceFileOf } from "./shared/module-id.ts";
import type { Outcome } from "./shared/outcome.ts";
import { nameWith, PLUGIN_NAME } from "./shared/plugin-name.ts";
import { transform } from "./shared/transform.ts";
import { cfgOf, type WebpackBuild } from "./webpack/cfg.ts";
import { respellImports } from "./webpack/imports.ts";

type Content = Buffer | string;
type Result = [content: Content, map: AnySourceMap | string | undefined];

interface CompilerOptions {
  readonly cache?: unknown;
  readonly entry?: unknown;
  readonly output?: { readonly enabledLibraryTypes?: readonly string[] };
}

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
  readonly _compiler?: { readonly options: CompilerOptions };
  getOptions(): Options;
  getResolve?(options: object): (folder: string, request: string) => Promise<string | false>;
  addDependency(file: string): void;
  addContextDependency?(folder: string): void;
  addMissingDependency?(file: string): void;
  cacheable?(flag: boolean): void;
  emitWarning(warning: Error): void;
  async(): (error: Error | null, ...result: Result | []) => void;
}

const USE_SERVER = /^\s*"use server";$/m;
const NO_SERVER_FUNCTIONS =
  'Next.js cannot find a "use server" function in a `.tsm` or `.tsmx` file, since Turbopack renames ' +
  "those. Make it a `.ts` or `.tsx` file: macros work there too.";

/** The loader for webpack, Rspack and Turbopack. It has to run first, as with `enforce: "pre"`. */
export default function macroRulesLoader(
  this: LoaderContext,
  content: Content,
  map?: AnySourceMap | string | null,
): void {
  const done = this.async();
  load(this, content, map ?? undefined).then((result) => done(null, ...result), done);
}

/** Asks for a file's bytes. Decoding would spoil an asset, such as an MPEG video named `clip.ts`. */
export const raw = true;

const required = forRequire(Object.assign(macroRulesLoader, { raw }));
export { required as "module.exports" };

async function load(context: LoaderContext, ...[content, incoming]: Result): Promise<Result> {
  const stylesheet = stylesheetIn(context.query);
  if (stylesheet !== undefined) return [stylesheet, undefined];
  const options = context.getOptions();
  // Rspack builds for production if it is given no mode, but does not tell a loader so.
  const cfg = cfgOf({
    mode: context.mode ?? (context._compiler && "production"),
    target: context.target,
  });
  const project = Project.for(options, { directory: context.rootContext ?? process.cwd(), cfg });
  const id = context.resourcePath + (context.resourceQuery ?? "");
  // For each part of a component, the loaders start from the whole file again.
  const file = isComponentPath(context.resourcePath) ? fileOf(id) : sourceFileOf(id);
  // A `pre` rule also sees files that are imported as text or by address.
  if (file === undefined || context._module?.type?.startsWith("asset") || isBinary(content))
    return [content, incoming];
  const source = content.toString().replace(/^\uFEFF/, "");

  // No answer is kept between files: the host's resolver records what each of them depends on.
  const resolver = new Resolver(libraryEntriesOf(context));
  const request = { project, resolver, file, source, compile: isMacroPath(file) };
  const mapDetail = context.sourceMap === false ? "none" : undefined;
  const stylesheets = context._compiler === undefined ? DATA_URLS : inlineRequests(file);
  const outcome = await transform({ ...request, mapDetail, stylesheets }, resolveIn(context));
  for (const dependency of outcome.watchFiles) context.addDependency(dependency);
  for (const folder of outcome.watchFolders) context.addContextDependency?.(folder);
  for (const missing of outcome.missingFiles) context.addMissingDependency?.(missing);
  if (mayUseMacros(source) && !isCacheable(context, outcome, [options, cfg]))
    context.cacheable?.(false);
  for (const warning of outcome.warnings) context.emitWarning(withoutStack(render(warning)));
  if (outcome.error) throw withoutStack(outcome.error.message);
  const expanded = outcome.output?.code ?? source;
  if (process.env.TURBOPACK && isMacroPath(file) && USE_SERVER.test(expanded))
    throw withoutStack(NO_SERVER_FUNCTIONS);

  const respelled = identOf(context)?.startsWith(PLUGIN_NAME)
    ? undefined
    : await respellImports(expanded, file, resolveIn(context));
  if ((respelled ?? outcome.output) === undefined) return [content, incoming];
  // These hosts take a file with neither imports nor exports for a script, which cannot await.
  const code = (respelled?.code ?? expanded) + (isMacroPath(file) ? "export {};\n" : "");
  if (context.sourceMap === false) return [code, undefined];
  const earliest: AnySourceMap | undefined =
    typeof incoming === "string" ? JSON.parse(incoming) : incoming;
  const map = [respelled?.map, outcome.output?.map, earliest]
    .filter((step) => step !== undefined)
    .reduce((later, earlier) => composeMaps(later, earlier));
  return [code, context._compiler ? map : forTurbopack(map, file)];
}

/** The plugin gives its loader one. */
function identOf({ loaders, loaderIndex = 0 }: LoaderContext): string | undefined {
  return loaders?.[loaderIndex].ident;
}

/** It drops a map that does not name its module, and the rule for `.tsm` adds `?.js` to that name. */
function forTurbopack(map: AnySourceMap, file: string): AnySourceMap {
  return { ...map, file: isMacroPath(file) ? `${file}?.js` : file };
}

/** The entries of anything but a library export nothing. */
function libraryEntriesOf({ _compiler, rootContext = "" }: LoaderContext): string[] {
  const { entry, output } = _compiler?.options ?? {};
  return output?.enabledLibraryTypes?.length ? entriesIn(entry, rootContext) : [];
}

/** Source in another encoding is no UTF-8 either, but has no zero byte. */
function isBinary(content: Content): boolean {
  return typeof content !== "string" && content.includes(0) && !isUtf8(content);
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
  if (identOf(context) === nameWith(settings)) return true;
  return !isRecord(context.query) && !outcome.mayReadCfg;
}

function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { hideStack: true, stack: "" });
}
