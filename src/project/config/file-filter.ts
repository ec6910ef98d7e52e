import { isAbsolute, posix, sep } from "node:path";
import { isComponentPath, isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { picomatch } from "../lazy-imports.ts";
import type { FilePattern } from "./options.ts";
import { isInNodeModules, pathFrom, withSlashes } from "../paths.ts";
import type { Settings } from "./settings.ts";

/** Tells by its absolute path whether a file is expanded. */
export type FileFilter = (file: string) => boolean;

export function createFileFilter({ root, include, exclude }: Settings): FileFilter {
  const included = include?.map((pattern) => matcher(pattern, root));
  const excluded = exclude.map((pattern) => matcher(pattern, root));
  const inRoot = root + sep;
  return (file) => {
    if (!isSourcePath(file) && !isComponentPath(file)) return false;
    // The project itself may lie in `node_modules`, as when it is built on installation.
    const installed = isInNodeModules(file.startsWith(inRoot) ? file.slice(inRoot.length) : file);
    if (installed) return isMacroPath(file);
    const matches = (filter: FileFilter): boolean => filter(file);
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
  return (file) => {
    const fromRoot = pathFrom(root, file);
    const outside = isAbsolute(pattern) || fromRoot.startsWith("../");
    return matches(reachesOutsideRoot && outside ? withSlashes(file) : fromRoot);
  };
}
