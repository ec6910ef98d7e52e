import { isAbsolute, posix, resolve, sep } from "node:path";
import { isComponentPath, isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { picomatch } from "../lazy-imports.ts";
import {
  isInNodeModules,
  leadsOut,
  pathFrom,
  pathThrough,
  realPath,
  withSlashes,
} from "../paths.ts";
import type { FilePattern } from "./options.ts";
import type { Settings } from "./settings.ts";

/** Tells by its absolute path whether a file is expanded. */
export type FileFilter = (file: string) => boolean;

export function createFileFilter({ root, include, exclude }: Settings): FileFilter {
  const included = include?.map((pattern) => matcher(pattern, root));
  const excluded = exclude.map((pattern) => matcher(pattern, root));
  const inRoot = root + sep;
  return (given) => {
    if (!isSourcePath(given) && !isComponentPath(given)) return false;
    const file = pathThrough(root, given);
    // The project itself may lie in `node_modules`, as when it is built on installation.
    const installed = isInNodeModules(file.startsWith(inRoot) ? file.slice(inRoot.length) : file);
    if (installed) return isMacroPath(file);
    const matches = (filter: FileFilter): boolean =>
      filter(file) || (file !== given && filter(given));
    return (included?.some(matches) ?? true) && !excluded.some(matches);
  };
}

function matcher(pattern: FilePattern, root: string): FileFilter {
  // Unlike `test`, `search` keeps no state in an expression with the `g` flag.
  if (typeof pattern !== "string") return (file) => withSlashes(file).search(pattern) >= 0;
  const glob = posix.normalize(withSlashes(pattern));
  // A folder's name stands for all that it holds.
  const matches = picomatch()([glob, posix.join(glob, "**")], { dot: true });
  const reachesOutsideRoot = isAbsolute(pattern) || glob.startsWith("**");
  const matchesPath: FileFilter = (file) => {
    const fromRoot = pathFrom(root, file);
    const outside = isAbsolute(pattern) || leadsOut(fromRoot);
    return matches(reachesOutsideRoot && outside ? withSlashes(file) : fromRoot);
  };
  // The folder that the glob names may be behind a link too, while hosts give real paths.
  const base = resolve(root, picomatch().scan(glob).base);
  const real = realPath(base);
  return (file) =>
    matchesPath(file) ||
    (real !== base &&
      (file + sep).startsWith(real + sep) &&
      matchesPath(base + file.slice(real.length)));
}
