// What `build` and `check --declaration` write, once a check has found no error.
//
// Declarations come from the check itself, so they hold the types that it saw. JavaScript comes from
// a second program, whose files are the expansions that run, under the names that plain TypeScript
// would have. So the project's own compiler emits it, by all the options of the tsconfig.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ConfigError } from "../../project/config/options.ts";
import { withSlashes } from "../../project/paths.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import { PublicFiles } from "../../project/resolve/public-files.ts";
import { type AnySourceMap, composeMaps } from "../../project/source-maps.ts";
import { isDeclarationPath, isMacroPath, isSourcePath } from "../../syntax/source.ts";
import type { Compiler, Config, OutputFile, Overrides } from "../check/compiler.ts";
import { plainName, type ProgramFiles, realName } from "../check/program-files.ts";
import { Script } from "../rewrite/script.ts";
import { expandFile } from "../standalone/expand.ts";
import {
  commonFolder,
  HELPERS_FOLDER,
  type PlacedModule,
  StandaloneLinker,
} from "../standalone/linker.ts";
import { emittedName, relativeSpecifier } from "../standalone/specifiers.ts";
import { readText, type Views } from "../view/views.ts";
import { declarationMap } from "./declaration-maps.ts";
import { entriesAmong } from "./entries.ts";
import { publicDeclarations } from "./public-declarations.ts";
import { type PlainModule, withMapToSource } from "./source-maps.ts";

export interface CheckedProject {
  /** Of its tsconfig. */
  readonly path: string;
  readonly config: Config;
  readonly views: Views;
  /** The options that send declarations elsewhere than the tsconfig says. */
  readonly places: Overrides;
  /** Its own files, if anything is written of them. */
  readonly sources: readonly string[];
  readonly declarations: readonly OutputFile[];
  readonly writesJavaScript: boolean;
}

/** `JsxEmit.Preserve`, in every version. */
const PRESERVE_JSX = 1;
const MAP_COMMENT = /^(?=\/\/# sourceMappingURL=\S+\s*$(?![^]))/m;

/**
 * @param written What this build has written so far, by path. It is added to.
 * @throws {ConfigError} before anything is written, if files would overwrite each other.
 */
export function writeOutput(
  project: CheckedProject,
  compiler: Compiler,
  files: ProgramFiles,
  written: Map<string, OutputFile>,
): void {
  const outputs = new ProjectOutput(project, compiler, files).all();
  for (const output of outputs) {
    const path = resolve(output.path);
    const other = written.get(path);
    if (other !== undefined && other.text !== output.text) throw clash(path, other, output);
    written.set(path, output);
  }
  for (const { path, text } of outputs) {
    // A watcher of the output is not woken for nothing.
    if (readText(path) === text) continue;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    } catch (error) {
      throw new ConfigError(`it cannot be written: ${(error as Error).message}`, path);
    }
  }
}

function clash(path: string, ...outputs: { source: string }[]): ConfigError {
  const [first, second] = outputs.map(({ source }) => realName(source));
  return new ConfigError(`it would be made of both ${first} and ${second}`, path);
}

function blocked(source: string): ConfigError {
  const problem = "TypeScript writes nothing for it, as when that would overwrite a source";
  return new ConfigError(`${problem}; set \`outDir\``, source);
}

class ProjectOutput {
  readonly #project: CheckedProject;
  readonly #compiler: Compiler;
  readonly #files: ProgramFiles;
  readonly #sources: readonly string[];
  #publicFiles: PublicFiles | undefined;

  constructor(project: CheckedProject, compiler: Compiler, files: ProgramFiles) {
    this.#project = project;
    this.#compiler = compiler;
    this.#files = files;
    this.#sources = project.sources.filter((it) => isSourcePath(it) && !isDeclarationPath(it));
  }

  all(): OutputFile[] {
    if (this.#sources.length === 0) return [];
    return [...this.#declarations(), ...(this.#project.writesJavaScript ? this.#javaScript() : [])];
  }

  #declarations(): OutputFile[] {
    const linker = this.#linker();
    const emitted = new Map(this.#project.declarations.map((file) => [file.path, file]));
    const own = [...emitted.values()].flatMap((file) => {
      if (file.path.endsWith(".map")) return [];
      const origin = realName(file.source);
      const [code, link = ""] = file.text.split(MAP_COMMENT);
      const view = this.#files.views.get(origin);
      const script = new Script(file.path, view ? publicDeclarations(file.path, code) : code);
      linker.link(script, { origin, place: origin });
      const text = String(script.output) + link.replace(/\.tsmx?(?=\.d\.ts\.map\b)/, "");
      const map = emitted.get(`${file.path}.map`);
      if (map === undefined) return { ...file, text };
      const texts = { emitted: file.text, written: text };
      return [
        { ...file, text },
        { ...map, text: declarationMap(map.text, texts, view) },
      ];
    });
    if (linker.copies.size === 0) return own;
    const overrides = { ...this.#project.places, declaration: true, emitDeclarationOnly: true };
    return [...own, ...this.#emit(this.#plainModules([], linker), overrides)];
  }

  #javaScript(): OutputFile[] {
    const modules = this.#plainModules(this.#sources, this.#linker());
    return this.#emit(modules, { declaration: false, emitDeclarationOnly: false });
  }

  #linker(): StandaloneLinker {
    const { views, config } = this.#project;
    const own = new Set(this.#sources);
    const spell = (path: string): string => emittedName(path, config.options.jsx === PRESERVE_JSX);
    return new StandaloneLinker({
      resolver: views.resolver,
      folder: join(commonFolder(this.#sources), HELPERS_FOLDER),
      nameOf: plainName,
      isOwn: (file, specifier) =>
        own.has(file) || (isRelative(specifier) && this.#files.isBuilt(file)),
      spell,
      // Node needs the whole name, which a source may leave to a bundler.
      respell: (specifier, target, { place }) =>
        isRelative(specifier)
          ? spell(relativeSpecifier(target, place))
          : isMacroPath(specifier)
            ? spell(specifier)
            : specifier,
    });
  }

  /** These files and the copies that they need, by the names that the compiler is to see. */
  #plainModules(sources: readonly string[], linker: StandaloneLinker): Map<string, PlainModule> {
    const modules = new Map<string, PlainModule>();
    const add = (module: PlacedModule, name: string): void => {
      const other = modules.get(name);
      if (other !== undefined)
        throw clash(emittedName(name), { source: other.origin }, { source: module.origin });
      modules.set(name, this.#plainModule(module, linker));
    };
    for (const origin of sources) add({ origin, place: origin }, withSlashes(plainName(origin)));
    // The project may not allow JavaScript, but that is TypeScript too, as far as emitting goes.
    for (const copy of linker.copies.values())
      add(copy, withSlashes(copy.place).replace(/\.([cm]?)js(x?)$/, ".$1ts$2"));
    return modules;
  }

  #plainModule(module: PlacedModule, linker: StandaloneLinker): PlainModule {
    const { origin, place } = module;
    const source = this.#files.textOf(origin) ?? "";
    const { path, config, views } = this.#project;
    const publicFiles = (this.#publicFiles ??= new PublicFiles(
      entriesAmong(this.#sources, path, config.options),
      views.resolver,
    ));
    const { code, map } = expandFile(views, origin, source, { publicFiles });
    const script = new Script(plainName(origin), code);
    linker.link(script, module);
    const { output } = script;
    const isCopy = origin !== place;
    if (!output.hasChanged()) return { origin, isCopy, source, code, map };
    const { names, mappings } = output.generateMap({ hires: "boundary" });
    const linked: AnySourceMap = { version: 3, sources: [origin], names, mappings };
    return {
      origin,
      isCopy,
      source,
      code: String(output),
      map: map ? composeMaps(linked, map) : linked,
    };
  }

  #emit(modules: ReadonlyMap<string, PlainModule>, overrides: Overrides): OutputFile[] {
    const { path, config } = this.#project;
    const { composite, rootDir } = config.options;
    const files = this.#files;
    // TypeScript 7 would keep what it has read under these names.
    this.#compiler.release();
    files.expansions = new Map([...modules].map(([name, { code }]) => [name, code]));
    try {
      const root = rootDir ?? (composite ? withSlashes(dirname(path)) : undefined);
      // The folder that `outDir` mirrors may depend on all files, also those that are not emitted.
      const others = config.fileNames.filter(
        (name) => !modules.has(withSlashes(plainName(realName(name)))),
      );
      const options = { ...EMIT_ONLY, ...overrides, ...(root && { rootDir: root }) };
      const outputs = config.compile(options, [...others, ...modules.keys()]).emit();
      const emitted = new Set(outputs.map(({ source }) => source));
      for (const [name, { origin }] of modules) if (!emitted.has(name)) throw blocked(origin);
      return outputs.flatMap((output) => {
        const module = modules.get(output.source);
        if (module !== undefined) return withMapToSource(output, module);
        const isData = output.source.endsWith(".json") && output.path.endsWith(".json");
        return isData ? { ...output, text: files.textOf(resolve(output.source)) ?? "" } : [];
      });
    } finally {
      files.expansions = new Map();
    }
  }
}

const EMIT_ONLY: Overrides = {
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  declarationMap: false,
};
