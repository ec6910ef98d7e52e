import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Plugin, TransformPluginContext } from "rollup";
import { createRollupPlugin } from "unplugin";
import { mayUseMacros } from "../pipeline.ts";
import { cacheKey } from "../project/config/cache-key.ts";
import { isDebug } from "../project/config/default-cfg.ts";
import type { Options } from "../project/config/options.ts";
import { checkVersion } from "../project/config/peer-versions.ts";
import { CLOCK_TICK_MS } from "../project/paths.ts";
import { Project } from "../project/project.ts";
import { Resolver } from "../project/resolve/resolver.ts";
import { isMacroPath } from "../syntax/source.ts";
import { Stylesheets, STYLESHEETS_PLUGIN } from "./assets/stylesheets.ts";
import { sparingBundled } from "./rollup/externals.ts";
import { deliver, resolveIn, transformHook, transformIn, watchIn } from "./rollup/hooks.ts";
import { JSON_MODULES } from "./rollup/json.ts";
import { ROLLUP_MAP_DETAIL, warnOfLostTemplates } from "./rollup/maps.ts";
import { entriesIn } from "./shared/entries.ts";
import { fileOf } from "./shared/module-id.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";

/** What a module in Rollup's cache was made from. A cache may outlive its watcher and its options. */
interface ModuleOrigin {
  readonly key: string;
  readonly variables: readonly string[];
  readonly madeAt: number;
  readonly watchFiles: readonly string[];
  readonly hasUnresolvedImport: boolean;
  /** Their contents are not in the cache. */
  readonly hasStylesheets: boolean;
}

const READS_FROM_DISK =
  "@rollup/plugin-typescript reads files from disk itself, so it never sees an expansion, and " +
  "silently compiles `tag![1]` to `tag[1]`. Use rollup-plugin-esbuild or @rollup/plugin-swc instead.";

/** The Rollup plugin. */
export default function macroRules(options: Options = {}): Plugin {
  const directory = process.cwd();
  const stylesheets = new Stylesheets();
  const styles = createRollupPlugin(() => ({ name: STYLESHEETS_PLUGIN, ...stylesheets.hooks }))();
  const newBuild = (entries: readonly string[] = []) => {
    const host = { directory, cfg: { debug: isDebug() } };
    return {
      host,
      project: Project.for(options, host),
      entries,
      resolver: new Resolver(entries),
      mapDetail: ROLLUP_MAP_DETAIL,
      stylesheets,
    } as const;
  };
  let build = newBuild();
  const keyFor = (variables: readonly string[]) =>
    cacheKey([options, build.host, build.entries], variables);
  const lastWatched = new Map<string, Set<string>>();

  const rollup: Partial<Plugin> = {
    options(input) {
      checkVersion("rollup", this.meta.rollupVersion, "rollup");
      const plugins = [styles, input.plugins ?? [], JSON_MODULES].flat();
      return sparingBundled({ ...input, plugins });
    },

    buildStart({ plugins, input }) {
      if (plugins.some(({ name }) => name === "typescript")) this.error(READS_FROM_DISK);
      build = newBuild(entriesIn(input, directory));
    },

    // Rollup has no list of extensions to add to, so what no other plugin finds is tried here.
    resolveId: {
      order: "post",
      handler(specifier, importer) {
        const path = importer === undefined ? resolve(specifier) : specifier;
        const from = importer === undefined ? path : fileOf(importer);
        if (from === undefined || specifier.startsWith("\0")) return null;
        const file = build.resolver.findModule(path, from, ["import"]);
        return file !== undefined && isMacroPath(file) ? file : null;
      },
    },

    transform: transformHook(async (context: TransformPluginContext, source, file) => {
      if (!isMacroPath(file) && !mayUseMacros(source)) return null;
      const madeAt = Date.now();
      const outcome = await transformIn(build, resolveIn(context), source, file);
      const { watchFiles, hasUnresolvedImport, variables } = outcome;
      // Rollup takes an alias whose file is gone for an external module, and would not see it return.
      if (hasUnresolvedImport) lastWatched.get(file)?.forEach((path) => watchFiles.add(path));
      lastWatched.set(file, watchFiles);
      watchIn(context, outcome);
      const provenance: ModuleOrigin = {
        key: keyFor(variables),
        variables,
        madeAt,
        watchFiles: [...watchFiles, ...outcome.watchFolders],
        hasStylesheets: outcome.stylesheets.size > 0,
        hasUnresolvedImport,
      };
      return { ...deliver(context, outcome, file), meta: { [PLUGIN_NAME]: provenance } };
    }),

    renderStart(output) {
      warnOfLostTemplates(this, build.project, output);
    },

    shouldTransformCachedModule({ meta }) {
      const provenance: ModuleOrigin | undefined = meta[PLUGIN_NAME];
      return (
        (provenance !== undefined && isStale(provenance, keyFor(provenance.variables))) || null
      );
    },
  };
  return createRollupPlugin(() => ({ name: PLUGIN_NAME, rollup }))() as Plugin;
}

function isStale(provenance: ModuleOrigin, key: string): boolean {
  const changed = (path: string): boolean =>
    (statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Infinity) >
    provenance.madeAt - CLOCK_TICK_MS;
  return (
    provenance.key !== key ||
    provenance.hasUnresolvedImport ||
    provenance.hasStylesheets ||
    // A new file in the same folder may have taken over an import.
    provenance.watchFiles.some((file) => changed(file) || changed(dirname(file)))
  );
}
