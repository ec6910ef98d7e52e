import { type Stats, realpathSync, statSync } from "node:fs";
import platform, { type PlatformPath, basename, dirname, join, sep } from "node:path";

export const MACRO_EXTENSIONS: readonly string[] = [".tsm", ".tsmx"];

/** A file's clock may tick this slowly, so a second write within this time need not show in it. */
export const CLOCK_TICK_MS = 2000;

const IF_THERE = { throwIfNoEntry: false };

/** The status of a file or folder, or `undefined` if `path` leads to none, for whatever reason. */
export function statPath(path: string): Stats | undefined {
  try {
    return statSync(path, IF_THERE);
  } catch {
    return undefined;
  }
}

/** Also for a file that is not there. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const folder = dirname(path);
    return folder === path ? path : join(realPath(folder), basename(path));
  }
}

/** The file's path by way of `folder`, which is a real path, if a host has come to it through a link. */
export function pathThrough(folder: string, file: string): string {
  if (file.startsWith(folder + sep)) return file;
  for (let above = file; above !== dirname(above); above = dirname(above))
    if (realPath(above) === folder) return folder + file.slice(above.length);
  return file;
}

export function statFile(path: string): Stats | undefined {
  const stats = statPath(path);
  return stats?.isFile() ? stats : undefined;
}

export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** With `/`. No relative path leads to another drive, so there it is absolute: `D:/lib/a.ts`. */
export function pathFrom(folder: string, file: string, system: PlatformPath = platform): string {
  const isInside =
    file.startsWith(folder) &&
    file[folder.length] === system.sep &&
    !file.includes(`${system.sep}.`);
  const path = isInside ? file.slice(folder.length + 1) : system.relative(folder, file);
  return path.replaceAll(system.sep, "/");
}

/** Whether a result of `pathFrom` leaves its folder. */
export function leadsOut(path: string, system: PlatformPath = platform): boolean {
  return path.startsWith("../") || system.isAbsolute(path);
}

/** What `importer` has to write to import `file`. */
export function specifierFor(
  file: string,
  importer: string,
  system: PlatformPath = platform,
): string {
  const path = pathFrom(system.dirname(importer), file, system);
  return leadsOut(path, system) ? path : `./${path}`;
}

export function isInNodeModules(path: string): boolean {
  return /(?:^|[\\/])node_modules[\\/]/.test(path);
}

/** A host's list of the extensions that an import may omit, with ours at its end. */
export function withMacroExtensions(extensions: readonly string[]): string[] {
  return [...new Set([...extensions, ...MACRO_EXTENSIONS])];
}

/** What the `*` of `pattern` stands for in `path`, if they match. */
export function matchStar(pattern: string, path: string): string | undefined {
  const parts = pattern.split("*");
  if (parts.length === 1) return pattern === path ? "" : undefined;
  const length = (path.length - parts.join("").length) / (parts.length - 1);
  const star = path.slice(parts[0].length, parts[0].length + length);
  return parts.join(star) === path ? star : undefined;
}
