import { resolve } from "node:path";
import type { Cfg } from "../../model/environment.ts";
import { DEFAULT_LIMITS, type Limits } from "../../syntax/limits.ts";
import { realPath } from "../paths.ts";
import type { Manifest } from "./manifest.ts";
import { type FilePattern, type Options, validateOptions } from "./options.ts";

/** What build-time code is to see as the project's own code does. */
export interface BuildTimeView {
  readonly importMetaEnv?: Readonly<Record<string, unknown>> | undefined;
  /** Texts that count instead of the disk's, by their absolute paths. */
  readonly files?: Readonly<Record<string, string>> | undefined;
}

/** What a host knows about a build. Vite has one for each of its environments. */
export interface HostSettings extends BuildTimeView {
  /** The absolute path of the folder in which the host works. */
  readonly directory: string;
  /** What it knows of `debug`, `test` and `ssr`. */
  readonly cfg?: Cfg;
}

/** The options of a project, from all their sources, with nothing left open. */
export interface Settings extends BuildTimeView {
  /** A real path, as those are that most hosts give for files. */
  readonly root: string;
  /** `undefined` takes in every file. */
  readonly include: readonly FilePattern[] | undefined;
  readonly exclude: readonly FilePattern[];
  readonly cfgDefaults: Cfg;
  readonly cfg: Cfg;
  readonly trust: readonly string[];
  readonly limits: Limits;
  readonly mapTemplates: boolean;
  readonly cache: boolean;
}

export function settingsFrom(
  host: HostSettings,
  manifest: Manifest | undefined,
  options: Options,
): Settings {
  const stored = validateOptions(manifest?.fields["macro-rules"] ?? {}, manifest?.file);
  const include = options.include ?? stored.include;
  return {
    root: realPath(
      options.root === undefined
        ? resolve(manifest?.folder ?? host.directory, stored.root ?? "")
        : resolve(host.directory, options.root),
    ),
    include: include === undefined ? undefined : [include].flat(),
    exclude: [options.exclude ?? stored.exclude ?? []].flat(),
    cfgDefaults: { debug: true, test: false, ssr: false, ...host.cfg },
    cfg: { ...definedIn(stored.cfg), ...definedIn(options.cfg) },
    importMetaEnv: host.importMetaEnv,
    files: host.files,
    trust: options.trust ?? stored.trust ?? [],
    limits: { ...DEFAULT_LIMITS, ...definedIn(stored.limits), ...definedIn(options.limits) },
    mapTemplates: options.mapTemplates ?? stored.mapTemplates ?? false,
    cache: options.cache ?? stored.cache ?? true,
  };
}

function definedIn<Value>(record: Partial<Record<string, Value>> = {}): Record<string, Value> {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Record<string, Value>;
}
