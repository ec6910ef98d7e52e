import { type Stats, statSync } from "node:fs";
import { relative, sep } from "node:path";

export const MACRO_EXTENSIONS: readonly string[] = [".tsm", ".tsmx"];

/** A file's clock may tick this slowly, so a second write within this time need not show in it. */
export const CLOCK_TICK_MS = 2000;

const IF_THERE = { throwIfNoEntry: false };

/** The file's status, or `undefined` if `path` leads to no file, for whatever reason. */
export function statFile(path: string): Stats | undefined {
  try {
    const stats = statSync(path, IF_THERE);
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

export function pathFrom(folder: string, file: string): string {
  const isInside =
    file.startsWith(folder) && file[folder.length] === sep && !file.includes(`${sep}.`);
  return withSlashes(isInside ? file.slice(folder.length + 1) : relative(folder, file));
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
