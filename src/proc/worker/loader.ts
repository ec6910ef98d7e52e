// Loads build-time code. The project's own modules are expanded, compiled and linked here, and not
// by Node, which could never forget one after an edit. Packages are imported as usual.

import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import vm from "node:vm";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import type { Alias } from "../../project/worker-client.ts";
import { compile } from "../../project/compile.ts";
import { Expander, type ExpanderSettings } from "../../project/expander.ts";
import { FileStamps } from "../../project/file-stamps.ts";
import { OWN_FOLDER } from "../../project/own-files.ts";
import { isInNodeModules, pathFrom } from "../../project/paths.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { type AnySourceMap, originalPlace } from "../../project/source-maps.ts";
import { isSourcePath } from "../../syntax/source.ts";
import * as api from "../index.ts";

const OWN_PATH = fileURLToPath(OWN_FOLDER);
const IS_JAVASCRIPT = /\.[cm]?js$/;
const MODULE_SYNTAX = /\b(?:import|export)\b\s*[\w{*"']/;

export class UnknownSpecifier {
  readonly specifier: string;
  readonly importer: string;

  constructor(specifier: string, importer: string) {
    this.specifier = specifier;
    this.importer = importer;
  }
}

export class Loader {
  /** What the modules were made from. If any of it changes, this loader is thrown away. */
  readonly stamps = new FileStamps();
  /** What the host has said so far. */
  aliases: readonly Alias[] = [];
  readonly #settings: ExpanderSettings;
  readonly #expander: Expander;
  readonly #resolver = new Resolver();
  readonly #modules = new Map<string, Promise<vm.Module>>();
  /** By a module's identifier. */
  readonly #maps = new Map<string, AnySourceMap>();
  readonly #inputs = new Map<string, Set<string>>();
  readonly #variables = new Map<string, string | undefined>();

  #lastLink = Promise.resolve();

  constructor(settings: ExpanderSettings) {
    this.#settings = settings;
    this.#expander = new Expander(settings);
  }

  get variables(): ReadonlyMap<string, string | undefined> {
    return this.#variables;
  }

  /** The files that the module with this identifier was made from, and all that it imports. */
  inputsOf(identifier: string): string[] {
    const files = new Set([identifier]);
    for (const file of files) for (const input of this.#inputs.get(file) ?? []) files.add(input);
    return [...files].filter((file) => !file.endsWith(SCRIPT));
  }

  async importFile(file: string): Promise<Record<string, unknown>> {
    return (await this.#evaluated(await this.#moduleAt(file))).namespace as Record<string, unknown>;
  }

  /** Runs expanded code as if it stood in `file`. Its identifier is `scriptIn(file)`. */
  async importScript(
    file: string,
    code: string,
    mappings: string,
  ): Promise<Record<string, unknown>> {
    const map = { version: 3, sources: [file], names: [], mappings };
    this.#inputs.delete(scriptIn(file));
    return (await this.#evaluated(this.#compile(file, scriptIn(file), code, map)))
      .namespace as Record<string, unknown>;
  }

  /** The frames of a stack that are in the project's code, at their places in its source. */
  framesOf(stack: string): string[] {
    return stack.split("\n").flatMap((frame) => {
      const [, callee = "", identifier = "", line, column] =
        /^\s+at (?:(.*?) \()?(?:async )?(.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
      const map = this.#maps.get(identifier);
      const place = map && originalPlace(map, { line: Number(line), column: Number(column) - 1 });
      if (place === undefined) return [];
      const where = `${pathFrom(this.#settings.root, identifier.replace(SCRIPT, ""))}:${place.line}:${place.column + 1}`;
      return [callee === "" ? `at ${where}` : `at ${callee.replace("Module.", "")} (${where})`];
    });
  }

  async #evaluated(module: vm.Module): Promise<vm.Module> {
    // Two graphs that share a module cannot be linked at once.
    const linked = this.#lastLink.then(async () => {
      if (module.status === "unlinked")
        await module.link((specifier, { identifier }) => this.#import(specifier, identifier));
    });
    this.#lastLink = linked.catch(() => {});
    await linked;
    await module.evaluate();
    return module;
  }

  async #import(specifier: string, identifier: string): Promise<vm.Module> {
    if (specifier === "macro-rules/proc") return synthetic({ ...api } as object);
    if (isBuiltin(specifier)) return synthetic(await import(specifier));
    const importer = identifier.replace(SCRIPT, "");
    const file =
      this.#resolver.findModule(specifier, importer, ["node", "import"]) ??
      this.#aliased(specifier, importer);
    this.#note(
      identifier,
      file === undefined
        ? this.#resolver.resolve(specifier, importer).missingFiles
        : isBuilt(file)
          ? []
          : [file],
    );
    if (file === undefined)
      throw new Error(
        `"${specifier}" is not found from ${pathFrom(this.#settings.root, importer)}`,
      );
    return this.#moduleAt(file);
  }

  /** The host may know a specifier that Node's and TypeScript's rules do not. */
  #aliased(specifier: string, importer: string): string | undefined {
    if (specifier.startsWith(".") || isBuiltin(specifier)) return undefined;
    const known = this.aliases.find(
      (alias) => alias.specifier === specifier && alias.importer === importer,
    );
    if (known === undefined) throw new UnknownSpecifier(specifier, importer);
    return known.file;
  }

  #moduleAt(file: string): Promise<vm.Module> {
    if (!this.#modules.has(file)) this.#modules.set(file, this.#load(file));
    return this.#modules.get(file)!;
  }

  async #load(file: string): Promise<vm.Module> {
    if (isBuilt(file))
      return synthetic(await import(pathToFileURL(file).href), file in createRequire(file).cache);
    this.stamps.add(file);
    const source = readFileSync(file, "utf8");
    if (file.endsWith(".json"))
      return synthetic({ default: JSON.parse(source.replace(/^\uFEFF/, "")) }, true);
    if (!isSourcePath(file))
      throw new Error(
        `build-time code cannot import ${pathFrom(this.#settings.root, file)}; read it with context.readFile`,
      );
    if (file.endsWith(".cjs") || (file.endsWith(".js") && !MODULE_SYNTAX.test(source))) {
      return this.#require(file);
    }
    try {
      const { code, map, dependencies, variables } = this.#expander.expandSync(
        source,
        file,
        (specifier, importer) =>
          this.#resolver.resolve(specifier, importer).file ?? this.#aliased(specifier, importer),
        { target: { kind: "build-time" } },
      );
      this.#note(file, dependencies);
      for (const [name, value] of variables) this.#variables.set(name, value);
      return this.#compile(file, file, code, map, source);
    } catch (error) {
      if (error instanceof MacroError) this.#note(file, error.dependencies);
      throw error;
    }
  }

  /** Node loads CommonJS. It is made to forget the project's own files again, which this loader keeps. */
  #require(file: string): vm.Module {
    const require = createRequire(file);
    const known = new Set(Object.keys(require.cache));
    try {
      const exports: object = require(file);
      return synthetic({ default: exports }, true);
    } finally {
      const loaded = Object.keys(require.cache).filter(
        (path) => !known.has(path) && !isInNodeModules(path),
      );
      this.#note(file, loaded);
      for (const path of loaded) delete require.cache[path];
    }
  }

  #compile(
    file: string,
    identifier: string,
    code: string,
    map: AnySourceMap | null,
    source = code,
  ): vm.Module {
    const compilerOptions = this.#resolver.findTsconfig(file)?.tsconfig.compilerOptions ?? {};
    const overrides = { target: `node${process.versions.node}` };
    const compiled = compile({
      file,
      root: this.#settings.root,
      source,
      code,
      map,
      compilerOptions,
      overrides,
    });
    this.#maps.set(identifier, compiled.map);
    return new vm.SourceTextModule(compiled.code, {
      identifier,
      initializeImportMeta: (meta) =>
        Object.assign(meta, {
          url: pathToFileURL(file).href,
          filename: file,
          dirname: dirname(file),
        }),
      importModuleDynamically: async (specifier) =>
        this.#evaluated(await this.#import(specifier, identifier)),
    });
  }

  #note(identifier: string, files: readonly string[] = []): void {
    this.#inputs.set(identifier, new Set([...(this.#inputs.get(identifier) ?? []), ...files]));
    for (const file of files) this.stamps.add(file);
  }
}

const SCRIPT = "?comptime";

export function scriptIn(file: string): string {
  return file + SCRIPT;
}

function isBuilt(file: string): boolean {
  return IS_JAVASCRIPT.test(file) && (isInNodeModules(file) || file.startsWith(OWN_PATH));
}

/** `opensDefault`: as in bundlers, the properties of JSON and CommonJS can be imported by name. */
function synthetic(namespace: { default?: unknown }, opensDefault = false): vm.Module {
  const exports = opensDefault ? { ...(namespace.default as object), ...namespace } : namespace;
  const module = new vm.SyntheticModule(Object.keys(exports), () => {
    for (const [name, value] of Object.entries(exports)) module.setExport(name, value);
  });
  return module;
}
