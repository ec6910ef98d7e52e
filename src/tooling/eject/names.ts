// How the project names its files once they are renamed: in specifiers, and in all other text.

import { dirname, isAbsolute, join, resolve } from "node:path";
import { findManifest } from "../../project/config/manifest.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { plainName } from "../check/program-files.ts";
import { readTsconfig } from "../rewrite/tsconfig.ts";
import { emittedName, relativeSpecifier } from "../standalone/specifiers.ts";
import type { PlainModules } from "./plain-modules.ts";

/** How a specifier names `a.ts`. */
type SpecifierEnding = "ts" | "js" | "none";

const MACRO_PATH = /(?<![\p{L}\p{N}_./@~#*$-])[\p{L}\p{N}_./@~#*$-]+\.tsmx?\b(?!\.\w)/gu;
const EXTENSION_LIST = /\.\{([\w,]*\btsmx?\b[\w,]*)\}/g;
const BEFORE_SPECIFIER = /\b(?:from|import)\s*\(?\s*["']$/;
const RELATIVE_IMPORT = /\b(?:from|import)\s*["']\.\.?\/[^"']*?(\.\w+)?["']/g;

export class FileNames {
  readonly #modules: PlainModules;
  readonly #chosen: ReadonlySet<string>;
  /** By the extensions of the project's relative imports, the most common first. */
  readonly #habits: readonly SpecifierEnding[];
  readonly #allowed = new Map<string | undefined, readonly SpecifierEnding[]>();

  constructor(modules: PlainModules, chosen: ReadonlySet<string>, texts: readonly string[]) {
    this.#modules = modules;
    this.#chosen = chosen;
    const found = texts.flatMap((text) => [...text.matchAll(RELATIVE_IMPORT)]);
    const count = (ending: SpecifierEnding): number =>
      found.filter(([, extension = ""]) => endingOf(extension) === ending).length;
    const endings: SpecifierEnding[] = ["ts", "js", "none"];
    this.#habits = endings.sort((a, b) => count(b) - count(a));
  }

  /** A path to a TypeScript file as `importer` is to write it. */
  spell(path: string, importer: string): string {
    const plain = plainName(path);
    // Only from TypeScript does `./a.js` lead to `a.ts`.
    if (![plain, plainName(importer)].every((it) => /\.[cm]?tsx?$/.test(it))) return plain;
    const allowed = this.#allowedIn(importer);
    const ending = this.#habits.find((each) => allowed.includes(each));
    if (ending === "ts") return plain;
    return ending === "none" && /\.tsx?$/.test(plain)
      ? plain.replace(/\.tsx?$/, "")
      : emittedName(plain);
  }

  /** A specifier stays as it is if TypeScript takes it. `isNew` is for one that a macro added. */
  respell(specifier: string, target: string, importer: string, isNew: boolean): string {
    if (isMacroPath(target) && !this.#chosen.has(target)) return specifier;
    if (!isRelative(specifier) && !isAbsolute(specifier))
      return isMacroPath(specifier) ? this.spell(specifier, importer) : specifier;
    if (!isNew && !isMacroPath(target)) return specifier;
    const ending = endingOf(/\.(?:tsmx?|[cm]?[jt]sx?)$/.exec(specifier)?.[0] ?? "");
    const isKept = !isNew && ending !== undefined && this.#allowedIn(importer).includes(ending);
    return isKept ? specifier : this.spell(relativeSpecifier(target, importer), importer);
  }

  /** Mends the paths in any text: a page's script, a mock's module, a config's entry, a comment. */
  mend(text: string, file: string, mendsPatterns: boolean): string {
    const mended = text.replace(MACRO_PATH, (path, offset: number) => {
      if (path.includes("*")) return mendsPatterns ? plainName(path) : path;
      const target = this.ejectedFileAt(path, file);
      if (target === undefined || this.#modules.scriptOf(target) === null) return path;
      const isSpecifier = BEFORE_SPECIFIER.test(text.slice(Math.max(0, offset - 20), offset));
      return isSpecifier ? this.spell(path, file) : plainName(path);
    });
    if (!mendsPatterns) return mended;
    return mended.replace(EXTENSION_LIST, (_, list: string) => {
      const extensions = [...new Set(list.split(",").map((it) => it.replace(/^tsm/, "ts")))];
      return extensions.length === 1 ? `.${extensions[0]}` : `.{${extensions.join(",")}}`;
    });
  }

  ejectedFileAt(path: string, file: string): string | undefined {
    const folder = dirname(file);
    const candidates = [resolve(folder, path), join(findManifest(folder)?.folder ?? folder, path)];
    return [...candidates, this.#modules.resolve(path, file)].find(
      (it) => it && this.#chosen.has(it),
    );
  }

  #allowedIn(importer: string): readonly SpecifierEnding[] {
    const path = this.#modules.resolver.findTsconfig(importer)?.tsconfigFilePaths[0];
    return getOrInsert(this.#allowed, path, (): SpecifierEnding[] => {
      if (path === undefined) return ["ts", "js", "none"];
      const options = readTsconfig(path).compilerOptions ?? {};
      const namesSources =
        options.allowImportingTsExtensions ?? options.rewriteRelativeImportExtensions;
      const needsExtension = /^node(?:1[6-9]|2\d|next)$/i.test(options.module ?? "");
      const isModule = findManifest(dirname(path))?.fields.type === "module";
      return [
        "js",
        ...(namesSources ? ["ts" as const] : []),
        ...(needsExtension && isModule ? [] : ["none" as const]),
      ];
    });
  }
}

function endingOf(extension: string): SpecifierEnding | undefined {
  if (extension === "") return "none";
  return /^\.[cm]?tsx?$/.test(extension)
    ? "ts"
    : /^\.[cm]?jsx?$/.test(extension)
      ? "js"
      : undefined;
}
