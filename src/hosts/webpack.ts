import type { WebpackPluginInstance } from "webpack";
import { createWebpackPlugin } from "unplugin";
import type { Options } from "../project/options.ts";
import { forRequire } from "./common-js.ts";
import { PLUGIN_NAME } from "./plugin-name.ts";
import { loaderInstaller } from "./webpack-like.ts";

/** The webpack plugin. */
export default function macroRules(options: Options = {}): WebpackPluginInstance {
  const webpack = loaderInstaller(options);
  return createWebpackPlugin(() => ({ name: PLUGIN_NAME, webpack }))();
}

const required = forRequire(macroRules);
export { required as "module.exports" };
