// What one module's expansion reads besides code, and whether all that is still as it was.

import { isUtf8 } from "node:buffer";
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
import { Facts } from "./cache/facts.ts";
import { findManifest, type Manifest } from "./config/manifest.ts";
import { validateOptions } from "./config/options.ts";
import type { ExpanderSettings } from "./expander.ts";
import { FileStamps } from "./file-stamps.ts";
import { jsxFactoriesOf, readBytes, variable } from "./outside.ts";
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

export class TrackedEnvironment implements Environment {
  readonly facts = new Facts();
  readonly variables = new Map<string, string | undefined>();
  /** Whether it has started any of a user's build-time code, which may read anything. */
  ranBuildTimeCode = false;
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
      for (const path of result.files) this.#stamps.add(path, startedAt);
      for (const rival of result.rivals) this.rivals.add(rival, startedAt);
      for (const name of result.variables) this.variable(name);
    });
  }

  cfg(source: Source, writer: Source): Cfg {
    const { cfgDefaults, cfg } = this.#settings;
    return { ...cfgDefaults, ...this.#packageCfg(writer), ...this.#packageCfg(source), ...cfg };
  }

  variable(name: string): string | undefined {
    const value = variable(name);
    this.variables.set(name, value);
    this.facts.note(["variable", name], value);
    return value;
  }

  readText(path: string, source: Source, encoding: FileEncoding): FileReading {
    const file = resolve(dirname(source.path), path);
    const bytes = getOrInsert(this.#readings, file, () => this.#read(file));
    this.facts.note(["file", file], typeof bytes === "string" ? undefined : bytes);
    if (typeof bytes === "string") return { problem: bytes };
    if (encoding === "utf8" && !isUtf8(bytes)) return { problem: "it is not text in UTF-8" };
    return { text: bytes.toString(encoding) };
  }

  jsxFactories({ path }: Source): string[] {
    const config = findTsconfigAnew(path);
    for (const file of config?.tsconfigFilePaths ?? []) this.#stamps.add(file);
    const factories = jsxFactoriesOf(config);
    this.facts.note(["jsx-factories", path], factories.join());
    return factories;
  }

  packageName(source: Source): string | null {
    const folder = dirname(source.path);
    const manifest = findManifest(folder);
    this.facts.note(["manifest", folder], manifest?.identity);
    const name = manifest?.fields.name;
    return typeof name === "string" ? name : null;
  }

  /** It goes by the folder, since a package may claim any name in its `package.json`. */
  untrustedPackage({ path, isStandard }: Source): string | null {
    const name = INSTALLED_PACKAGE.exec(path)?.[1].replace("\\", "/");
    return name === undefined || isStandard || this.#settings.trust.includes(name) ? null : name;
  }

  #read(path: string): Buffer | string {
    const text = this.#settings.files?.[path];
    return text === undefined ? readBytes(path) : Buffer.from(text);
  }

  #packageCfg({ path, isStandard }: Source): Cfg {
    if (isStandard) return {};
    const folder = dirname(path);
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, findManifest(folder));
    const manifest = this.#manifests.get(folder);
    this.facts.note(["manifest", folder], manifest?.identity);
    // Its other options are its own affair, and may be for another release.
    const { cfg } = (manifest?.fields["macro-rules"] ?? {}) as { cfg?: unknown };
    return (validateOptions({ cfg }, manifest?.file).cfg ?? {}) as Cfg;
  }
}

export const STANDARD_FOLDER: string = fileURLToPath(ownFile("std"));

/** Whether the file is part of `macro-rules/std`. Any package could have a folder that claims to be. */
export function isStandardPath(path: string): boolean {
  return dirname(path) === STANDARD_FOLDER;
}
