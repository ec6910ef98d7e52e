// Answers the linker's questions from the disk.

import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { BuiltCode, ImportEdge, Layout, Respelled } from "../model/layout.ts";
import type { Source } from "../syntax/source.ts";
import type { Facts } from "./cache/facts.ts";
import { findManifest, type Manifest } from "./config/manifest.ts";
import { readFromDisk } from "./file-reader.ts";
import { isInNodeModules, specifierFor } from "./paths.ts";
import { isRelative } from "./resolve/file-candidates.ts";
import { findBuiltFiles } from "./resolve/macros-condition.ts";
import type { PublicFiles } from "./resolve/public-files.ts";

/** What the loader of one expansion knows. */
export interface LayoutSources {
  pathOf(specifier: string, importer: string): string | undefined;
  /** Makes the file a dependency of the result. */
  dependOn(path: string): void;
  readonly facts: Facts;
  readonly publicFiles: PublicFiles | undefined;
}

export class ProjectLayout implements Layout {
  readonly #sources: LayoutSources;
  /** By folder. */
  readonly #manifests = new Map<string, Manifest | undefined>();

  constructor(sources: LayoutSources) {
    this.#sources = sources;
  }

  respell({ specifier, importer }: ImportEdge, caller: Source): Respelled | null {
    const same = { specifier, entersPackage: false };
    if (importer.path === caller.path || isBuiltin(specifier)) return same;
    const file = this.#sources.pathOf(specifier, importer.path);
    const isOwnPackage = this.#manifestOf(importer.path) === this.#manifestOf(caller.path);
    if (!isRelative(specifier)) {
      if (file !== this.#sources.pathOf(specifier, caller.path)) return null;
      // A stylesheet or a virtual module is no file to us, but one package has one way to resolve it.
      return file !== undefined || isOwnPackage ? same : null;
    }
    // A host may have bundled an installed package ahead, and a path into it would load it again.
    if (!isOwnPackage && isInNodeModules(importer.path)) return null;
    // JavaScript may have to name the file in full, and a query is no part of the path.
    const isExact = file !== undefined && !caller.dialect.typescript && !specifier.includes("?");
    const path = isExact ? file : join(dirname(importer.path), specifier);
    return { specifier: specifierFor(path, caller.path), entersPackage: !isOwnPackage };
  }

  builtCodeOf({ specifier, importer }: ImportEdge): BuiltCode | null {
    const file = isRelative(specifier) ? undefined : this.#sources.pathOf(specifier, importer.path);
    const manifest = file === undefined ? undefined : this.#manifestOf(file);
    const built =
      file === undefined || manifest === undefined ? [] : findBuiltFiles(file, manifest);
    if (built.length === 0) return null;
    let externals: Set<string> | undefined;
    return {
      imports: (other) => isBuiltin(other) || (externals ??= this.#externalsOf(built)).has(other),
    };
  }

  isPublic({ path }: Source): boolean {
    const found = this.#sources.publicFiles?.find();
    for (const barrel of found?.barrels ?? []) this.#sources.dependOn(barrel);
    const isPublic = found?.files.has(path) ?? false;
    this.#sources.facts.note(["is-public", path], String(isPublic));
    return isPublic;
  }

  /** The packages that built files import. One that they `require` may be another build of it. */
  #externalsOf(built: readonly string[]): Set<string> {
    const externals = new Set<string>();
    const files = new Set(built);
    for (const file of files) {
      this.#sources.dependOn(file);
      const version = readFromDisk(file);
      this.#sources.facts.note(["file", file], version);
      for (const [, , specifier] of version.text?.matchAll(FROM) ?? []) {
        if (isRelative(specifier)) files.add(join(dirname(file), specifier));
        else externals.add(specifier);
      }
    }
    return externals;
  }

  #manifestOf(file: string): Manifest | undefined {
    const folder = dirname(file);
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, findManifest(folder));
    const manifest = this.#manifests.get(folder);
    this.#sources.facts.note(["manifest", folder], manifest?.identity);
    return manifest;
  }
}

const FROM = /\bfrom\s*(["'])([^"'\n]+)\1/g;
