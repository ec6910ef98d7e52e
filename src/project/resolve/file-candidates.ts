// Which files a path in an import may mean. Asking the disk each time takes a few microseconds,
// which is no more than it would take to check that a cached answer still holds.

import { realpathSync } from "node:fs";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { MACRO_EXTENSIONS, statFile } from "../paths.ts";

/** Those that an import may omit. As in the bundlers, `.tsm` and `.tsmx` come after the usual. */
export const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ...MACRO_EXTENSIONS];

/** TypeScript has an import name the file that it would emit. */
export const EXTENSION_ALIASES: Record<string, string[]> = {
  ".js": [".js", ".ts", ".tsx", ".jsx", ...MACRO_EXTENSIONS],
  ".jsx": [".jsx", ".tsx", ".tsmx"],
  ".mjs": [".mjs", ".mts"],
  ".cjs": [".cjs", ".cts"],
};

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The files that `path` may mean, best first, but for those in a folder of that name. */
export function candidatesFor(path: string): string[] {
  const extension = extname(path);
  const aliases = EXTENSION_ALIASES[extension];
  if (aliases) return aliases.map((alias) => path.slice(0, -extension.length) + alias);
  if (EXTENSIONS.includes(extension)) return [path];
  return [path, ...EXTENSIONS.map((omitted) => path + omitted)];
}

/** The real path of the best candidate that exists. */
export function findFile(path: string): string | undefined {
  const file = candidatesFor(path).find((candidate) => statFile(candidate) !== undefined);
  return file && realpathSync.native(file);
}

/** The best candidate among files that are given by their absolute paths. */
export function findInMemory(
  files: object,
  specifier: string,
  importer: string,
): string | undefined {
  if (!isRelative(specifier) && !isAbsolute(specifier)) return undefined;
  const path = resolve(dirname(importer), specifier);
  return [path, join(path, "index")]
    .flatMap(candidatesFor)
    .find((file) => Object.hasOwn(files, file));
}

/** What is left of a file's path in the shortest import of it. Files that share it are rivals. */
export function stemOf(file: string): string {
  return file.replace(/(?:[\\/]index)?\.\w+$/, "");
}
