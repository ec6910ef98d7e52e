// The files whose exports are those of a build's entries: the entries, and all that they pass on with
// `export *`. An alias for a private helper in one of them would become part of a library's interface.

import { join } from "node:path";
import { readFromDisk } from "../file-reader.ts";
import { findFile } from "./file-candidates.ts";
import type { Resolver } from "./resolver.ts";

export interface PublicFileSet {
  readonly files: ReadonlySet<string>;
  /** Those of them that have an `export *`, and so decide which others are public. */
  readonly barrels: readonly string[];
}

/** A comment may fool it, but that only costs a file its aliases. Parsing a large barrel's files would cost more. */
const STAR_EXPORT = /\bexport\s*\*(?:\s*as\s*\S+)?\s*from\s*(["'])([^"'\n]+)\1/g;

/** Serves one build, like its resolver. The files are read only if one has private helpers. */
export class PublicFiles {
  readonly #entries: readonly string[];
  readonly #resolver: Resolver;
  #found: PublicFileSet | undefined;

  /** `entries` are absolute paths, as a bundler takes them: an extension may be missing. */
  constructor(entries: readonly string[], resolver: Resolver) {
    this.#entries = entries;
    this.#resolver = resolver;
  }

  find(): PublicFileSet {
    return (this.#found ??= this.#search());
  }

  #search(): PublicFileSet {
    const files = new Set(
      this.#entries.flatMap((entry) => findFile(entry) ?? findFile(join(entry, "index")) ?? []),
    );
    const barrels = new Set<string>();
    for (const file of files) {
      for (const [, , specifier] of readFromDisk(file).text?.matchAll(STAR_EXPORT) ?? []) {
        const other = this.#resolver.resolve(specifier, file).file;
        if (other !== undefined) files.add(other);
        barrels.add(file);
      }
    }
    return { files, barrels: [...barrels] };
  }
}
