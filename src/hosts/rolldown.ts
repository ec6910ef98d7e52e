import { resolve } from "node:path";
import type { Plugin } from "rolldown";
import { createRolldownPlugin } from "unplugin";
import { isDebug } from "../project/config/default-cfg.ts";
import { type Options, validateOptions } from "../project/config/options.ts";
import { Project } from "../project/project.ts";
import { Stylesheets, STYLESHEETS_PLUGIN } from "./assets/stylesheets.ts";
import { resolveIn } from "./rollup/hooks.ts";
import { rolldownHooks } from "./rollup/rolldown-hooks.ts";
import { PLUGIN_NAME } from "./shared/plugin-name.ts";

const DECLARATIONS_UNEXPANDED =
  "tsdown and rolldown-plugin-dts make declarations from the unexpanded files, so those for macros come " +
  "out missing or wrong. Set `dts: false`, and run `macro-rules check --declarationDir dist` afterwards.";

/** The Rolldown plugin. */
export default function macroRules(options: Options = {}): Plugin {
  validateOptions(options);
  const stylesheets = new Stylesheets();
  const styles = createRolldownPlugin(() => ({ name: STYLESHEETS_PLUGIN, ...stylesheets.hooks }));
  const rolldown = rolldownHooks({
    stylesheets,
    plugins: [styles() as Plugin],
    projectFor: ({ cwd = "", transform }) =>
      Project.for(options, { directory: resolve(cwd), cfg: { debug: isDebug(transform?.define) } }),
    resolveWith: resolveIn,
  });
  rolldown.renderStart = function (_output, { plugins }) {
    if (
      plugins.some((plugin) => "name" in plugin && plugin.name === "rolldown-plugin-dts:generate")
    )
      this.warn(DECLARATIONS_UNEXPANDED);
  };
  return createRolldownPlugin(() => ({ name: PLUGIN_NAME, rolldown }))() as Plugin;
}
