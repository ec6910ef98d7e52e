// A package.json names built files, which are missing on a clean checkout and stale after an edit. As
// TypeScript does for a package's own `imports`, this goes back from `outDir` to the sources:
//
//   "imports": { "#db": "./dist/db.js" }  →  src/db.tsm

import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { findManifest, type Manifest } from "../../project/config/manifest.ts";
import { ConfigError, isRecord } from "../../project/config/options.ts";
import {
  isInNodeModules,
  leadsOut,
  MACRO_EXTENSIONS,
  matchStar,
  pathFrom,
  realPath,
  statFile,
} from "../../project/paths.ts";
import { findFile, isRelative } from "../../project/resolve/file-candidates.ts";
import { isOwnRunTime } from "../../project/resolve/own-entries.ts";
import { type Resolution, Resolver } from "../../project/resolve/resolver.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { readTsconfig } from "../rewrite/tsconfig.ts";

export const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/#]+/;

/** A folder of output, and a folder that it may mirror. */
type Mirror = readonly [output: string, sources: string];

export class SourceResolver extends Resolver {
  /** By the importer's folder. */
  readonly #manifests = new Map<string, Manifest | undefined>();
  /** By the package's folder. */
  readonly #mirrors = new Map<string, readonly Mirror[]>();

  override findModule(specifier: string, importer: string, conditions: string[]) {
    const folder = dirname(importer);
    const isPath = isRelative(specifier) || isAbsolute(specifier);
    const own = isPath
      ? undefined
      : getOrInsert(this.#manifests, folder, () => findManifest(folder));
    const isOwn =
      specifier.startsWith("#") || PACKAGE_NAME.exec(specifier)?.[0] === own?.fields.name;
    const source = own && isOwn ? this.#sourceIn(own, specifier) : undefined;
    const file = source ?? super.findModule(specifier, importer, conditions);
    return file && isPath ? (sourceBeside(file) ?? file) : file;
  }

  /** A derive may need a type of another package of the workspace, which is not built yet. */
  override resolve(specifier: string, importer: string): Resolution {
    const resolution = super.resolve(specifier, importer);
    if (resolution.missingFiles === undefined || isRelative(specifier)) return resolution;
    const name = PACKAGE_NAME.exec(specifier)?.[0];
    const folders = (name && createRequire(importer).resolve.paths(name)) || [];
    const installed = folders.map((it) => join(it, name!, "package.json")).find(statFile);
    const manifest = installed && findManifest(realPath(dirname(installed)));
    const file = manifest && this.#sourceIn(manifest, specifier);
    return file
      ? { file, configFiles: [...(resolution.configFiles ?? []), manifest.file] }
      : resolution;
  }

  #sourceIn(manifest: Manifest, specifier: string): string | undefined {
    const { folder } = manifest;
    if (isInNodeModules(manifest.file)) return undefined;
    for (const target of targetsOf(manifest, specifier)) {
      const built = resolve(folder, target).replace(/\.d\.([cm]?)ts$/, ".$1js");
      for (const [output, sources] of getOrInsert(this.#mirrors, folder, () => mirrorsIn(folder))) {
        const path = pathFrom(output, built);
        const source = leadsOut(path) ? undefined : findFile(join(sources, path));
        if (source !== undefined) return source;
      }
    }
    return undefined;
  }
}

/** Without an `outDir`, an earlier build has left `a.js` and `a.d.ts` beside `a.tsm`. */
export function sourceBeside(output: string): string | undefined {
  const stem = output.replace(/\.(?:jsx?|d\.ts)$/, "");
  if (stem === output || isInNodeModules(output) || isOwnRunTime(resolve(output))) return undefined;
  return [".ts", ".tsx", ...MACRO_EXTENSIONS].map((extension) => stem + extension).find(statFile);
}

/** Under any condition. */
function targetsOf({ fields }: Manifest, specifier: string): string[] {
  const { imports, exports = [fields.types, fields.main] } = fields;
  const hasSubpaths = isRecord(exports) && Object.keys(exports)[0]?.startsWith(".");
  const isImport = specifier.startsWith("#");
  const entries = isImport ? imports : hasSubpaths ? exports : { ".": exports };
  const subpath = isImport ? specifier : specifier.replace(PACKAGE_NAME, ".");
  const [best] = Object.entries(isRecord(entries) ? entries : {})
    .map(([key, targets]) => ({ star: matchStar(key, subpath), targets }))
    .filter(({ star }) => star !== undefined)
    .sort((a, b) => a.star!.length - b.star!.length);
  const targets = best === undefined ? [] : stringsIn(best.targets);
  // Which of several files is meant is for the conditions to say.
  const stems = new Set(targets.map((target) => target.replace(/^.*\/|\..*$/g, "")));
  return stems.size > 1 ? [] : targets.map((target) => target.replaceAll("*", () => best.star!));
}

export function stringsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);
}

function mirrorsIn(folder: string): Mirror[] {
  return readdirSync(folder)
    .filter((name) => /^tsconfig.*\.json$/.test(name))
    .flatMap((name) => {
      try {
        const { outDir, declarationDir, rootDir } =
          readTsconfig(join(folder, name)).compilerOptions ?? {};
        const roots = rootDir === undefined ? [".", "src"] : [rootDir];
        return stringsIn([outDir, declarationDir]).flatMap((output) =>
          roots.map((root): Mirror => [resolve(folder, output), resolve(folder, root)]),
        );
      } catch (error) {
        if (error instanceof ConfigError) return [];
        throw error;
      }
    });
}
