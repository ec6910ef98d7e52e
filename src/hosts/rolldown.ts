import { resolve } from "node:path";
import type { Plugin } from "rolldown";
import { createRolldownPlugin } from "unplugin";
import { type Options, validateOptions } from "../project/config/options.ts";
import { Project } from "../project/project.ts";
import { isDebug } from "../project/config/default-cfg.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";
import { rolldownHooks } from "./rollup/rolldown-hooks.ts";
import { resolveIn } from "./rollup/hooks.ts";

/** The Rolldown plugin. */
export default function macroRules(options: Options = {}): Plugin {
  validateOptions(options);
  const rolldown = rolldownHooks({
    projectFor: ({ cwd = "", transform }) =>
      Project.for(options, { directory: resolve(cwd), cfg: { debug: isDebug(transform?.define) } }),
    resolveWith: resolveIn,
  });
  return createRolldownPlugin(() => ({ name: PLUGIN_NAME, rolldown }))() as Plugin;
}
