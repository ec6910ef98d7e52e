import type { RspackPluginInstance } from "@rspack/core";
import { createRspackPlugin } from "unplugin";
import type { Options } from "../project/config/options.ts";
import { forRequire } from "./shared/common-js.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";
import { loaderInstaller } from "./webpack/install.ts";

/** The Rspack plugin. */
export default function macroRules(options: Options = {}): RspackPluginInstance {
  const rspack = loaderInstaller(options);
  return createRspackPlugin(() => ({ name: PLUGIN_NAME, rspack }))();
}

const required = forRequire(macroRules);
export { required as "module.exports" };
