// What the modules of build-time code were made from.

import { basename, dirname, join } from "node:path";
import { findManifest } from "../../project/config/manifest.ts";
import { FileStamps } from "../../project/file-stamps.ts";
import { statFile } from "../../project/paths.ts";
import { candidatesFor, stemOf } from "../../project/resolve/file-candidates.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { getOrInsert } from "../../syntax/maps.ts";

const SCRIPT = /\?comptime-\d+$/;

/** The identifier of the module for a `comptime!` of `file`. Any other module has its path. */
export function scriptIn(file: string, job: number): string {
  return `${file}?comptime-${job}`;
}

export function fileOfModule(identifier: string): string {
  return identifier.replace(SCRIPT, "");
}

export class InputGraph {
  readonly stamps = new FileStamps();
  /** By a module's identifier. */
  readonly files = new Map<string, Set<string>>();
  /** By a file: those that would be imported in its place, were they there. */
  readonly rivals = new Map<string, readonly string[]>();

  note(identifier: string, files: readonly string[] = []): void {
    const known = getOrInsert(this.files, identifier, () => new Set());
    for (const file of files) {
      known.add(file);
      this.stamps.add(file);
    }
  }

  /** Notes a file of the project that `specifier` has led to, and what could make it lead elsewhere. */
  noteImport(identifier: string, specifier: string, file: string): void {
    this.note(identifier, [file, ...manifestOf(file), ...manifestOf(identifier)]);
    if (basename(specifier) === basename(file) || this.rivals.has(file)) return;
    const stem = stemOf(file);
    const paths = dirname(file) === stem ? [stem, join(stem, "index")] : [stem];
    const rivals = paths.flatMap(candidatesFor).filter((path) => path !== stem && !statFile(path));
    this.rivals.set(file, rivals);
    for (const rival of rivals) this.stamps.add(rival);
  }

  /** Notes the files whose change or arrival could mend an import that has led nowhere. */
  noteFailure(identifier: string, specifier: string, importer: string): void {
    const { missingFiles = [], configFiles = [] } = new Resolver().resolve(specifier, importer);
    this.note(identifier, [...missingFiles, ...configFiles, ...manifestOf(importer)]);
  }
}

/** It has the `imports` and `exports` of the file's package, and says whether the file is CommonJS. */
function manifestOf(file: string): string[] {
  return [findManifest(dirname(file))?.file ?? []].flat();
}

/** All that a module was made from, with what it imports. */
export function inputsIn(
  graphs: readonly InputGraph[],
  identifier: string,
): { readonly files: string[]; readonly rivals: string[] } {
  const reached = new Set([identifier]);
  for (const file of reached)
    for (const { files } of graphs) for (const input of files.get(file) ?? []) reached.add(input);
  const files = [...reached].filter((file) => !SCRIPT.test(file));
  return {
    files,
    rivals: graphs.flatMap(({ rivals }) => files.flatMap((file) => rivals.get(file) ?? [])),
  };
}
