import { readFileSync } from "node:fs";
import type { InspectRequest } from "../../inspection/inspect.ts";
import { ImportableMacros } from "../../inspection/macro-summary.ts";
import type { Cfg } from "../../model/environment.ts";
import { ConfigError, type Options } from "../../project/config/options.ts";
import { type Overlay, readThrough } from "../../project/file-reader.ts";
import { Project, type Setup } from "../../project/project.ts";
import type { Resolution, Resolver } from "../../project/resolve/resolver.ts";
import { SourceResolver } from "./source-resolver.ts";
import { unexpandedView, type View, viewOf } from "./view.ts";

type ImportRequest = readonly [specifier: string, importer: string];

export interface ViewHost {
  readonly importable: ImportableMacros;
  readonly cfg: Cfg;
}

interface CachedView {
  readonly view: View;
  readonly setup: Setup;
  /** The text of each file that it was made from. */
  readonly inputs: ReadonlyMap<string, string | undefined>;
  /** The imports that led nowhere. */
  readonly unresolved: readonly ImportRequest[];
}

/** Notes what else than the files of macros had a say in one expansion. */
class NotingResolver extends SourceResolver {
  readonly configFiles = new Set<string>();
  readonly unresolved: ImportRequest[] = [];

  override resolve(specifier: string, importer: string): Resolution {
    const resolution = super.resolve(specifier, importer);
    for (const file of resolution.configFiles ?? []) this.configFiles.add(file);
    if (resolution.missingFiles !== undefined) this.unresolved.push([specifier, importer]);
    return resolution;
  }
}

/** The views of one project's files. Each is made again only if something that it was made from changes. */
export class Views {
  readonly project: Project;
  readonly #openFiles: Overlay | undefined;
  readonly #entries = new Map<string, CachedView>();
  readonly #texts = new Map<string, string | undefined>();
  /** Those that were found current since the last `refresh`. */
  readonly #current = new Set<CachedView>();
  #resolver = new NotingResolver();
  #setup: Setup | undefined;
  #brokenSettings: string | undefined;

  /** `cfg` holds the keys that a host would set. */
  constructor(directory: string, options: Options = {}, openFiles?: Overlay, cfg?: Cfg) {
    this.#openFiles = openFiles;
    this.project = openFiles
      ? new Project(options, { directory, cfg }, readThrough(openFiles))
      : Project.for(options, { directory, cfg });
  }

  /** The text that a file has for these views. */
  read(path: string): string | undefined {
    return this.#openFiles?.(path) ?? readText(path);
  }

  get resolver(): Resolver {
    return this.#resolver;
  }

  /** What an editor needs to know besides a view. `undefined` while the settings are wrong. */
  surroundingsOf(file: string): ViewHost | undefined {
    try {
      const { expander, settings } = this.#currentSetup();
      const loader = expander.loader((...request) => this.#resolver.resolve(...request).file);
      const cfg = { ...settings.cfgDefaults, ...settings.cfg };
      return { importable: new ImportableMacros(loader, file), cfg };
    } catch (error) {
      if (error instanceof ConfigError) return undefined;
      throw error;
    }
  }

  requestFor(file: string, source: string): InspectRequest {
    return { project: this.project, file, source, resolver: this.#resolver };
  }

  /** To be called whenever files may have changed. */
  refresh(): void {
    this.#texts.clear();
    this.#current.clear();
    this.#resolver = new NotingResolver();
    this.#setup = undefined;
  }

  /** @throws {ConfigError} if the project's settings are wrong. */
  of(file: string, source: string): View {
    let entry = this.#entries.get(file);
    if (entry?.view.source !== source || !this.#isCurrent(entry)) {
      entry = this.#make(file, source);
      this.#entries.set(file, entry);
    }
    this.#current.add(entry);
    return entry.view;
  }

  /** The same, but wrong settings are a problem of the file, for an editor to show. */
  orProblem(file: string, source: string): View {
    try {
      this.#brokenSettings = undefined;
      return this.of(file, source);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      this.#brokenSettings = error.file;
      return unexpandedView(file, source, error.message);
    }
  }

  /** The files whose change may alter the last view of `file`. */
  inputsOf(file: string): string[] {
    return [...(this.#entries.get(file)?.inputs.keys() ?? []), ...this.#settingsFiles()];
  }

  /** The text of every file that had a say in a view; `undefined` for one that is missing. */
  inputs(): Map<string, string | undefined> {
    const inputs = new Map([...this.#entries.values()].flatMap((entry) => [...entry.inputs]));
    for (const file of this.#settingsFiles()) inputs.set(file, this.#textOf(file));
    return inputs;
  }

  #settingsFiles(): string[] {
    return [this.#setup?.manifest?.file, this.#brokenSettings].filter((file) => file !== undefined);
  }

  #make(file: string, source: string): CachedView {
    const resolver = this.#resolver;
    resolver.configFiles.clear();
    resolver.unresolved.length = 0;
    const setup = this.#currentSetup();
    const view = viewOf(this.requestFor(file, source));
    const paths = [...view.dependencies, ...resolver.configFiles];
    const inputs = new Map(paths.map((path) => [path, this.#textOf(path)]));
    return { view, setup, inputs, unresolved: [...resolver.unresolved] };
  }

  #isCurrent(entry: CachedView): boolean {
    return (
      this.#current.has(entry) ||
      (entry.setup === this.#currentSetup() &&
        [...entry.inputs].every(([path, text]) => this.#textOf(path) === text) &&
        entry.unresolved.every((each) => this.#resolver.resolve(...each).file === undefined))
    );
  }

  #currentSetup(): Setup {
    return (this.#setup ??= this.project.currentSetup());
  }

  #textOf(path: string): string | undefined {
    if (!this.#texts.has(path)) this.#texts.set(path, this.read(path));
    return this.#texts.get(path);
  }
}

/** As TypeScript reads a file: without its byte order mark, and in UTF-16 if that says so. */
export function readText(path: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    if (bytes[0] === 0xfe && bytes[1] === 0xff) bytes.swap16();
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8";
    return bytes.toString(encoding).replace(/^\uFEFF/, "");
  } catch {
    return undefined;
  }
}
