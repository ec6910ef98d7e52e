import type { WebpackPluginInstance } from "webpack";
import { createWebpackPlugin } from "unplugin";
import type { Options } from "../project/config/options.ts";
import { forRequire } from "./shared/common-js.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";
import { loaderInstaller } from "./webpack/install.ts";

/** The webpack plugin. */
export default function macroRules(options: Options = {}): WebpackPluginInstance {
  const webpack = loaderInstaller(options);
  return createWebpackPlugin(() => ({ name: PLUGIN_NAME, webpack }))();
}

const required = forRequire(macroRules);
export { required as "module.exports" };
