import { resolve, sep } from "node:path";
import type { Plugin, Rolldown } from "vite";
import { type Options, validateOptions } from "../project/config/options.ts";
import { checkVersion } from "../project/config/peer-versions.ts";
import { MACRO_EXTENSIONS, withMacroExtensions, withSlashes } from "../project/paths.ts";
import { Project } from "../project/project.ts";
import { type HostResolve, Resolver } from "../project/resolve/resolver.ts";
import { getOrInsert } from "../syntax/maps.ts";
import { ViteStylesheets } from "./assets/vite.ts";
import {
  deliver,
  type HookContext,
  type TransformHook,
  type TransformResult,
  resolveIn,
  splitTransformHook,
  transformHook,
  transformIn,
  watchIn,
} from "./rollup/hooks.ts";
import { isRollup, viteMapDetail, warnOfLostTemplates } from "./rollup/maps.ts";
import { tsconfigPathsHook } from "./rollup/tsconfig-paths.ts";
import { entriesIn } from "./shared/entries.ts";
import { fileOf } from "./shared/module-id.ts";
import type { Outcome } from "./shared/outcome.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";
import { Callers, type Change } from "./vite/callers.ts";
import { hostSettingsOf } from "./vite/cfg.ts";
import { ComponentMaps } from "./vite/component-maps.ts";
import { hotComponentsPlugin, scannedScriptsPlugin } from "./vite/components.ts";
import { esbuildOptimizerPlugin } from "./vite/esbuild-optimizer.ts";
import { fastRefreshPlugin } from "./vite/fast-refresh.ts";
import { PreBundle, preBundlingPlugin, restartWhenStale } from "./vite/pre-bundle.ts";
import { resolvePlugin } from "./vite/resolve.ts";
import { choosesByImports, connectVitest, idleImports, type VitestHooks } from "./vite/vitest.ts";
import { vueTypesPlugin } from "./vite/vue-types.ts";
import { watcherOf } from "./vite/watcher.ts";

const DEFAULT_EXTENSIONS = [".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"];

/** The Vite plugin, for builds, the dev server and Vitest. */
export default function macroRules(options: Options = {}): Plugin[] {
  const callers = new Callers();
  const maps = new ComponentMaps();
  const stylesheets = new ViteStylesheets();
  const { transform, ...hooks } = viteHooks(validateOptions(options), callers, maps, stylesheets);
  const { own, plain } = splitTransformHook(transform);
  return [
    // Every hook is Vite's own, so unplugin would add nothing but the time that it takes to load.
    { name: PLUGIN_NAME, enforce: "pre", ...hooks, transform: own },
    { name: PLUGIN_NAME, enforce: "pre", transform: plain },
    hotComponentsPlugin(callers),
    maps.plugin(),
    stylesheets.plugin(),
    resolvePlugin(),
    fastRefreshPlugin(),
    vueTypesPlugin(options),
  ];
}

function viteHooks(
  options: Options,
  callers: Callers,
  maps: ComponentMaps,
  stylesheets: ViteStylesheets,
): Omit<Plugin, "name" | "transform"> &
  VitestHooks & { transform: TransformHook<Rolldown.PluginContext, TransformResult> } {
  /** By environment, since each resolves in its own way. */
  const resolvers = new Map<string, Resolver>();
  const entries = new Map<string, readonly string[]>();
  const preBundles = new Map<string, PreBundle>();
  const projects = new WeakMap<object, Project>();
  /** Vite's resolver without its plugins. */
  let resolvePlainly: HostResolve;
  let cacheFolder: string;
  let showsImportsToVitest = false;

  /** Resolves as Vite does, but to a package's own file where Vite would pre-bundle or skip it. */
  function resolveWith(context: HookContext): HostResolve {
    return async (specifier, importer) => {
      const file = await resolveIn(context)(specifier, withSlashes(importer));
      const isSource = file !== undefined && !file.startsWith(cacheFolder);
      return isSource ? file : resolvePlainly(specifier, importer);
    };
  }

  function invalidate(change: Change): Set<string> {
    resolvers.clear();
    return callers.invalidate(change);
  }

  function resolverFor({ environment: { name } }: Rolldown.PluginContext): Resolver {
    if (!resolvers.has(name)) resolvers.set(name, new Resolver(entries.get(name)));
    return resolvers.get(name)!;
  }

  function projectOf({ environment }: Rolldown.PluginContext): Project {
    return getOrInsert(projects, environment, () =>
      Project.for(options, hostSettingsOf(environment.getTopLevelConfig(), environment.name)),
    );
  }

  function transform(
    context: Rolldown.PluginContext,
    source: string,
    file: string,
  ): Promise<Outcome> {
    const project = projectOf(context);
    const mapDetail = viteMapDetail(context, context.environment);
    const resolver = resolverFor(context);
    return transformIn(
      { project, resolver, mapDetail, stylesheets: stylesheets.of(context) },
      resolveWith(context),
      source,
      file,
    );
  }

  return {
    config(config) {
      // Vite adds these to the user's list, or else takes them in place of its own.
      const extensions = withMacroExtensions(config.resolve?.extensions ? [] : DEFAULT_EXTENSIONS);
      return { resolve: { extensions }, worker: { plugins: () => [macroRules(options)] } };
    },

    // The dependency scanner and optimizer run no ordinary plugin.
    configEnvironment(name) {
      const preBundle = () => preBundles.get(name)!;
      const extensions = [...MACRO_EXTENSIONS];
      // Vite 6 gives this hook no context.
      if (this?.meta?.rolldownVersion === undefined) {
        const plugin = esbuildOptimizerPlugin(preBundle, (...request) =>
          resolvePlainly(...request),
        );
        return { optimizeDeps: { extensions, esbuildOptions: { plugins: [plugin] } } };
      }
      const plugins = [
        preBundlingPlugin(preBundle, resolveWith),
        scannedScriptsPlugin(() => preBundle().project, resolveWith),
      ];
      return { optimizeDeps: { extensions, rolldownOptions: { plugins } } };
    },

    configResolved(config) {
      // Vite 6 does not tell its version, but it is the first to have environments.
      if (config.environments === undefined) checkVersion("vite", "5", "vite");
      const findId = config.createResolver();
      resolvePlainly = async (specifier, importer) =>
        fileOf((await findId(specifier, withSlashes(importer))) ?? "");
      cacheFolder = resolve(config.cacheDir) + sep;
      for (const [name, { optimizeDeps }] of Object.entries(config.environments)) {
        const project = Project.for(options, hostSettingsOf(config, name));
        const preBundle = new PreBundle(project, config, name);
        preBundles.set(name, preBundle);
        // It names no package, but is part of the hash by which Vite and browsers keep the bundle.
        optimizeDeps.exclude = [...(optimizeDeps.exclude ?? []), preBundle.name];
      }
    },

    configureServer(server) {
      callers.watch = watcherOf(server);
      restartWhenStale(server, [...preBundles.values()], callers.watch);
    },

    configureVitest(context) {
      callers.watch = watcherOf(context.vitest.vite);
      showsImportsToVitest = choosesByImports(context);
      connectVitest(context, invalidate);
    },

    buildStart({ input }) {
      const { name, mode, config } = this.environment;
      resolvers.clear();
      entries.set(name, mode === "build" ? entriesIn(input, config.root) : []);
    },

    resolveId: tsconfigPathsHook((context) =>
      context.environment.config.resolve.tsconfigPaths ? resolverFor(context) : undefined,
    ),

    transform: transformHook(async (context: Rolldown.PluginContext, source, file, id) => {
      const { environment } = context;
      const run = (text = source): Promise<Outcome> => transform(context, text, file);
      const serves = environment.mode === "dev" && !environment.config.isBundled;
      const outcome = await (serves
        ? callers.transform({ environment, id, file, transform: run })
        : run());
      if (!serves) watchIn(context, outcome);
      maps.note(file, outcome);
      const result = deliver(context, outcome, file);
      if (result && showsImportsToVitest)
        return { ...result, code: result.code + idleImports(outcome) };
      return result;
    }),

    renderStart(output) {
      if (isRollup(this)) warnOfLostTemplates(this, projectOf(this), output);
    },

    watchChange(file, { event }) {
      invalidate({ file: resolve(file), event });
    },

    async hotUpdate({ file, type, modules, read }) {
      const change = { file: resolve(file), event: type };
      const [own, others] = await Promise.all([
        type === "update"
          ? callers.restyledBy(change.file, read, modules, this.environment)
          : modules,
        callers.changedBy(change, this.environment),
      ]);
      return own !== modules || others.length > 0 ? [...new Set([...own, ...others])] : undefined;
    },
  };
}
