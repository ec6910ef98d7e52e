// Hosts know nothing of the "macros" condition, and must not: they bundle the built file. So they
// resolve an import to the built JavaScript, and we map that back to the package's `macros` export.

import { dirname, join } from "node:path";
import { type Manifest, findManifest } from "../config/manifest.ts";
import { isRecord } from "../config/options.ts";
import { matchStar, pathFrom } from "../paths.ts";

export interface ShippedSource {
  readonly file: string;
  readonly manifest: Manifest;
}

/** The source that its package ships for the built `file`, which `specifier` led to. */
export function findShippedSource(file: string, specifier: string): ShippedSource | undefined {
  const manifest = findPackage(dirname(file));
  if (manifest === undefined) return undefined;
  const { name } = manifest.fields;
  const built = `./${pathFrom(manifest.folder, file)}`;
  const entries = entriesOf(manifest);
  // Two subpaths may share a built file.
  const named = entries[`.${specifier.slice(String(name).length)}`] ?? entries[specifier];

  for (const entry of [named, ...Object.values(entries)]) {
    const source = sourceIn(entry, built);
    if (source !== undefined) return { file: join(manifest.folder, source), manifest };
  }
  return undefined;
}

/** The other way: the built files that `manifest` offers beside `source`, if it ships that for its macros. */
export function findBuiltFiles(source: string, manifest: Manifest): string[] {
  if (!manifest.text.includes('"macros"')) return [];
  const shipped = `./${pathFrom(manifest.folder, source)}`;
  const builtIn = (target: unknown): string[] => {
    if (typeof target !== "object" || target === null) return [];
    const [pattern] = pathsIn((target as { macros?: unknown }).macros);
    const star = pattern === undefined ? undefined : matchStar(pattern, shipped);
    if (star === undefined) return Object.values(target).flatMap(builtIn);
    return pathsIn(target).map((path) => path.replaceAll("*", () => star));
  };
  const paths = Object.values(entriesOf(manifest)).flatMap(builtIn);
  return paths
    .filter((path) => path !== shipped && !/\.d\.[cm]?ts$/.test(path))
    .map((path) => join(manifest.folder, path));
}

function entriesOf({ fields: { exports, imports } }: Manifest): Record<string, unknown> {
  return { ...subpathsOf(exports), ...(isRecord(imports) && imports) };
}

/** The package around `folder`, if it can have the condition. */
function findPackage(folder: string): Manifest | undefined {
  const manifest = findManifest(folder);
  if (manifest === undefined || manifest.text.includes('"macros"')) return manifest;
  // A folder of built files often has a nameless `package.json`, only to give their `type`.
  const above = dirname(manifest.folder);
  const isPackage = manifest.text.includes('"name"') || above === manifest.folder;
  return isPackage ? undefined : findPackage(above);
}

function subpathsOf(exports: unknown): Record<string, unknown> {
  const hasSubpaths = isRecord(exports) && Object.keys(exports)[0]?.startsWith(".");
  return hasSubpaths ? exports : { ".": exports };
}

/** The target of the innermost "macros" condition that has `built` among its alternatives. */
function sourceIn(target: unknown, built: string): string | undefined {
  if (typeof target !== "object" || target === null) return undefined;
  for (const branch of Object.values(target)) {
    const source = sourceIn(branch, built);
    if (source !== undefined) return source;
  }
  const [source] = pathsIn((target as { macros?: unknown }).macros);
  if (!source?.startsWith("./")) return undefined;
  for (const pattern of pathsIn(target)) {
    const star = matchStar(pattern, built);
    if (star !== undefined) return source.replaceAll("*", () => star);
  }
  return undefined;
}

function pathsIn(target: unknown): string[] {
  if (typeof target === "string") return [target];
  return typeof target === "object" ? Object.values(target ?? {}).flatMap(pathsIn) : [];
}
