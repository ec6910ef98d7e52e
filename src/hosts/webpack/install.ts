// webpack and Rspack get the plain loader. unplugin's own would keep its cache when options change.

import { fileURLToPath } from "node:url";
import { type Options, isRecord, validateOptions } from "../../project/config/options.ts";
import { ownFile } from "../../project/own-files.ts";
import { withMacroExtensions } from "../../project/paths.ts";
import { SOURCE_ID } from "../shared/module-id.ts";
import { nameWith } from "../shared/plugin-name.ts";
import { type WebpackBuild, cfgOf } from "./cfg.ts";

interface WebpackCompiler {
  readonly options: WebpackBuild & {
    readonly cache?: unknown;
    readonly module: { readonly rules?: unknown[] };
    readonly resolve: { extensions?: string[] };
  };
}

const LOADER = fileURLToPath(ownFile("hosts/loader.js"));

export function loaderInstaller(options: Options): (compiler: WebpackCompiler) => void {
  validateOptions(options);
  return ({ options: { module, resolve, cache, mode = "production", target } }) => {
    const ident = nameWith([options, cfgOf({ mode, target })]);
    // Rspack does not look at the rules again for the imports of a module that it has cached.
    if (isRecord(cache) && cache.type === "persistent")
      cache.version = `${cache.version ?? ""}${ident}`;
    // The last rule's loader runs first.
    module.rules!.push({
      test: SOURCE_ID,
      enforce: "pre",
      use: [{ loader: LOADER, options, ident }],
    });
    resolve.extensions = withMacroExtensions(resolve.extensions ?? ["..."]);
  };
}
