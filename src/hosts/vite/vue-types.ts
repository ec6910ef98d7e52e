// For `defineProps<Props>()`, Vue's compiler reads the file of `Props` itself, past every transform.
// It is given a disk on which each file holds its expansion, and `a.tsm` is `a.ts` or `a.tsm.ts`.

import { readFileSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { ModuleNode, Plugin, ResolvedConfig } from "vite";
import type { Options } from "../../project/config/options.ts";
import { statFile } from "../../project/paths.ts";
import { Project } from "../../project/project.ts";
import { findFile } from "../../project/resolve/file-candidates.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";
import { transformSync } from "../shared/transform.ts";
import { hostSettingsOf } from "./cfg.ts";

/** The option `script.fs` of Vue's plugin. */
interface VueDisk {
  fileExists(path: string): boolean;
  readFile(path: string): string | undefined;
  realpath?(path: string): string;
}

const REAL_DISK: VueDisk = {
  fileExists: (path) => statFile(path) !== undefined,
  readFile: (path) => statFile(path) && readFileSync(path, "utf8"),
  realpath: (path) => (statFile(path) ? realpathSync.native(path) : path),
};

export function vueTypesPlugin(options: Options): Plugin {
  let vue: Plugin | undefined;
  /** By the path under which Vue has read a file: the files that its expansion, if any, was made from. */
  const inputs = new Map<string, ReadonlySet<string>>();

  function expandedDisk(disk: VueDisk, config: ResolvedConfig): VueDisk {
    const project = Project.for(options, hostSettingsOf(config, "client"));
    return {
      ...disk,
      fileExists: (path) => !isMacroPath(path) && disk.fileExists(fileShownAs(path)),
      readFile(path) {
        const file = fileShownAs(path);
        const source = disk.readFile(file);
        if (source === undefined || !isSourcePath(file)) return source;
        const request = { project, resolver: new Resolver(), file, source, compile: false };
        const { output, error, watchFiles } = transformSync(request);
        inputs.set(path, output || error || isMacroPath(file) ? watchFiles.add(file) : watchFiles);
        if (error) throw error;
        return output?.code ?? source;
      },
    };
  }

  return {
    name: `${PLUGIN_NAME}:vue-types`,

    configResolved(config) {
      vue = config.plugins.find(({ name }) => name === "vite:vue");
      if (vue?.api?.options === undefined) return;
      const { script } = vue.api.options;
      const fs = expandedDisk(script?.fs ?? REAL_DISK, config);
      vue.api.options = { ...vue.api.options, script: { ...script, fs } };
    },

    // Vue knows a file only by the path that it read, so it is told of a change under that path.
    async handleHotUpdate(context) {
      const update = vue?.handleHotUpdate;
      const isRead = [...inputs.values()].some((files) => files.has(resolve(context.file)));
      if (!isRead || typeof update !== "function") return undefined;
      const components: ModuleNode[] = [];
      // It keeps with each type the members of those that it extends, so every file is out of date.
      for (const file of inputs.keys())
        components.push(...((await update.call(this, { ...context, file, modules: [] })) ?? []));
      return components.length > 0 ? [...new Set([...context.modules, ...components])] : undefined;
    },
  };
}

function fileShownAs(path: string): string {
  const meant = /\.tsx?$/.test(path) && !statFile(path) && findFile(path.replace(/\.tsx?$/, ""));
  // Vue reads JSX only in a `.tsx` file.
  const fits = meant && meant.endsWith(path.endsWith("x") ? ".tsmx" : ".tsm");
  return fits ? meant : resolve(path);
}
