// webpack and Rspack get the plain loader. unplugin's own would keep its cache when options change.

import { fileURLToPath } from "node:url";
import { type Options, validateOptions } from "../project/options.ts";
import { withMacroExtensions } from "../project/paths.ts";
import { SOURCE_ID } from "./module-id.ts";
import { nameWithOptions } from "./plugin-name.ts";

interface Compiler {
  readonly options: {
    readonly module: { readonly rules?: unknown[] };
    readonly resolve: { extensions?: string[] };
  };
}

const LOADER = fileURLToPath(new URL("loader.js", import.meta.url));

export function loaderInstaller(options: Options): (compiler: Compiler) => void {
  const ident = nameWithOptions(validateOptions(options));
  return ({ options: { module, resolve } }) => {
    // The last rule's loader runs first.
    module.rules!.push({
      test: SOURCE_ID,
      enforce: "pre",
      use: [{ loader: LOADER, options, ident }],
    });
    resolve.extensions = withMacroExtensions(resolve.extensions ?? ["..."]);
  };
}
