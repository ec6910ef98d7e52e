// Rollup, Rolldown and Vite leave an import external by their option, which they read before they ask
// any plugin, or because a plugin says so. Both give way for what is always bundled.

import { resolve } from "node:path";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { AlwaysBundled, BARE_SPECIFIER } from "../shared/always-bundled.ts";
import { fileOf } from "../shared/module-id.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";
import type { HookContext } from "./hooks.ts";

type IsExternal = (id: string, importer: string | undefined, isResolved: boolean) => unknown;

interface InputWithExternals {
  readonly external?: IsExternal | string | RegExp | readonly (string | RegExp)[] | undefined;
  readonly plugins?: unknown;
}

/** For the `options` hook, which is the only way to get ahead of the plugins that are listed first. */
export function sparingBundled<Input extends InputWithExternals>(input: Input): Input {
  const bundled = new AlwaysBundled();
  const bundledFileOf = (specifier: string, importer = ""): string | undefined =>
    bundled.fileOf(specifier, fileOf(importer) ?? resolve("index.js"));

  const plugin = {
    name: `${PLUGIN_NAME}:externals`,
    buildStart: () => bundled.refresh(),
    resolveId: {
      order: "pre",
      filter: { id: BARE_SPECIFIER },
      async handler(this: HookContext, specifier: string, importer?: string, options?: object) {
        const file = bundledFileOf(specifier, importer);
        if (file === undefined) return null;
        if (OWN_ENTRIES.has(specifier)) return { id: file, moduleSideEffects: false };
        // If the host finds a file, that one stands, so that its aliases and conditions count.
        const found = await this.resolve(specifier, importer, { ...options, skipSelf: true });
        return found === null || found.external ? file : found;
      },
    },
  };
  // Other plugins search this list, and expect it to be flat.
  const plugins = [plugin, input.plugins ?? []].flat();
  if (input.external === undefined) return { ...input, plugins };

  const isExternal = predicateOf(input.external);
  const external: IsExternal = (id, importer, isResolved) =>
    Boolean(isExternal(id, importer, isResolved)) && bundledFileOf(id, importer) === undefined;
  return { ...input, plugins, external };
}

function predicateOf(option: NonNullable<InputWithExternals["external"]>): IsExternal {
  if (typeof option === "function") return option;
  const patterns = [option].flat();
  return (id) =>
    patterns.some((each) => (typeof each === "string" ? each === id : id.search(each) >= 0));
}
