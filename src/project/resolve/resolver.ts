import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { ResolverFactory, TsconfigResult } from "oxc-resolver";
import { getOrInsert } from "../../syntax/maps.ts";
import { ConfigError } from "../config/options.ts";
import { oxcResolver } from "../lazy-imports.ts";
import { statFile } from "../paths.ts";
import {
  candidatesFor,
  EXTENSION_ALIASES,
  EXTENSIONS,
  findFile,
  isRelative,
} from "./file-candidates.ts";
import { findShippedSource } from "./macros-condition.ts";
import { OWN_ENTRIES } from "./own-entries.ts";
import { PublicFiles } from "./public-files.ts";

/** Asks a bundler for the absolute path that an import leads to. */
export type HostResolve = (specifier: string, importer: string) => Promise<string | undefined>;

export interface Resolution {
  /** The file that the import leads to. For a built package, that is the source of its macros. */
  readonly file?: string | undefined;
  /** The `package.json` and `tsconfig.json` files that had a say. */
  readonly configFiles?: readonly string[];
  /** Set if the import leads nowhere. It lists the paths, if known, that would mend that. */
  readonly missingFiles?: readonly string[];
}

const MACRO_CONDITIONS = ["macros", "node", "import"];

/** One for each set of conditions, with the resolver whose view of the disk it has cached. */
const natives = new Map<string, { native: ResolverFactory; user: Resolver }>();

/**
 * Finds the files behind imports, and remembers what it found. So one serves a single build or call
 * of the API, and is replaced whenever files may have changed.
 */
export class Resolver {
  readonly publicFiles: PublicFiles;
  readonly #known = new Map<string, Resolution | Promise<Resolution>>();
  /** By folder, since it is asked for every `.tsm` file. */
  readonly #nearestTsconfigs = new Map<string, string | null>();

  /** `entries` are the absolute paths of the build's entries, if their exports are kept. */
  constructor(entries: readonly string[] = []) {
    this.publicFiles = new PublicFiles(entries, this);
  }

  /** Where the macros of an import are, by Node's and TypeScript's rules. */
  resolve(specifier: string, importer: string): Resolution {
    return isBuiltin(specifier) ? {} : this.#complete(specifier, importer, undefined);
  }

  /** The same, but the host is asked first. */
  resolveThrough(
    host: HostResolve,
    specifier: string,
    importer: string,
  ): Resolution | Promise<Resolution> {
    if (specifier.startsWith("node:")) return {};
    if (OWN_ENTRIES.has(specifier)) return this.#ownEntry(specifier, importer);
    // Asking takes a host longer than expanding a file takes. An alias may differ between the files of a folder.
    const key = `${isRelative(specifier) ? dirname(importer) : importer}\0${specifier}`;
    let resolution = this.#known.get(key);
    if (resolution === undefined) {
      resolution = host(specifier, importer)
        // An import that the host refuses is the host's to report, if it is still there by then.
        .catch(() => undefined)
        .then((answer) => {
          // No watcher reports that a package was installed, so a failure is not kept.
          this.#known.delete(key);
          const found = this.#complete(specifier, importer, answer);
          if (found.missingFiles === undefined) this.#known.set(key, found);
          return found;
        });
      this.#known.set(key, resolution);
    }
    return resolution;
  }

  /** The real path of the file that an import leads to under these conditions of `exports`. */
  findModule(specifier: string, importer: string, conditions: string[]): string | undefined {
    if (OWN_ENTRIES.has(specifier)) return OWN_ENTRIES.get(specifier);
    const isPath = isRelative(specifier) || isAbsolute(specifier);
    const file = isPath && !/\/$|^\.+$/.test(specifier) && findFile(pathOf(specifier, importer));
    if (file) return file;
    const native = this.#native(conditions);
    const from = asTypeScript(importer);
    const { path } = native.resolveFileSync(from, specifier);
    if (path !== undefined || !from.includes("#")) return path;
    return native.resolveFileSync(escapeHash(from), specifier).path;
  }

  findTsconfig(file: string, conditions = MACRO_CONDITIONS): TsconfigResult | null {
    const folder = dirname(file);
    const nearest = getOrInsert(this.#nearestTsconfigs, folder, () => nearestTsconfig(folder));
    // That spares loading the native library.
    if (nearest === null) return null;
    const native = this.#native(conditions);
    try {
      return native.findTsconfigSync(escapeHash(asTypeScript(file)));
    } catch (error) {
      const message = `the tsconfig of ${file} cannot be read: ${(error as Error).message}`;
      throw new ConfigError(message, nearest);
    }
  }

  /** No host is asked for these, and they do not change. */
  #ownEntry(specifier: string, importer: string): Resolution | Promise<Resolution> {
    const resolution = this.#known.get(specifier) ?? this.resolve(specifier, importer);
    this.#known.set(specifier, resolution);
    return resolution;
  }

  #complete(specifier: string, importer: string, answer: string | undefined): Resolution {
    const fromHost = answer !== undefined && isAbsolute(answer) && statFile(answer) !== undefined;
    if (!fromHost && isBuiltin(specifier)) return {};
    const file = fromHost
      ? resolve(answer)
      : this.findModule(specifier, importer, MACRO_CONDITIONS);

    if (isRelative(specifier)) {
      if (file !== undefined) return { file };
      const path = pathOf(specifier, importer);
      return { missingFiles: [...candidatesFor(path), ...candidatesFor(join(path, "index"))] };
    }
    const configFiles =
      fromHost || OWN_ENTRIES.has(specifier)
        ? []
        : (this.findTsconfig(importer)?.tsconfigFilePaths ?? []);
    if (file === undefined) return { configFiles, missingFiles: [] };
    const shipped = findShippedSource(file, specifier);
    if (shipped === undefined) return { file, configFiles };
    return { file: shipped.file, configFiles: [...configFiles, shipped.manifest.file] };
  }

  #native(conditions: string[]): ResolverFactory {
    const key = conditions.join();
    const entry = natives.get(key) ?? { native: createNative(conditions), user: this };
    // It caches hits and misses for good.
    if (entry.user !== this) entry.native.clearCache();
    entry.user = this;
    natives.set(key, entry);
    return entry.native;
  }
}

/** As it is on disk now. Conditions of its own keep it from emptying the cache of a build's resolver. */
export function findTsconfigAnew(file: string): TsconfigResult | null {
  return new Resolver().findTsconfig(file, ["node"]);
}

function createNative(conditionNames: string[]): ResolverFactory {
  return new (oxcResolver().ResolverFactory)({
    tsconfig: "auto",
    conditionNames,
    extensions: [...EXTENSIONS, ".json"],
    extensionAlias: EXTENSION_ALIASES,
  });
}

function pathOf(specifier: string, importer: string): string {
  return resolve(dirname(importer), specifier);
}

/** A tsconfig that includes the `.ts` files of a folder governs its `.tsm` files too. */
export function asTypeScript(file: string): string {
  return file.replace(/\.tsm(x?)$/, ".ts$1");
}

/** oxc cuts a path off at `#` when it looks for the tsconfig, but not when it looks for packages. */
function escapeHash(path: string): string {
  return path.replaceAll("#", "\0#");
}

function nearestTsconfig(folder: string): string | null {
  const file = [join(folder, "tsconfig.json"), join(folder, "jsconfig.json")].find(statFile);
  return file ?? (folder === dirname(folder) ? null : nearestTsconfig(dirname(folder)));
}
