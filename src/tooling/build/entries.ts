import { dirname, join, relative, resolve } from "node:path";
import { findManifest } from "../../project/config/manifest.ts";
import { matchStar } from "../../project/paths.ts";
import type { OutputOptions } from "../check/compiler.ts";
import { commonFolder } from "../standalone/linker.ts";
import { emittedName } from "../standalone/specifiers.ts";
import { stringsIn } from "../view/source-resolver.ts";

/** The sources of the files that the package of a tsconfig offers to its users. */
export function entriesAmong(
  sources: readonly string[],
  tsconfig: string,
  { rootDir = commonFolder(sources), outDir = rootDir }: OutputOptions,
): string[] {
  const manifest = findManifest(dirname(tsconfig));
  if (manifest === undefined) return [];
  const { exports, main, module } = manifest.fields;
  const patterns = stringsIn([exports, main, module]).map((path) => resolve(manifest.folder, path));
  return sources.filter((source) => {
    const emitted = emittedName(join(outDir, relative(rootDir, source)));
    return patterns.some((pattern) => matchStar(pattern, emitted) !== undefined);
  });
}
