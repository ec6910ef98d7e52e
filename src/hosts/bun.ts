import { type Options, validateOptions } from "../project/config/options.ts";
import { type BunPlugin, bunPlugin } from "./bun/plugin.ts";

/** The plugin for `Bun.build`. Put it before other plugins that load scripts. */
export default function macroRules(options: Options = {}): BunPlugin {
  return bunPlugin(validateOptions(options));
}
