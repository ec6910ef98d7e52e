// A tsconfig as data, for the commands that must work without TypeScript.

import { dirname, join, resolve } from "node:path";
import { parseTsconfig, type TsConfigJsonResolved } from "get-tsconfig";
import { ConfigError } from "../../project/config/options.ts";
import { statFile } from "../../project/paths.ts";

/** With all that it takes from those that it extends. */
export interface Tsconfig extends TsConfigJsonResolved {
  readonly contentMappers?: readonly { readonly package?: string }[];
}

/** @throws {ConfigError} if it extends one that is missing. */
export function readTsconfig(path: string): Tsconfig {
  try {
    return parseTsconfig(path);
  } catch (error) {
    throw new ConfigError(`it cannot be read (${(error as Error).message})`, path);
  }
}

/** `path` is a tsconfig, or its folder. */
export function tsconfigAt(path: string): string | undefined {
  return [path, join(path, "tsconfig.json")].find(statFile);
}

/** A solution only lists other projects. */
export function isSolution({ files, include }: Tsconfig): boolean {
  return (files ?? include) !== undefined && !files?.length && !include?.length;
}

/** The tsconfig and all that it refers to, each once. One that cannot be read refers to none. */
export function projectsOf(path: string): string[] {
  const paths = new Set([path]);
  for (const each of paths) {
    for (const reference of referencesOf(each)) {
      const found = tsconfigAt(resolve(dirname(each), reference.path));
      if (found !== undefined) paths.add(found);
    }
  }
  return [...paths];
}

function referencesOf(path: string): readonly { path: string }[] {
  try {
    return readTsconfig(path).references ?? [];
  } catch {
    return [];
  }
}
