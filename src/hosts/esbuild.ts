import { readFile } from "node:fs/promises";
import { basename, extname, resolve } from "node:path";
import type { Loader, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { mayUseMacros } from "../pipeline.ts";
import { isDebug } from "../project/config/default-cfg.ts";
import { type Options, validateOptions } from "../project/config/options.ts";
import { checkVersion } from "../project/config/peer-versions.ts";
import { Project } from "../project/project.ts";
import { type HostResolve, Resolver } from "../project/resolve/resolver.ts";
import type { AnySourceMap } from "../project/source-maps.ts";
import { isComponentPath, isSourcePath } from "../syntax/source.ts";
import { STYLESHEET_ID, Stylesheets } from "./assets/stylesheets.ts";
import { loadResultOf, messageOf, relocate } from "./esbuild/messages.ts";
import { addMacroExtensions, findByEmittedNames, keepBundled } from "./esbuild/resolve.ts";
import { LOADED_BY_ANOTHER } from "./shared/components.ts";
import { entriesIn } from "./shared/entries.ts";
import { EXPANDABLE_ID, expandableFileOf, SOURCE_ID } from "./shared/module-id.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";
import { transform } from "./shared/transform.ts";

const SCRIPT_LOADERS: readonly Loader[] = ["js", "jsx", "ts", "tsx", "default"];
const STDIN_ENTRY = "macro-rules:stdin";

/** Expands a file. It gives nothing for one that stays as it is, so that other plugins get a turn. */
type Load = (file: string, source: string) => Promise<OnLoadResult | undefined>;

/** The esbuild plugin. Put it before other plugins that load scripts: only the first is asked. */
export default function macroRules(options: Options = {}): Plugin {
  validateOptions(options);
  // unplugin's own transform would lose the user's loaders, import attributes and `stdin`.
  const stylesheets = new Stylesheets();
  const esbuild = {
    setup: (build: PluginBuild) => setUp(build, options, stylesheets),
    onResolveFilter: STYLESHEET_ID,
    onLoadFilter: STYLESHEET_ID,
  };
  return createEsbuildPlugin(() => ({ name: PLUGIN_NAME, ...stylesheets.hooks, esbuild }))();
}

function setUp(build: PluginBuild, options: Options, stylesheets: Stylesheets): void {
  checkVersion("esbuild", build.esbuild.version, "esbuild");
  const settings = build.initialOptions;
  const loaders: Record<string, Loader> = { ".tsm": "ts", ".tsmx": "tsx", ...settings.loader };
  settings.loader = loaders;
  addMacroExtensions(build);

  const directory = settings.absWorkingDir ?? process.cwd();
  // esbuild itself takes `minify` to mean production.
  const cfg = { debug: isDebug(settings.define, settings.minify ? "production" : undefined) };
  const load = createLoad(
    build,
    directory,
    Project.for(options, { directory, cfg }),
    settings.bundle ? stylesheets : undefined,
  );
  redirectStdin(build, directory, load);
  keepBundled(build);
  findByEmittedNames(build);
  build.onLoad(
    { filter: EXPANDABLE_ID, namespace: "file" },
    async ({ path, suffix, with: attributes }) => {
      const isScript =
        attributes.type === undefined && SCRIPT_LOADERS.includes(loaderFor(path, loaders));
      if (!isScript || expandableFileOf(path + suffix.replace(/#.*/, "")) === undefined)
        return undefined;
      // Another plugin may have made the path up. If not, esbuild reports it.
      const source = await readFile(path, "utf8").catch(() => undefined);
      return source === undefined ? undefined : load(path, source);
    },
  );
}

function createLoad(
  build: PluginBuild,
  directory: string,
  project: Project,
  stylesheets?: Stylesheets,
): Load {
  let resolver = new Resolver();
  const warnings: PartialMessage[] = [];
  const maps = new Map<string, AnySourceMap>();
  build.onStart(
    () => void (resolver = new Resolver(entriesIn(build.initialOptions.entryPoints, directory))),
  );
  build.onEnd((result) => {
    for (const message of [...result.errors, ...result.warnings]) {
      if (message.pluginName !== PLUGIN_NAME) relocate(message, directory, maps);
    }
    maps.clear();
    // Any answer to `onLoad` hides the file from other plugins, even one that holds only warnings.
    return { warnings: warnings.splice(0) };
  });

  const host: HostResolve = async (specifier, importer) => {
    const { path, namespace } = await build.resolve(specifier, {
      importer,
      namespace: "file",
      resolveDir: resolve(importer, ".."),
      kind: "import-statement",
    });
    return namespace === "file" ? path : undefined;
  };

  return async (file, source) => {
    const exclusion = isComponentPath(file) ? LOADED_BY_ANOTHER : undefined;
    const request = { project, resolver, file, source, compile: false, exclusion, stylesheets };
    const outcome = await transform(request, host);
    const result = loadResultOf(outcome, build);
    if (outcome.output) maps.set(file, outcome.output.map);
    if (result === undefined) warnings.push(...outcome.warnings.map(messageOf));
    return result;
  };
}

/** esbuild shows `stdin` to no plugin, so one that may use macros is made an entry point. */
function redirectStdin(build: PluginBuild, directory: string, load: Load): void {
  const settings = build.initialOptions;
  if (settings.stdin === undefined) return;
  const { contents, loader = "js", resolveDir = "", sourcefile = "stdin" } = settings.stdin;
  const source = Buffer.from(contents).toString();
  if (!SCRIPT_LOADERS.includes(loader) || !mayUseMacros(source)) return;

  const named = resolve(directory, resolveDir, sourcefile);
  const fits = isSourcePath(named) && (loader === "default" || extname(named).includes(loader));
  const path = fits ? named : `${named}.${loader === "default" ? "js" : loader}`;
  const { entryPoints = [] } = settings;
  settings.entryPoints = Array.isArray(entryPoints)
    ? [...entryPoints, { in: STDIN_ENTRY, out: "stdin" }]
    : { ...entryPoints, stdin: STDIN_ENTRY };
  delete settings.stdin;

  // The suffix tells it from a file of the same name.
  const suffix = "?stdin";
  build.onResolve({ filter: new RegExp(`^${STDIN_ENTRY}$`) }, () => ({ path, suffix }));
  build.onLoad({ filter: SOURCE_ID, namespace: "file" }, async (args) =>
    args.path === path && args.suffix === suffix
      ? { contents: source, ...(await load(path, source)), loader }
      : undefined,
  );
}

/** As in esbuild, the longest extension that has a loader decides. */
function loaderFor(path: string, loaders: Record<string, Loader>): Loader {
  const parts = basename(path).split(".");
  const extensions = parts.map((_, index) => `.${parts.slice(index + 1).join(".")}`);
  return extensions.map((extension) => loaders[extension]).find(Boolean) ?? "default";
}
