// Frees expanded code of what only works with this package: its run-time helpers, and packages of
// `.tsm` files. The modules that the code needs of those are copied into the project:
//
//   import { display } from "macro-rules/runtime";  →  … from "./macro-helpers/display.js";
//   import { count } from "@acme/macros";           →  … from "./macro-helpers/@acme/macros/src/index.js";

import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type * as oxc from "oxc-parser";
import { findManifest } from "../../project/config/manifest.ts";
import { ConfigError } from "../../project/config/options.ts";
import { ownFile } from "../../project/own-files.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import type { Resolver } from "../../project/resolve/resolver.ts";
import { isDeclarationPath, isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { plainName } from "../check/program-files.ts";
import { nameOf } from "../rewrite/config-shapes.ts";
import { Script } from "../rewrite/script.ts";
import { mentionsIn, relativeSpecifier } from "./specifiers.ts";

export const HELPERS_FOLDER = "macro-helpers";

const CONDITIONS = ["node", "import"];

export const STD = "macro-rules/std";
const RUNTIME = "macro-rules/runtime";
const RUNTIME_SOURCES = fileURLToPath(ownFile("sources/runtime/"));

/** A module, by where it is read from and by where its plain form goes. */
export interface PlacedModule {
  readonly origin: string;
  readonly place: string;
}

export interface LinkSettings {
  readonly resolver: Resolver;
  /** The folder for the copies. */
  readonly folder: string;
  /** What a copy is called, from its path with the extension of the original. */
  nameOf(path: string): string;
  /** Whether the file becomes plain code where it is, and so needs no copy. */
  isOwn(file: string, specifier: string, importer: PlacedModule): boolean;
  /** The specifier that leads to an own file once that is plain. */
  respell(specifier: string, target: string, importer: PlacedModule): string;
  /** The specifier of a copy, from its relative path. */
  spell(path: string, importer: PlacedModule): string;
}

/** Where an import leads when the code runs, with the run-time helpers as their sources. */
export function resolveModule(
  resolver: Resolver,
  specifier: string,
  importer: string,
): string | undefined {
  if (specifier === RUNTIME) return join(RUNTIME_SOURCES, "index.ts");
  if (specifier === STD) return join(RUNTIME_SOURCES, "std.ts");
  if (isBuiltin(specifier)) return undefined;
  return resolver.findModule(specifier, importer, CONDITIONS);
}

export function isOwnModule(file: string): boolean {
  return file.startsWith(RUNTIME_SOURCES);
}

export class StandaloneLinker {
  /** The modules to copy, by origin. Linking one of them may add more. */
  readonly copies = new Map<string, PlacedModule>();
  readonly #settings: LinkSettings;

  constructor(settings: LinkSettings) {
    this.#settings = settings;
  }

  get folder(): string {
    return this.#settings.folder;
  }

  /**
   * Edits the specifiers in the expansion of `module`.
   * @throws {ConfigError} if a copy would not work in its new place.
   */
  link(script: Script, module: PlacedModule): void {
    for (const { node, literal } of mentionsIn(script)) {
      const { value } = literal;
      const target = this.#resolve(value, module.origin);
      if (target === undefined) continue;
      if (value === RUNTIME && this.#importPastBarrel(script, node, target, module)) continue;
      const specifier = this.#specifierFor(value, target, module);
      if (specifier !== value) script.setString(literal, specifier);
    }
  }

  #resolve(specifier: string, importer: string): string | undefined {
    return resolveModule(this.#settings.resolver, specifier, importer);
  }

  #specifierFor(specifier: string, target: string, module: PlacedModule): string {
    const isCopy = this.copies.has(module.origin);
    if (!isCopy && this.#settings.isOwn(target, specifier, module))
      return this.#settings.respell(specifier, target, module);
    // An expansion may name a helper by its path in a linked package.
    const isInternal = isCopy
      ? /^[.#]/.test(specifier)
      : (isRelative(specifier) || isAbsolute(specifier)) && isTypeScript(target);
    if (isInternal || isMacroPath(target) || isOwnModule(target)) return this.#copy(target, module);
    if (isCopy && this.#resolve(specifier, module.place) !== target) {
      throw new ConfigError(
        `it is copied into the project, where its import of \`${specifier}\` leads elsewhere or nowhere; make the same version of that a dependency of the project`,
        module.origin,
      );
    }
    return specifier;
  }

  #copy(origin: string, importer: PlacedModule): string {
    if (!isSourcePath(origin)) {
      const problem = `it is copied into the project, but imports ${basename(origin)}, which is not code; publish its package built`;
      throw new ConfigError(problem, importer.origin);
    }
    const place = this.#settings.nameOf(join(this.#settings.folder, pathAmongCopies(origin)));
    this.copies.set(origin, { origin, place });
    return this.#settings.spell(relativeSpecifier(place, importer.place), importer);
  }

  /** Names each module that is needed, so that the others are not copied. */
  #importPastBarrel(script: Script, node: oxc.Node, barrel: string, module: PlacedModule): boolean {
    if (node.type !== "ImportDeclaration" || node.specifiers.length === 0) return false;
    const groups = new Map<string, string[]>();
    for (const item of node.specifiers) {
      if (item.type !== "ImportSpecifier") return false;
      const found = this.#definitionOf(nameOf(item.imported) ?? "", barrel);
      if (found === undefined) return false;
      const type = item.importKind === "type" ? "type " : "";
      const alias = found.name === item.local.name ? "" : ` as ${item.local.name}`;
      groups.set(found.file, [...(groups.get(found.file) ?? []), type + found.name + alias]);
    }
    const statements = [...groups].map(([file, items]) => {
      const isTypes = node.importKind === "type" || items.every((it) => it.startsWith("type "));
      const names = isTypes ? items.map((item) => item.replace(/^type /, "")) : items;
      const from = script.quote(this.#copy(file, module));
      return `import ${isTypes ? "type " : ""}{ ${names.join(", ")} } from ${from}${script.semicolon}`;
    });
    script.output.update(node.start, node.end, statements.join(script.lineBreak));
    return true;
  }

  #definitionOf(name: string, file: string): { file: string; name: string } | undefined {
    const text = readFileSync(file, "utf8");
    // Of this package's modules, only the barrels re-export, and they hold nothing else.
    if (!basename(file).startsWith("index."))
      return new RegExp(`^export [\\w* ]+ ${name}\\b`, "m").test(text) ? { file, name } : undefined;
    for (const node of new Script(plainName(file), text).program.body) {
      if (!("source" in node) || node.source === null) continue;
      const from = this.#resolve(node.source.value, file) ?? file;
      if (node.type === "ExportNamedDeclaration") {
        const item = node.specifiers.find(({ exported }) => nameOf(exported) === name);
        if (item !== undefined) return { file: from, name: nameOf(item.local) ?? name };
      } else {
        const found = this.#definitionOf(name, from);
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }
}

function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) && !isDeclarationPath(file);
}

function pathAmongCopies(file: string): string {
  if (isOwnModule(file)) return relative(RUNTIME_SOURCES, file);
  const manifest = findManifest(dirname(file));
  const folder = manifest?.folder ?? dirname(file);
  const { name } = manifest?.fields ?? {};
  const isName = typeof name === "string" && /^(?:@[\w-][\w.-]*\/)?[\w-][\w.-]*$/.test(name);
  return join(isName ? name : basename(folder), relative(folder, file));
}

/** The innermost folder that holds all of these files. */
export function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0]);
  for (const file of files)
    while (!file.startsWith(join(folder, sep)) && folder !== dirname(folder))
      folder = dirname(folder);
  return folder;
}
