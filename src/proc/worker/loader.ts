// Loads build-time code. The project's own modules are expanded, compiled and linked here, and not
// by Node, which could never forget one after an edit. Packages are imported as usual.

import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import { compile } from "../../project/compile.ts";
import { isDeclaredModule, readsAsCommonJs } from "../../project/config/module-format.ts";
import { Expander, type ExpanderSettings } from "../../project/expander.ts";
import { readThrough } from "../../project/file-reader.ts";
import { pathFrom } from "../../project/paths.ts";
import type { AnySourceMap } from "../../project/source-maps.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { isSourcePath } from "../../syntax/source.ts";
import { ImportFinder } from "./import-finder.ts";
import { fileOfModule, InputGraph, inputsIn } from "./inputs.ts";
import { isInstalled, required } from "./required.ts";
import { Stacks } from "./stacks.ts";
import * as api from "../index.ts";

type LoadedFunction = (...inputs: unknown[]) => unknown;

const IS_JAVASCRIPT = /\.[cm]?js$/;
const RAW = /\?raw$/;

export class Loader {
  readonly stacks: Stacks;
  /** The environment variables that expanding the modules has read. */
  readonly variables = new Map<string, string | undefined>();
  isBroken = false;
  readonly #settings: ExpanderSettings;
  readonly #expander: Expander;
  readonly #finder: ImportFinder;
  readonly #inputs = new InputGraph();
  readonly #modules = new Map<string, Promise<vm.Module>>();
  #lastLink = Promise.resolve();

  constructor(settings: ExpanderSettings) {
    this.#settings = settings;
    this.#expander = new Expander(
      settings,
      readThrough((path) => settings.files?.[path]),
    );
    this.#finder = new ImportFinder(settings.files);
    this.stacks = new Stacks(settings.root);
  }

  /** If anything that the modules were made from has changed, this loader is thrown away. */
  async isCurrent(): Promise<boolean> {
    return (
      this.#inputs.stamps.areCurrent() &&
      [...this.variables].every(([name, value]) => process.env[name] === value) &&
      (await this.#finder.isCurrent())
    );
  }

  inputsOf(identifier: string): ReturnType<typeof inputsIn> {
    return inputsIn([this.#inputs, required], identifier);
  }

  async importFunction(file: string, name: string): Promise<LoadedFunction> {
    return Reflect.get((await this.#evaluated(await this.#moduleAt(file))).namespace, name);
  }

  /** Runs expanded code as if it stood in its file, and gives its default export. */
  async importScript(identifier: string, code: string, mappings: string): Promise<LoadedFunction> {
    const map = { version: 3, sources: [fileOfModule(identifier)], names: [], mappings };
    return Reflect.get(
      (await this.#evaluated(this.#compile(identifier, code, map))).namespace,
      "default",
    );
  }

  forgetScript(identifier: string): void {
    for (const byModule of [this.#inputs.files, required.files, this.stacks.maps])
      byModule.delete(identifier);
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

  async #import(written: string, identifier: string): Promise<vm.Module> {
    if (written === "macro-rules/proc")
      return this.#kept(written, async () => synthetic({ ...api } as object));
    if (isBuiltin(written))
      return this.#kept(written, async () => synthetic(await import(written)));
    const specifier = written.replace(RAW, "");
    const importer = fileOfModule(identifier);
    const file = await this.#finder.find(specifier, importer);
    if (file === undefined) {
      this.#inputs.noteFailure(identifier, specifier, importer);
      throw new Error(`"${written}" is not found from ${pathFrom(this.#settings.root, importer)}`);
    }
    if (specifier !== written || !isBuilt(file))
      this.#inputs.noteImport(identifier, specifier, file);
    if (specifier === written) return this.#moduleAt(file);
    return this.#kept(`${file}?raw`, async () => synthetic({ default: this.#read(file) }));
  }

  #moduleAt(file: string): Promise<vm.Module> {
    return this.#kept(file, () => this.#load(file));
  }

  /** Node 20 crashes if a synthetic module is collected between linking and evaluation, so all are kept. */
  #kept(key: string, make: () => Promise<vm.Module>): Promise<vm.Module> {
    return getOrInsert(this.#modules, key, make);
  }

  #read(file: string): string {
    return this.#settings.files?.[file] ?? readFileSync(file, "utf8");
  }

  async #load(file: string): Promise<vm.Module> {
    if (isBuilt(file))
      return synthetic(await import(pathToFileURL(file).href), file in createRequire(file).cache);
    this.#inputs.stamps.add(file);
    const source = this.#read(file);
    if (file.endsWith(".json"))
      return synthetic({ default: JSON.parse(source.replace(/^\uFEFF/, "")) }, true);
    if (!isSourcePath(file)) {
      const name = pathFrom(this.#settings.root, file);
      throw new Error(`build-time code cannot import ${name}; add \`?raw\` to get its text`);
    }
    if (isCommonJs(file, source)) return synthetic({ default: createRequire(file)(file) }, true);
    try {
      const { code, map, dependencies, variables } = await this.#expander.expand(
        source,
        file,
        (specifier, importer) => this.#finder.findMacros(specifier, importer),
        { target: { kind: "build-time" } },
      );
      this.#inputs.note(file, dependencies);
      for (const [name, value] of variables) this.variables.set(name, value);
      return this.#compile(file, code, map, source);
    } catch (error) {
      if (error instanceof MacroError) this.#inputs.note(file, error.dependencies);
      throw error;
    }
  }

  #compile(identifier: string, code: string, map: AnySourceMap | null, source = code): vm.Module {
    const { root, importMetaEnv } = this.#settings;
    const file = fileOfModule(identifier);
    const config = this.#finder.resolver.findTsconfig(file);
    if (!isInstalled(file)) this.#inputs.note(identifier, config?.tsconfigFilePaths);
    const compilerOptions = config?.tsconfig.compilerOptions ?? {};
    const overrides = { target: `node${process.versions.node}` };
    const compiled = compile({ file, root, source, code, map, compilerOptions, overrides });
    this.stacks.maps.set(identifier, compiled.map);
    return new vm.SourceTextModule(compiled.code, {
      identifier,
      initializeImportMeta: (meta) =>
        Object.assign(meta, {
          url: pathToFileURL(file).href,
          filename: file,
          dirname: dirname(file),
          resolve: (specifier: string) => this.#finder.urlOf(specifier, file),
          ...(importMetaEnv && { env: { ...importMetaEnv } }),
        }),
      importModuleDynamically: async (specifier) =>
        this.#evaluated(await this.#import(specifier, identifier)),
    });
  }
}

function isBuilt(file: string): boolean {
  return IS_JAVASCRIPT.test(file) && isInstalled(file);
}

/** A file with `import` or `export` is a module even in a package of type `commonjs`, as in bundlers. */
function isCommonJs(file: string, source: string): boolean {
  return (
    file.endsWith(".cjs") ||
    (file.endsWith(".js") && !isDeclaredModule(file) && readsAsCommonJs(source))
  );
}

/** `opensDefault`: as in bundlers, the properties of JSON and CommonJS can be imported by name. */
function synthetic(namespace: { default?: unknown }, opensDefault = false): vm.Module {
  const exports = opensDefault ? { ...(namespace.default as object), ...namespace } : namespace;
  const module = new vm.SyntheticModule(Object.keys(exports), () => {
    for (const [name, value] of Object.entries(exports)) module.setExport(name, value);
  });
  return module;
}
