// `macro-rules eject`: works out how a project looks as plain TypeScript. Nothing is written here.

import { readFileSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { type Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import { mayUseMacros } from "../../pipeline.ts";
import { findManifest } from "../../project/config/manifest.ts";
import { ConfigError, type Options } from "../../project/config/options.ts";
import { oxcTransform } from "../../project/lazy-imports.ts";
import { ownFile } from "../../project/own-files.ts";
import { pathFrom, statFile } from "../../project/paths.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import {
  isComponentPath,
  isDeclarationPath,
  isMacroPath,
  isSourcePath,
} from "../../syntax/source.ts";
import { plainName } from "../check/program-files.ts";
import { Changes } from "../rewrite/changes.ts";
import { Script } from "../rewrite/script.ts";
import {
  HELPERS_FOLDER,
  isOwnModule,
  type PlacedModule,
  StandaloneLinker,
} from "../standalone/linker.ts";
import { emittedName, mentionsIn } from "../standalone/specifiers.ts";
import { disconnect } from "./disconnect.ts";
import { type FrozenInput, FrozenInputs, type FrozenVariables } from "./inputs.ts";
import { FileNames } from "./names.ts";
import { PlainModules } from "./plain-modules.ts";
import { prettierOf } from "./prettier.ts";
import { projectFiles } from "./repository.ts";
import { unusedVariables } from "./unused.ts";

export interface EjectRequest {
  readonly root: string;
  /** The files and folders to eject. */
  readonly paths: readonly string[];
  readonly options: Options;
  readonly variables: FrozenVariables;
}

export interface EjectPlan {
  /** If one has no value, the rest of the plan must not be used. */
  readonly inputs: readonly FrozenInput[];
  readonly changes: Changes;
  readonly warnings: readonly Diagnostic[];
  /** What the user should look at afterwards. */
  readonly steps: readonly string[];
  /** Whether no file has macros any longer. */
  readonly isWhole: boolean;
}

/** What else than code may name a file or the package. */
const TEXT =
  /\.(?:astro|html|json[c5]?|mdx?|sh|toml|ya?ml)$|^\.\w+rc$|^\.gitattributes$|^Dockerfile$|^Makefile$/;
const PROC = "macro-rules/proc";
const LOCK_FILE = /[-.]lock\b/;
const NAMED_IMPORT = /\b(?:import|export)\s+(?:\w+\s*,\s*)?\{([^}]*)\}\s*from\s*["']([^"']+)["']/g;
const LEFTOVER = /macro-rules(?!"\s*:\s*")|\w\.tsmx?\b/;

/** @throws {MacroError | ConfigError} */
export async function planEject(request: EjectRequest): Promise<EjectPlan> {
  const inputs = new FrozenInputs(request.options.cfg, request.variables);
  const ejector = new Ejector(request, inputs);
  let isWhole = false;
  try {
    isWhole = await ejector.plan();
  } catch (error) {
    // It may come of a value that was only assumed.
    if (!(error instanceof MacroError) || inputs.undecided.length === 0) throw error;
  }
  const { changes, steps, modules } = ejector;
  return { inputs: inputs.all, changes, steps, isWhole, warnings: modules.warnings };
}

function isCode(file: string): boolean {
  return isSourcePath(file) || isComponentPath(file);
}

class Ejector {
  readonly changes = new Changes();
  readonly steps: string[] = [];
  readonly modules: PlainModules;
  readonly #root: string;
  readonly #files: readonly string[];
  readonly #sources: readonly string[];
  readonly #isSource: ReadonlySet<string>;
  readonly #chosen: ReadonlySet<string>;
  readonly #names: FileNames;
  readonly #linkers = new Map<string, StandaloneLinker>();
  /** The files that hold code which a person did not write there, by their paths on the disk. */
  readonly #generated = new Set<string>();

  constructor({ root, paths, options }: EjectRequest, inputs: FrozenInputs) {
    this.#root = root;
    const all = projectFiles(root);
    const isText = (file: string): boolean =>
      TEXT.test(basename(file)) && !LOCK_FILE.test(basename(file));
    this.#files = all.filter((file) => (isCode(file) || isText(file)) && this.#isReadable(file));
    this.#sources = this.#files.filter((file) => isSourcePath(file) && !isDeclarationPath(file));
    const chosen = paths.flatMap((path) => {
      const found = this.#sources.filter(
        (file) => file === path || file.startsWith(join(path, sep)),
      );
      if (found.length > 0 || path === root) return found;
      throw new ConfigError(
        "there is no source file of this project here, or Git ignores it",
        path,
      );
    });
    this.#chosen = new Set(chosen);
    const { changes } = this;
    const sources = (this.#isSource = new Set(this.#sources));
    this.modules = new PlainModules({
      root,
      options,
      inputs,
      changes,
      sources,
      chosen: this.#chosen,
    });
    const texts = this.#sources.map((file) => changes.read(file) ?? "");
    this.#names = new FileNames(this.modules, this.#chosen, texts);
  }

  /** Tells whether all macros are gone. */
  async plan(): Promise<boolean> {
    const { modules, changes } = this;
    modules.expandAll();
    const staying = this.#files.filter((file) =>
      isComponentPath(file) ? mayUseMacros(changes.read(file) ?? "") : modules.stays(file),
    );
    for (const file of this.#files)
      if (isCode(file) && !this.#chosen.has(file)) this.#checkImportsOf(file);
    for (const file of this.#sources) if (!modules.stays(file)) this.#eject(file);
    for (const linker of this.#linkers.values())
      for (const copy of linker.copies.values()) this.#copy(copy, linker);

    const isWhole = staying.length === 0;
    if (isWhole) this.#removeBuildTimeHelpers();
    if (isWhole) for (const file of this.#files) disconnect(file, changes);
    for (const file of this.#files) {
      const text = changes.read(file);
      const mendsPatterns = isWhole && !isDeclarationPath(file);
      if (text?.includes("tsm")) changes.write(file, this.#names.mend(text, file, mendsPatterns));
    }
    await this.#format();
    this.#listLeftovers(staying);
    return isWhole;
  }

  /** A file in another encoding is passed over, unless that would leave macros behind. */
  #isReadable(file: string): boolean {
    try {
      return this.changes.read(file) !== undefined;
    } catch (error) {
      if (isMacroPath(file) || (isSourcePath(file) && mayUseMacros(readFileSync(file, "utf8"))))
        throw error;
      return false;
    }
  }

  /** A file that is not ejected must not lose what it imports. With macros, it cannot be parsed. */
  #checkImportsOf(file: string): void {
    for (const [, list, specifier] of this.changes.read(file)?.matchAll(NAMED_IMPORT) ?? []) {
      const target = this.modules.resolve(specifier, file);
      if (target === undefined || !this.#isSource.has(target) || this.modules.stays(target))
        continue;
      const items = list.replace(/\/\/.*|\/\*[^]*?\*\//g, "").split(",");
      const names = items.flatMap((item) => /^\s*(?:type\s+)?(\S+)/.exec(item)?.[1] ?? []);
      const lost = names.find((name) => !this.modules.provides(target, name));
      if (lost === undefined) continue;
      const advice = isComponentPath(file)
        ? "move its calls into a .tsm file"
        : "eject both at once";
      throw new ConfigError(
        `it still needs the macro \`${lost}\` of ${pathFrom(this.#root, target)}; ${advice}`,
        file,
      );
    }
  }

  #eject(file: string): void {
    const { modules, changes } = this;
    const script = modules.scriptOf(file);
    if (script === null) return changes.remove(file);
    const place = plainName(file);
    if (place !== file && statFile(place))
      throw new ConfigError(
        `it cannot be renamed, since there is a ${basename(place)} already`,
        file,
      );
    this.#linkerFor(file).link(script, { origin: file, place });
    this.#addStylesheet(script, { origin: file, place });
    const mark = changes.read(file)?.startsWith("\uFEFF") ? "\uFEFF" : "";
    changes.write(file, mark + String(script.output), place);
    if (!modules.expand(file).hasMacros) return;
    this.#generated.add(file);
    for (const name of unusedVariables(script))
      this.steps.push(`${pathFrom(this.#root, place)} does not use its variable \`${name}\`.`);
  }

  /** Modules that only procedural macros imported, and that cannot work without this package. */
  #removeBuildTimeHelpers(): void {
    const { modules, changes } = this;
    const importsOf = (file: string): string[] => {
      const script = modules.scriptOf(file);
      return script === null ? [] : mentionsIn(script).map(({ literal }) => literal.value);
    };
    const unused = new Set([...this.#chosen].filter((file) => importsOf(file).includes(PROC)));
    if (unused.size === 0) return;
    const kept = this.#sources.filter((file) => !unused.has(file));
    for (const file of kept) {
      for (const target of importsOf(file).map((specifier) => modules.resolve(specifier, file)))
        if (target !== undefined && unused.delete(target)) kept.push(target);
    }
    for (const file of unused) changes.remove(file);
  }

  /** A copy that is there from an earlier time may have been edited since, and stays. */
  #copy(copy: PlacedModule, linker: StandaloneLinker): void {
    const { origin, place } = copy;
    if (statFile(place)) return;
    const name = plainName(origin);
    let code = this.modules.scriptOf(origin)?.text ?? "export {};\n";
    if (extname(name) !== extname(place)) code = oxcTransform().transformSync(name, code).code;
    const script = new Script(place, code);
    linker.link(script, copy);
    this.#addStylesheet(script, copy);
    this.changes.write(place, String(script.output));
    this.#generated.add(place);
    const licence = join(linker.folder, "LICENSE");
    if (isOwnModule(origin) && !statFile(licence))
      this.changes.write(licence, readFileSync(ownFile("../LICENSE"), "utf8"));
  }

  /** What macros gave to `context.addAsset` becomes a file beside the module. */
  #addStylesheet(script: Script, { origin, place }: PlacedModule): void {
    const { assets } = this.modules.expand(origin);
    if (assets.length === 0) return;
    const stem = place.replace(/\.\w+$/, "");
    let path = `${stem}.css`;
    for (let count = 2; statFile(path); count++) path = `${stem}-${count}.css`;
    const contents = new Set(assets.map(({ content }) => `${content.trim()}\n`));
    this.changes.write(path, [...contents].join("\n"));
    script.addImport(`import ${script.quote(`./${basename(path)}`)}`);
  }

  /** Each package of a workspace has copies of its own. */
  #linkerFor(file: string): StandaloneLinker {
    const { modules } = this;
    const home = findManifest(dirname(file))?.folder ?? this.#root;
    return getOrInsert(this.#linkers, home, () => {
      const isUser = (it: string): boolean =>
        findManifest(dirname(it))?.folder === home &&
        (isMacroPath(it) || modules.expand(it).hasMacros);
      // It must lie where the tsconfig looks: in `src`, or else in the one folder that has macros.
      const tops = this.#sources
        .filter(isUser)
        .map((it) => relative(home, dirname(it)).split(sep)[0]);
      const top = tops.includes("src") ? "src" : new Set(tops).size === 1 ? tops[0] : "";
      return new StandaloneLinker({
        resolver: modules.resolver,
        folder: join(home, top, HELPERS_FOLDER),
        nameOf: this.#sources.every((it) => /\.[cm]?jsx?$/.test(it)) ? emittedName : plainName,
        isOwn: (target, _, { origin }) =>
          this.#isSource.has(target) && !modules.isCopiedFor(origin, target),
        spell: (path, { place }) => this.#names.spell(path, place),
        respell: (specifier, target, { origin }) =>
          this.#names.respell(
            specifier,
            target,
            origin,
            !modules.expand(origin).source.includes(specifier),
          ),
      });
    });
  }

  async #format(): Promise<void> {
    const format = prettierOf(this.#root);
    if (format === undefined) return;
    for (const { before, after } of this.changes.all) {
      const path = (before ?? after)?.path;
      if (path === undefined || after === undefined || !this.#generated.has(path)) continue;
      try {
        this.changes.write(path, await format(after.path, after.text));
      } catch (error) {
        const [reason] = (error as Error).message.split("\n");
        return void this.steps.push(`Run Prettier, which failed here: ${reason}`);
      }
    }
  }

  #listLeftovers(staying: readonly string[]): void {
    const name = (file: string): string => pathFrom(this.#root, file);
    for (const file of staying.filter(isComponentPath))
      this.steps.push(
        `${name(file)} seems to use macros. Move its calls into a .tsm file, and eject that.`,
      );
    if (staying.length > 0) return;
    for (const file of this.#files) {
      const lines = (this.changes.read(file) ?? "").split("\n");
      const found = lines.flatMap((line, index) => (LEFTOVER.test(line) ? index + 1 : []));
      if (found.length > 0)
        this.steps.push(
          `${name(plainName(file))}:${found.join(",")} still names macro-rules, or a .tsm file.`,
        );
    }
  }
}
