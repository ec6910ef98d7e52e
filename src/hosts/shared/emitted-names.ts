// TypeScript has an import name the file that it would emit: `./x.js` for `x.ts`. Hosts know that of
// the usual extensions only, so each is taught that it may mean `x.tsm` too.

import { extname } from "node:path";
import { MACRO_EXTENSIONS } from "../../project/paths.ts";

export const EMITTED_NAME = /\.jsx?$/;

const MACRO_ALIASES: Readonly<Record<string, readonly string[] | undefined>> = {
  ".js": MACRO_EXTENSIONS,
  ".jsx": [".tsmx"],
};

/** For an import that the host did not find: asks it for the `.tsm` and `.tsmx` of that name. */
export async function findAsMacroFile<Found>(
  specifier: string,
  find: (specifier: string) => Promise<Found | null | undefined>,
): Promise<Found | undefined> {
  for (const extension of MACRO_ALIASES[extname(specifier)] ?? []) {
    const found = await find(specifier.replace(EMITTED_NAME, extension));
    if (found) return found;
  }
  return undefined;
}

/** A host's `extensionAlias`, with ours after its own. */
export function withMacroAliases(
  aliases: Readonly<Record<string, string | readonly string[]>> = {},
): Record<string, string[]> {
  const all = { ".js": ".js", ".jsx": ".jsx", ...aliases };
  return Object.fromEntries(
    Object.entries(all).map(([emitted, own]) => [
      emitted,
      [...new Set([own, MACRO_ALIASES[emitted] ?? []].flat())],
    ]),
  );
}
