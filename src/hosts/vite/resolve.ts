// How Vite is to find std's run-time helpers, `.tsm` packages and `./x.js` for `x.tsm`.

import { join } from "node:path";
import type { Plugin, ResolvedConfig } from "vite";
import type { ViteUserConfig } from "vitest/config";
import { withSlashes } from "../../project/paths.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { sparingBundled } from "../rollup/externals.ts";
import { AlwaysBundled } from "../shared/always-bundled.ts";
import { EMITTED_NAME, findAsMacroFile } from "../shared/emitted-names.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";

export function resolvePlugin(): Plugin {
  return {
    name: `${PLUGIN_NAME}:resolve`,

    // The dev server hands a package to Node before it asks any plugin, but never one with an alias.
    config({ test }: ViteUserConfig) {
      const entries = [...OWN_ENTRIES].map(([entry, file]) => [entry, withSlashes(file)]);
      const resolve = { alias: Object.fromEntries(entries) };
      // Vitest has a list of its own of what it hands to Node, which `inline` overrules.
      const { external, inline } = test?.server?.deps ?? {};
      if (external === undefined || inline === true) return { resolve };
      return { resolve, test: { server: { deps: { inline: [/\.tsmx?$/] } } } };
    },

    configResolved: dropBundledFromExternal,

    options: sparingBundled,

    resolveId: {
      order: "post",
      filter: { id: EMITTED_NAME },
      handler(specifier, importer, options) {
        return findAsMacroFile(specifier, (other) => this.resolve(other, importer, options));
      },
    },
  };
}

/** Vite itself spares a `.tsm` package, unless `ssr.external` names it. */
function dropBundledFromExternal({ root, environments }: ResolvedConfig): void {
  const bundled = new AlwaysBundled();
  const isLeft = (name: string): boolean => !bundled.fileOf(name, join(root, "index.js"));
  for (const { resolve } of Object.values(environments))
    if (resolve.external !== true) resolve.external = resolve.external.filter(isLeft);
}
