// Before Vite 8, esbuild scans for dependencies and pre-bundles them.

import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { mayUseMacros } from "../../pipeline.ts";
import { type HostResolve, Resolver } from "../../project/resolve/resolver.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { loadResultOf } from "../esbuild/messages.ts";
import { addMacroExtensions, findByEmittedNames } from "../esbuild/resolve.ts";
import { transformIn } from "../rollup/hooks.ts";
import { SOURCE_ID } from "../shared/module-id.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";
import { scannedScript } from "./components.ts";
import type { PreBundle } from "./pre-bundle.ts";

/** Both parameters are asked late, since Vite wants the plugin before its config is resolved. */
export function esbuildOptimizerPlugin(preBundle: () => PreBundle, host: HostResolve): Plugin {
  return {
    name: PLUGIN_NAME,
    setup(build) {
      const context = {
        project: preBundle().project,
        stylesheets: preBundle(),
        resolver: new Resolver(),
      };
      const isScan = build.initialOptions.write === false;
      addMacroExtensions(build);
      if (!isScan) findByEmittedNames(build);

      build.onLoad({ filter: SOURCE_ID, namespace: "file" }, async ({ path }) => {
        const source = await readFile(path, "utf8");
        if (!isMacroPath(path) && !mayUseMacros(source)) return undefined;
        const outcome = await transformIn(context, host, source, path);
        preBundle().note(path, outcome);
        const result = loadResultOf(outcome, build);
        return result && isMacroPath(path) ? { ...result, loader: "js" } : result;
      });

      build.onLoad({ filter: /./, namespace: "script" }, async ({ path }) => {
        const contents = await scannedScript(path, context.project, host);
        return contents === null ? undefined : { contents, loader: "ts" };
      });

      build.onEnd(({ metafile }) => {
        if (isScan || metafile === undefined) return;
        const folder = build.initialOptions.absWorkingDir ?? "";
        preBundle().record(Object.keys(metafile.inputs).map((input) => resolve(folder, input)));
      });
    },
  };
}
