import { resolve } from "node:path";
import { DiskCache } from "./cache/disk-cache.ts";
import { createFileFilter, type FileFilter } from "./config/file-filter.ts";
import { findManifest, type Manifest } from "./config/manifest.ts";
import { fingerprint, type Options, validateOptions } from "./config/options.ts";
import { type HostSettings, type Settings, settingsFrom } from "./config/settings.ts";
import { Expander } from "./expander.ts";
import { type FileReader, readFromDisk } from "./file-reader.ts";
import { realPath } from "./paths.ts";

/** All that follows from a project's settings. It is replaced when they change. */
export interface Setup {
  readonly manifest: Manifest | undefined;
  readonly settings: Settings;
  readonly expands: FileFilter;
  readonly expander: Expander;
  /** Made when a host first asks for it. */
  diskCache(): DiskCache | undefined;
}

/** How many projects are kept, with their macros, for a caller whose options keep changing. */
const MAX_PROJECTS = 64;

const projects = new Map<string, Project>();

/** Options as one host uses them. Equal ones share a project, and so its cache of macros. */
export class Project {
  readonly #options: Options;
  readonly #host: HostSettings;
  readonly #directory: string;
  readonly #readFile: FileReader;
  #setup: Setup | undefined;

  /** A project of its own, for a host that has its own way to read files. Others use `Project.for`. */
  constructor(options: Options, host: HostSettings, readFile: FileReader = readFromDisk) {
    this.#readFile = readFile;
    // A copy, since the caller may go on to change its object.
    this.#options = structuredClone(options);
    this.#host = host;
    this.#directory = realPath(resolve(host.directory, options.root ?? ""));
  }

  static for(options: Options, host: HostSettings): Project {
    const key = JSON.stringify(host) + fingerprint(validateOptions(options));
    let project = projects.get(key);
    if (project === undefined) {
      if (projects.size === MAX_PROJECTS) projects.delete(projects.keys().next().value!);
      projects.set(key, (project = new Project(options, host)));
    }
    return project;
  }

  /** The setup for the `package.json` that is on disk now. */
  currentSetup(): Setup {
    const manifest = findManifest(this.#directory);
    if (this.#setup === undefined || this.#setup.manifest !== manifest) {
      const settings = settingsFrom(this.#host, manifest, this.#options);
      const expands = createFileFilter(settings);
      let cache: { readonly value: DiskCache | undefined } | undefined;
      this.#setup = {
        manifest,
        settings,
        expands,
        diskCache: () => (cache ??= { value: DiskCache.for(settings) }).value,
        expander: new Expander(settings, this.#readFile),
      };
    }
    return this.#setup;
  }
}
