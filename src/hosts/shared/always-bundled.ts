// What goes into a bundle even where the host leaves packages external: std's run-time helpers, so
// that `macro-rules` stays a dev dependency, and packages of `.tsm` files, which Node cannot run.

import { isBuiltin } from "node:module";
import { dirname, isAbsolute, resolve, sep } from "node:path";
import { findManifest } from "../../project/config/manifest.ts";
import { isInNodeModules } from "../../project/paths.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import { OWN_ENTRIES, isOwnRunTime } from "../../project/resolve/own-entries.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { isMacroPath } from "../../syntax/source.ts";

/** A specifier that is no path. In a syntax that Go and Rust read too. */
export const BARE_SPECIFIER = /^[^./]/;

export class AlwaysBundled {
  #resolver = new Resolver();
  /** The folders of the installed `.tsm` packages so far, whose other files must come along. */
  readonly #packages = new Set<string>();

  /** To be called when a build starts. */
  refresh(): void {
    this.#resolver = new Resolver();
  }

  /** The file that an import leads to, if it is one of these. */
  fileOf(specifier: string, importer: string): string | undefined {
    const own = OWN_ENTRIES.get(specifier);
    if (own !== undefined) return own;
    if (isBuiltin(specifier) || specifier.startsWith("\0")) return undefined;
    const isPath = isRelative(specifier) || isAbsolute(specifier);
    // A project may well name one of its own files as external.
    if (isPath && !this.#holds(resolve(dirname(importer), specifier))) return undefined;

    const file = this.#resolver.findModule(specifier, importer, ["import"]);
    if (file === undefined) return undefined;
    if (!isMacroPath(file)) return this.#holds(file) ? file : undefined;
    const folder = isInNodeModules(file) && findManifest(dirname(file))?.folder;
    if (folder && isInNodeModules(folder)) this.#packages.add(folder + sep);
    return file;
  }

  #holds(path: string): boolean {
    return (
      isOwnRunTime(path) ||
      [...this.#packages].some(
        (folder) => path.startsWith(folder) && !isInNodeModules(path.slice(folder.length)),
      )
    );
  }
}
