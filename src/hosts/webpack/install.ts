// webpack and Rspack get the plain loader. unplugin's own would keep its cache when options change.

import { fileURLToPath } from "node:url";
import { type Options, isRecord, validateOptions } from "../../project/config/options.ts";
import { ownFile } from "../../project/own-files.ts";
import { withMacroExtensions } from "../../project/paths.ts";
import { checkVersion } from "../../project/config/peer-versions.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { AlwaysBundled } from "../shared/always-bundled.ts";
import { withMacroAliases } from "../shared/emitted-names.ts";
import { EXPANDABLE_ID } from "../shared/module-id.ts";
import { PLUGIN_NAME, nameWith } from "../shared/plugin-name.ts";
import { type WebpackBuild, cfgOf } from "./cfg.ts";
import { sparingBundled } from "./externals.ts";

interface WebpackCompiler {
  readonly context: string;
  readonly webpack?: { readonly version?: string; readonly rspackVersion?: string };
  readonly hooks: { readonly compile: { tap(name: string, listener: () => void): void } };
  readonly options: WebpackBuild & {
    readonly cache?: unknown;
    externals?: unknown;
    readonly module: { readonly rules?: unknown[] };
    readonly resolve: ResolveOptions;
  };
}

interface ResolveOptions {
  alias?: unknown;
  extensions?: string[];
  extensionAlias?: Record<string, string | string[]>;
}

const LOADER = fileURLToPath(ownFile("hosts/loader.js"));

export function loaderInstaller(options: Options): (compiler: WebpackCompiler) => void {
  validateOptions(options);
  return (compiler) => {
    // webpack 4 does not tell its version.
    const { version = "4", rspackVersion } = compiler.webpack ?? {};
    if (rspackVersion === undefined) checkVersion("webpack", version, "webpack");
    else checkVersion("@rspack/core", rspackVersion, "rspack");
    addLoader(compiler, options);
    extendResolution(compiler.options.resolve);
    const bundled = new AlwaysBundled();
    compiler.hooks.compile.tap(PLUGIN_NAME, () => bundled.refresh());
    compiler.options.externals &&= sparingBundled(
      compiler.options.externals,
      bundled,
      compiler.context,
    );
  };
}

function addLoader(compiler: WebpackCompiler, options: Options): void {
  const { module, cache, mode = "production", target } = compiler.options;
  const ident = nameWith([options, cfgOf({ mode, target })]);
  // Rspack does not look at the rules again for the imports of a module that it has cached.
  if (isRecord(cache) && cache.type === "persistent")
    cache.version = `${cache.version ?? ""}${ident}`;
  // The last rule's loader runs first.
  module.rules?.push({
    test: EXPANDABLE_ID,
    enforce: "pre",
    use: [{ loader: LOADER, options, ident }],
  });
}

function extendResolution(resolve: ResolveOptions): void {
  resolve.extensions = withMacroExtensions(resolve.extensions ?? ["..."]);
  // The dots stand for webpack's default, which has `.ts` where webpack itself reads TypeScript.
  resolve.extensionAlias = withMacroAliases({ ".js": [".js", "..."], ...resolve.extensionAlias });
  resolve.alias = Array.isArray(resolve.alias)
    ? [...[...OWN_ENTRIES].map(([name, alias]) => ({ name, alias })), ...resolve.alias]
    : Object.assign(Object.fromEntries(OWN_ENTRIES), resolve.alias);
}
