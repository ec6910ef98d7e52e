// Two parts of Vite read a component's scripts from the disk, past every transform.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin, Rolldown } from "vite";
import { mayUseMacros } from "../../pipeline.ts";
import type { Project } from "../../project/project.ts";
import { type HostResolve, Resolver } from "../../project/resolve/resolver.ts";
import { isComponentPath } from "../../syntax/source.ts";
import { transformIn } from "../rollup/hooks.ts";
import type { RolldownHost } from "../rollup/rolldown-hooks.ts";
import { scriptsOf } from "../shared/component-scripts.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";
import type { Callers } from "./callers.ts";

const SCANNED_SCRIPT = /^(?:virtual-module:)?(.+\.(?:vue|svelte|astro))\?id=(\d+)$/;

/** Vue's plugin compares the new text with the old. Only this older hook can change what it reads. */
export function hotComponentsPlugin(callers: Callers): Plugin {
  return {
    name: `${PLUGIN_NAME}:components`,
    enforce: "pre",
    handleHotUpdate(context) {
      const { file, read } = context;
      if (isComponentPath(file)) context.read = async () => callers.preview(file, await read());
    },
  };
}

export function scannedScriptsPlugin(
  project: () => Project,
  resolveWith: RolldownHost["resolveWith"],
): Rolldown.Plugin {
  return {
    name: `${PLUGIN_NAME}:scripts`,
    transform: {
      order: "pre",
      filter: { id: SCANNED_SCRIPT },
      handler(script, id) {
        return mayUseMacros(script) ? scannedScript(id, project(), resolveWith(this)) : null;
      },
    },
  };
}

/**
 * The dependency scanner takes each script by itself, and wants no more of it than its imports.
 * Gives `null` for one that stays as it is.
 */
export async function scannedScript(
  id: string,
  project: Project,
  host: HostResolve,
): Promise<string | null> {
  const [, path, index] = SCANNED_SCRIPT.exec(id) ?? [];
  if (path === undefined) return null;
  const file = resolve(path);
  const build = { project, resolver: new Resolver() };
  const { output, error } = await transformIn(build, host, readFileSync(file, "utf8"), file);
  // The component's own transform reports an error.
  if (output === undefined) return error ? "" : null;
  const range = scriptsOf(output.code).at(Number(index));
  const code = range === undefined ? "" : output.code.slice(range.start, range.end);
  return code + bareImportsOf(code);
}

/** The compiler would drop an import that only the markup uses. */
function bareImportsOf(code: string): string {
  const imports = code.matchAll(/^\s*import\s(?!type\s)[^"';]*from\s*(["'][^"'\n]+["'])/gm);
  return [...imports].map(([, specifier]) => `\nimport ${specifier};`).join("");
}
