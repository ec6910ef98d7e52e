// Rolldown, and so Vite, applies a tsconfig only to the extensions that TypeScript knows. This gives
// the imports of a `.tsm` file the `paths` and `baseUrl` that a `.ts` file in its place has.

import { join } from "node:path";
import type { TsconfigCompilerOptions } from "oxc-resolver";
import type { PluginContext, ResolveIdExtraOptions, ResolvedId } from "rolldown";
import { matchStar } from "../../project/paths.ts";
import type { Resolver } from "../../project/resolve/resolver.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { fileOf } from "../shared/module-id.ts";

/** @param resolverFor Gives nothing if the host is set not to look for tsconfigs. */
export function tsconfigPathsHook(resolverFor: (context: PluginContext) => Resolver | undefined) {
  return {
    filter: { id: /^[^./]/ },
    async handler(
      this: PluginContext,
      specifier: string,
      importer: string | undefined,
      options: Partial<ResolveIdExtraOptions>,
    ): Promise<ResolvedId | null> {
      const file = fileOf(importer ?? "");
      if (file === undefined || !isMacroPath(file)) return null;
      const config = resolverFor(this)?.findTsconfig(file)?.tsconfig.compilerOptions ?? {};
      for (const target of targetsOf(specifier, config)) {
        const resolved = await this.resolve(target, importer, options);
        if (resolved !== null) return resolved;
      }
      return null;
    },
  };
}

/** As in TypeScript, the pattern with the longest prefix counts, and an exact one before all. */
function targetsOf(specifier: string, { paths = {}, baseUrl }: TsconfigCompilerOptions): string[] {
  const rank = (pattern: string): number => `${pattern}.*`.indexOf("*");
  const [pattern] = Object.keys(paths)
    .filter((key) => matchStar(key, specifier) !== undefined)
    .sort((a, b) => rank(b) - rank(a));
  if (pattern === undefined) return baseUrl === undefined ? [] : [join(baseUrl, specifier)];
  return paths[pattern].map((target) => target.replace("*", () => matchStar(pattern, specifier)!));
}
