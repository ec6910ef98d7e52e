// What one module's expansion reads besides code, and whether all that is still as it was.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import type { Cfg, Environment, FileEncoding } from "../model/environment.ts";
import type { Job } from "../model/jobs.ts";
import type { ModuleLoader } from "../model/module-loader.ts";
import type { Request } from "../model/protocol.ts";
import { getOrInsert } from "../syntax/maps.ts";
import type { Source } from "../syntax/source.ts";
import { startJob } from "./build-time/job.ts";
import { findManifest, type Manifest } from "./config/manifest.ts";
import { validateOptions } from "./config/options.ts";
import type { ExpanderSettings } from "./expander.ts";
import { FileStamps } from "./file-stamps.ts";
import { ownFile } from "./own-files.ts";
import { findTsconfigAnew } from "./resolve/resolver.ts";

export interface EnvironmentSettings {
  /** The host's keys, which every package may override. */
  readonly cfgDefaults: Cfg;
  /** The project's keys, which override every package's. */
  readonly cfg: Cfg;
  readonly trust: readonly string[];
}

type FileReading = ReturnType<Environment["readText"]>;

const INSTALLED_PACKAGE = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;
const PROBLEMS: Readonly<Record<string, string | undefined>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export class TrackedEnvironment implements Environment {
  readonly variables = new Map<string, string | undefined>();
  /** Whether it has started any of a user's build-time code, which may read anything. */
  ranBuildTimeCode = false;
  /** The folders that such code watches. They are among `files` too. */
  readonly folders = new Set<string>();
  /** The files that would take over one of its imports, were they there. */
  readonly rivals = new FileStamps();
  readonly #settings: ExpanderSettings;
  /** The files that build-time code was made from, or read. */
  readonly #stamps = new FileStamps();
  /** The bytes of the included files, or why they cannot be read. */
  readonly #readings = new Map<string, Buffer | string>();
  /** By folder. */
  readonly #manifests = new Map<string, Manifest | undefined>();

  constructor(settings: ExpanderSettings) {
    this.#settings = settings;
  }

  /** The files to watch. Some may be missing. */
  get files(): string[] {
    return [
      ...this.#readings.keys(),
      ...this.#stamps.files,
      ...[...this.#manifests.values()].flatMap((manifest) => manifest?.file ?? []),
    ];
  }

  isCurrent(): boolean {
    for (const [name, value] of this.variables) if (variable(name) !== value) return false;
    for (const [folder, manifest] of this.#manifests)
      if (findManifest(folder) !== manifest) return false;
    for (const [path, reading] of this.#readings)
      if (!isDeepStrictEqual(this.#read(path), reading)) return false;
    return this.#stamps.areCurrent() && this.rivals.areCurrent();
  }

  start(request: Request, loader: ModuleLoader): Job {
    const { root, limits, cfgDefaults, cfg, trust, importMetaEnv, files } = this.#settings;
    const settings = { root, limits, cfgDefaults, cfg, trust, importMetaEnv, files };
    const order = {
      request,
      settings,
      canWait: loader.canWait,
      mayHaveChanged: !this.ranBuildTimeCode,
    };
    const startedAt = Date.now();
    this.ranBuildTimeCode = true;
    this.#stamps.add(request.file);
    return startJob(order, loader, (result) => {
      for (const path of [...result.files, ...result.folders]) this.#stamps.add(path, startedAt);
      for (const folder of result.folders) this.folders.add(folder);
      for (const rival of result.rivals) this.rivals.add(rival, startedAt);
      for (const name of result.variables) this.variable(name);
    });
  }

  cfg(source: Source, writer: Source): Cfg {
    const { cfgDefaults, cfg } = this.#settings;
    return { ...cfgDefaults, ...this.#packageCfg(writer), ...this.#packageCfg(source), ...cfg };
  }

  variable(name: string): string | undefined {
    this.variables.set(name, variable(name));
    return this.variables.get(name);
  }

  readText(path: string, source: Source, encoding: FileEncoding): FileReading {
    const file = resolve(dirname(source.path), path);
    const bytes = getOrInsert(this.#readings, file, () => this.#read(file));
    if (typeof bytes === "string") return { problem: bytes };
    if (encoding === "utf8" && !isUtf8(bytes)) return { problem: "it is not text in UTF-8" };
    return { text: bytes.toString(encoding) };
  }

  jsxFactories({ path }: Source): string[] {
    const config = findTsconfigAnew(path);
    for (const file of config?.tsconfigFilePaths ?? []) this.#stamps.add(file);
    const { jsxFactory, jsxFragmentFactory } = config?.tsconfig.compilerOptions ?? {};
    return [jsxFactory, jsxFragmentFactory].filter((name) => typeof name === "string");
  }

  packageName(source: Source): string | null {
    return packageNameOf(source.path);
  }

  /** It goes by the folder, since a package may claim any name in its `package.json`. */
  untrustedPackage({ path, isStandard }: Source): string | null {
    const name = INSTALLED_PACKAGE.exec(path)?.[1].replace("\\", "/");
    return name === undefined || isStandard || this.#settings.trust.includes(name) ? null : name;
  }

  #read(path: string): Buffer | string {
    const text = this.#settings.files?.[path];
    return text === undefined ? read(path) : Buffer.from(text);
  }

  #packageCfg({ path, isStandard }: Source): Cfg {
    if (isStandard) return {};
    const folder = dirname(path);
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, findManifest(folder));
    const manifest = this.#manifests.get(folder);
    // Its other options are its own affair, and may be for another release.
    const { cfg } = (manifest?.fields["macro-rules"] ?? {}) as { cfg?: unknown };
    return (validateOptions({ cfg }, manifest?.file).cfg ?? {}) as Cfg;
  }
}

function packageNameOf(path: string): string | null {
  const name = findManifest(dirname(path))?.fields.name;
  return typeof name === "string" ? name : null;
}

export const STANDARD_FOLDER: string = fileURLToPath(ownFile("std"));

/** Whether the file is part of `macro-rules/std`. Any package could have a folder that claims to be. */
export function isStandardPath(path: string): boolean {
  return dirname(path) === STANDARD_FOLDER;
}

function variable(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

function read(path: string): Buffer | string {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return PROBLEMS[code] ?? message;
  }
}
