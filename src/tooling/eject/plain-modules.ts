// Each module as it is once macros are gone. That takes more than its own expansion: a barrel
// loses the macros that it passed on, and a file that held nothing else goes altogether.

import { dirname } from "node:path";
import type * as oxc from "oxc-parser";
import { type Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import { segmentsOf } from "../../inspection/segments.ts";
import type { Asset } from "../../model/protocol.ts";
import { mayUseMacros } from "../../pipeline.ts";
import { untouched } from "../../project/expander.ts";
import { findManifest } from "../../project/config/manifest.ts";
import { ConfigError, type Options } from "../../project/config/options.ts";
import { pathFrom } from "../../project/paths.ts";
import { Project } from "../../project/project.ts";
import { isMacroPath, Source } from "../../syntax/source.ts";
import { plainName } from "../check/program-files.ts";
import type { Changes } from "../rewrite/changes.ts";
import { countNames, removeImports } from "../rewrite/imports.ts";
import { Script } from "../rewrite/script.ts";
import { readTsconfig } from "../rewrite/tsconfig.ts";
import { expandFile } from "../standalone/expand.ts";
import { resolveModule } from "../standalone/linker.ts";
import { mentionsIn } from "../standalone/specifiers.ts";
import { SourceResolver, stringsIn } from "../view/source-resolver.ts";
import {
  declaresOnlyType,
  exportsName,
  importedBy,
  isEmptyExport,
  removeStandardMacros,
  takesWholeModule,
  withExportsInPlace,
} from "./exports.ts";
import type { FrozenInputs } from "./inputs.ts";
import { formatEdits, withoutGaps } from "./layout.ts";
import { type UnusedRules, withoutUnused } from "./unused.ts";
import { widenVaryingValues } from "./varying.ts";

export interface PlainSettings {
  readonly root: string;
  readonly options: Options;
  readonly inputs: FrozenInputs;
  readonly changes: Changes;
  /** The project's source files, and those of them that are to be ejected. */
  readonly sources: ReadonlySet<string>;
  readonly chosen: ReadonlySet<string>;
}

interface ExpandedModule {
  /** Without a byte order mark. */
  readonly source: string;
  readonly script: Script;
  readonly hasMacros: boolean;
  readonly warnings: readonly Diagnostic[];
  readonly assets: readonly Asset[];
  /** How many helpers it was asked for by then. */
  readonly helperCount: number;
}

export class PlainModules {
  readonly resolver = new SourceResolver();
  readonly #helpers = new HelperRequests(
    (file) => this.#isEjected(file) || !this.#settings.sources.has(file),
  );
  readonly #settings: PlainSettings;
  readonly #expanded = new Map<string, ExpandedModule>();
  /** These stay even if they are empty. */
  readonly #neededAsWhole = new Set<string>();
  /** `null` is for a module of which nothing is left. */
  readonly #scripts = new Map<string, Script | null>();

  constructor(settings: PlainSettings) {
    this.#settings = settings;
  }

  /**
   * Expands the chosen files, and the packages of `.tsm` files that they lead to. Only then is it
   * known what each must export.
   * @throws {MacroError} with the errors of all files, so that all their inputs have been asked for.
   */
  expandAll(): void {
    const diagnostics: Diagnostic[] = [];
    const files = new Set(this.#settings.chosen);
    for (const file of files) {
      try {
        for (const { node, literal } of mentionsIn(this.expand(file).script)) {
          const target = this.resolve(literal.value, file);
          if (target === undefined || !this.#isEjected(target)) continue;
          files.add(target);
          if (takesWholeModule(node)) this.#neededAsWhole.add(target);
        }
      } catch (error) {
        if (!(error instanceof MacroError)) throw error;
        diagnostics.push(...error.diagnostics);
      }
    }
    if (diagnostics.length > 0) throw new MacroError(diagnostics);
  }

  get warnings(): Diagnostic[] {
    return [...this.#expanded.values()].flatMap(({ warnings }) => warnings);
  }

  expand(file: string): ExpandedModule {
    let module = this.#expanded.get(file);
    if (module === undefined || module.helperCount !== this.#helpers.countOf(file))
      this.#expanded.set(file, (module = this.#expand(file)));
    return module;
  }

  /** Whether the file keeps its macros. */
  stays(file: string): boolean {
    const { sources, chosen } = this.#settings;
    return (
      sources.has(file) && !chosen.has(file) && (isMacroPath(file) || this.expand(file).hasMacros)
    );
  }

  /** The plain code, with the specifiers that it had. `null` if nothing is left of it. */
  scriptOf(file: string): Script | null {
    if (!this.#scripts.has(file)) {
      // In a cycle of imports, a module counts as one that stays.
      this.#scripts.set(file, this.expand(file).script);
      this.#scripts.set(file, this.#prune(file));
    }
    return this.#scripts.get(file) ?? null;
  }

  /** Whether the module still exports the name, as far as ejecting has a say in that. */
  provides(file: string | undefined, name: string, seen: readonly string[] = []): boolean {
    if (file === undefined || !this.#mayChange(file)) return true;
    if (seen.includes(`${file}#${name}`)) return false;
    const { script, hasMacros } = this.expand(file);
    const from = ({ value }: oxc.StringLiteral, inner: string): boolean =>
      this.provides(this.resolve(value, file), inner, [...seen, `${file}#${name}`]);
    const { body } = script.program;
    // CommonJS, or a syntax error that is not ours to report.
    if (!hasMacros && !body.some(({ type }) => /^Export(?!Default)/.test(type))) return true;
    return exportsName(script.program, name, from);
  }

  resolve(specifier: string, importer: string): string | undefined {
    return resolveModule(this.resolver, specifier, importer);
  }

  /**
   * A workspace's package of `.tsm` files has no build, so what tsc emits could not import it. As in
   * `build`, it is copied. A bundler can take it as it is.
   */
  isCopiedFor(importer: string, target: string): boolean {
    const [own, other] = [importer, target].map((file) => findManifest(dirname(file)));
    if (other === undefined || other.file === own?.file || other.text.includes('"macros":'))
      return false;
    if (!stringsIn([other.fields.exports, other.fields.main]).some(isMacroPath)) return false;
    const tsconfig = this.resolver.findTsconfig(importer)?.tsconfigFilePaths[0];
    const options = tsconfig && readTsconfig(tsconfig).compilerOptions;
    return Boolean(options && !options.noEmit && !options.emitDeclarationOnly);
  }

  rulesFor(file: string): UnusedRules {
    const { source } = this.expand(file);
    const options = this.resolver.findTsconfig(file)?.tsconfig.compilerOptions ?? {};
    const pragmas = [...source.matchAll(/@jsx(?:Frag)?\s+(\S+)/g)].map(([, name]) => name);
    const factory = options.jsxFactory ?? (options.jsx?.startsWith("react-jsx") ? "" : "React");
    return {
      source,
      jsxFactories: [factory, options.jsxFragmentFactory ?? "", ...pragmas].map(
        (it) => it.split(".")[0],
      ),
      // Otherwise TypeScript has dropped an unused import all along.
      isLoadedForEffects: (specifier) =>
        Boolean(options.verbatimModuleSyntax || !/\.[cm]?ts/.test(file)) &&
        this.#hasEffects(this.resolve(specifier, file)),
    };
  }

  /** A built package of the workspace loses its macros with its sources. */
  #sourceOf(specifier: string, importer: string): string | undefined {
    const { file } = this.resolver.resolve(specifier, importer);
    return file && this.#settings.sources.has(file) ? file : this.resolve(specifier, importer);
  }

  /** A package's module is ejected into a copy. */
  #isEjected(file: string): boolean {
    const { sources, chosen } = this.#settings;
    return sources.has(file) ? chosen.has(file) : isMacroPath(file);
  }

  #mayChange(file: string): boolean {
    return this.#settings.sources.has(file) || isMacroPath(file);
  }

  #hasEffects(file: string | undefined): boolean {
    if (file === undefined || !this.#mayChange(file)) return false;
    return this.expand(file).script.program.body.some(
      (node) =>
        node.type.endsWith("Statement") ||
        (node.type === "ImportDeclaration" && node.specifiers.length === 0),
    );
  }

  #expand(file: string): ExpandedModule {
    const { root, options, inputs, changes, sources } = this.#settings;
    const source = (changes.read(file) ?? "").replace(/^\uFEFF/, "");
    const helperCount = this.#helpers.countOf(file);
    const project = Project.for(options, { directory: sources.has(file) ? dirname(file) : root });
    const target = { kind: "eject", helpers: this.#helpers } as const;
    const request = this.#isEjected(file)
      ? { target, observer: inputs, tracksTokens: true }
      : undefined;
    // A file without macros can only pass some on.
    const isPlain =
      !mayUseMacros(source) &&
      !/\bexport\s*(?:type\s*)?\{|\bexport\s+default\s+[\w$]+\s*(?:;|$)/m.test(source);
    const expanded = isPlain
      ? untouched(source)
      : expandFile({ project, resolver: this.resolver }, file, source, request);
    const { code, edits, warnings, variables, assets } = expanded;
    const script = new Script(plainName(file), code);
    const module = {
      source,
      script,
      hasMacros: code !== source,
      warnings: [],
      assets,
      helperCount,
    };
    if (request === undefined || !(module.hasMacros || isMacroPath(file))) return module;

    if (script.error !== undefined)
      throw new ConfigError(`its expansion is not valid: ${script.error}`, file);
    const original = new Source(file, file, source);
    const segments = segmentsOf(original, edits);
    if (original.dialect.typescript) widenVaryingValues(script, segments);
    // Build-time code reads variables too.
    for (const name of variables.keys()) inputs.askedVariable(name, pathFrom(root, file));
    return {
      ...module,
      warnings,
      script: formatEdits(script, source, edits, segments),
    };
  }

  #prune(file: string): Script | null {
    const { source, script, hasMacros } = this.expand(file);
    if (this.#isEjected(file)) removeStandardMacros(script);
    this.#removeImportsOfNothing(script, file);
    this.#settleClashes(script, file);
    if (!hasMacros && !script.output.hasChanged()) return script;
    const used = withoutUnused(withExportsInPlace(script.edited(), source), this.rulesFor(file));
    if (used.program.body.every(isEmptyExport) && !this.#neededAsWhole.has(file)) return null;
    const tidy = withoutGaps(used, source);
    const { program, lineBreak, semicolon, text, output } = tidy;
    const isModule = program.body.some(({ type }) => /Import|Export/.test(type));
    if (!isModule && /^(?:import|export)\b/m.test(source))
      output.appendLeft(text.trimEnd().length, `${lineBreak.repeat(2)}export {}${semicolon}`);
    return tidy.edited();
  }

  /** A helper that is now exported may meet its namesake behind another `export *`, which would hide both. */
  #settleClashes(script: Script, file: string): void {
    const stars = script.program.body.flatMap((node) => {
      if (node.type !== "ExportAllDeclaration" || node.exported !== null) return [];
      const target = this.resolve(node.source.value, file);
      return target !== undefined && this.#mayChange(target) ? { node, target } : [];
    });
    if (stars.length < 2) return;
    const others = script.program.body.filter(({ type }) => type !== "ExportAllDeclaration");
    for (const name of new Set([...this.#helpers.values()].flatMap((names) => [...names]))) {
      const rivals = stars.filter(({ target }) => this.provides(target, name));
      if (rivals.length < 2 || exportsName({ body: others }, name, () => true)) continue;
      const asHelpers = [...this.#helpers].flatMap(([it, names]) =>
        names.has(name) ? `${it}#${name}` : [],
      );
      const { node, target } =
        rivals.find((it) => this.provides(it.target, name, asHelpers)) ?? rivals[0];
      const type = declaresOnlyType(this.expand(target).script.program, name) ? "type " : "";
      const from = script.textOf(node.source) + script.semicolon;
      script.output.appendLeft(
        script.endOfLine(node.end),
        `${script.lineBreak}export ${type}{ ${name} } from ${from}`,
      );
    }
  }

  /** Of an empty module, and of macros as types. */
  #removeImportsOfNothing(script: Script, file: string): void {
    const counts = countNames(script);
    for (const node of script.program.body) {
      if (node.type !== "ExportAllDeclaration" && node.type !== "ImportDeclaration") continue;
      const target = this.#sourceOf(node.source.value, file);
      if (target === undefined || !this.#isEjected(target)) continue;
      const lost = (node.type === "ImportDeclaration" ? node.specifiers : []).filter(
        (it) => it.type !== "ImportNamespaceSpecifier" && !this.provides(target, importedBy(it)),
      );
      // As the stub of a built library's macro, which a barrel has passed on.
      const needed = lost.find(({ local }) => counts.get(local.name) !== 1);
      if (needed !== undefined) {
        const { name } = needed.local;
        const helper = script.text
          .split(`${name}("macro-rules/1", "`)[1]
          ?.match(/[\w$]+(?=")/)?.[0];
        const advice =
          helper && this.resolve(node.source.value, file) !== target
            ? `have that export the macro's helper \`${helper}\`, and eject again`
            : "import that from where it is defined";
        const problem = `it still needs \`${name}\`, which "${node.source.value}" would not export; ${advice}`;
        throw new ConfigError(problem, file);
      }
      if (this.scriptOf(target) === null) script.remove(node);
      else if (node.type === "ImportDeclaration") removeImports(script, node, lost);
    }
  }
}

/** The helpers that callers need of each module. Which packages they reach only shows as they expand. */
class HelperRequests extends Map<string, Set<string>> {
  readonly #isEjected: (file: string) => boolean;

  constructor(isEjected: (file: string) => boolean) {
    super();
    this.#isEjected = isEjected;
  }

  countOf(file: string): number {
    return super.get(file)?.size ?? 0;
  }

  /** A file that stays would offer the helper under a name that is gone once it is ejected too. */
  override get(file: string): Set<string> | undefined {
    if (!this.#isEjected(file))
      throw new ConfigError(
        "ejected code needs a helper that this file does not export; eject both at once",
        file,
      );
    if (!this.has(file)) this.set(file, new Set());
    return super.get(file);
  }
}
