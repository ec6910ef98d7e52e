import type { Plugin } from "rolldown";
import { createRolldownPlugin } from "unplugin";
import type { Options } from "../project/options.ts";
import { PLUGIN_NAME } from "./plugin-name.ts";
import { rolldownHooks } from "./rolldown-hooks.ts";

/** The Rolldown plugin. */
export default function macroRules(options: Options = {}): Plugin {
  const rolldown = rolldownHooks(options);
  return createRolldownPlugin(() => ({ name: PLUGIN_NAME, rolldown }))() as Plugin;
}
