// The disk as the compiler is shown it. Files hold their views, and since no version of TypeScript
// takes a new extension through its API, `a.tsm` goes by the name `a.tsm.ts`.

import { readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { mayUseMacros } from "../../pipeline.ts";
import { findManifest } from "../../project/config/manifest.ts";
import { isInNodeModules, realPath, statFile, withSlashes } from "../../project/paths.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import { isOwnRunTime, OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { isDeclarationPath, isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { PACKAGE_NAME, sourceBeside } from "../view/source-resolver.ts";
import type { View } from "../view/view.ts";
import { readText, type Views } from "../view/views.ts";
import type { OutputFile, OutputOptions } from "./compiler.ts";

export interface Entries {
  readonly files: string[];
  readonly directories: string[];
  readonly symlinks: string[];
}

const FILE_LIST = /"(?:files|include|exclude)"\s*:\s*\[(?:"(?:[^"\\]|\\.)*"|[^\]"])*\]/g;
export const CONDITIONS = ["types", "import", "node"];

export function shownName(file: string): string {
  return withSlashes(file.replace(/\.tsm(x?)$/, "$&.ts$1"));
}

/** What a file with macros is called once it has none. */
export function plainName(file: string): string {
  return file.replace(/\.tsm(x?)$/, ".ts$1");
}

export function realName(shown: string): string {
  return resolve(shown.replace(/(\.tsm(x?))\.ts\2$/, "$1"));
}

/** A tsconfig must name files as they are shown, and run no content mapper: this does the work of ours. */
function shownConfig(json: string): string {
  return json
    .replace(FILE_LIST, (list) => list.replace(/\.tsm(x?)(?=")/g, "$&.ts$1"))
    .replace(/"contentMappers"(?=\s*:)/, '"ignoredMappers"');
}

export class ProgramFiles {
  readonly views = new Map<string, View>();
  /** What this check has read. A missing file has no text. */
  readonly texts = new Map<string, string | undefined>();
  readonly listings = new Map<string, Entries>();
  /** The declarations of the projects that others refer to. They need not be on the disk. */
  readonly built = new Map<string, string>();
  /** While JavaScript is emitted, the expansions that run. There, `a.tsm` goes by the name `a.ts`. */
  expansions: ReadonlyMap<string, string> = new Map();
  readonly #builtFrom = new Map<string, string>();
  #source!: Views;
  #conditions = CONDITIONS;

  /** Starts a check. */
  reset(): void {
    for (const map of [this.views, this.texts, this.listings, this.built, this.#builtFrom])
      map.clear();
  }

  /** Files are expanded with these settings, and found under these conditions, from now on. */
  enter(views: Views, { customConditions = [] }: OutputOptions = {}): void {
    this.#source = views;
    this.#conditions = [...customConditions, ...CONDITIONS];
  }

  addBuilt({ path, text, source }: OutputFile): void {
    this.built.set(withSlashes(path), text);
    this.#builtFrom.set(realName(source), withSlashes(path));
  }

  /** Whether the compiler may as well read the file itself. */
  isAsOnDisk(shown: string): boolean {
    return (
      !this.built.has(shown) && (isDeclarationPath(shown) || basename(shown) === "package.json")
    );
  }

  read(shown: string): string | undefined {
    if (this.expansions.has(shown)) return this.expansions.get(shown);
    const file = realName(shown);
    const text = this.built.get(shown) ?? this.textOf(file);
    if (text === undefined || this.isAsOnDisk(shown) || this.built.has(shown)) return text;
    if (!isSourcePath(file)) return file.endsWith(".json") ? shownConfig(text) : text;
    if (!isMacroPath(file) && !mayUseMacros(text)) return text;
    const view = this.#source.of(file, text);
    if (view.isPlain) return text;
    this.views.set(file, view);
    return view.code;
  }

  textOf(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, readText(file));
    return this.texts.get(file);
  }

  /** Whether it is one of `built` or `expansions`, or a folder of one, perhaps by way of a link. */
  virtualAt(path: string): "file" | "folder" | null {
    if (this.built.size + this.expansions.size === 0) return null;
    const real = this.realPath(path);
    if (this.built.has(real) || this.expansions.has(real)) return "file";
    const folder = `${real}/`;
    for (const files of [this.built, this.expansions])
      for (const file of files.keys()) if (file.startsWith(folder)) return "folder";
    return null;
  }

  /** Also for a file that is not on the disk. */
  realPath(path: string): string {
    return withSlashes(realPath(path));
  }

  list(folder: string): Entries {
    const entries = listFolder(folder);
    this.listings.set(folder, entries);
    const inputs = entries.files.filter((name) => !isEarlierOutput(join(folder, name)));
    return { ...entries, files: inputs.map(shownName) };
  }

  /** The source file that an import leads to for a bundler. */
  target(specifier: string, importer: string): string | undefined {
    // The compiler finds std itself, but for a file whose package cannot see this one.
    if (OWN_ENTRIES.has(specifier) && seesThisPackage(realName(importer))) return undefined;
    const file = this.#source.resolver.findModule(specifier, realName(importer), this.#conditions);
    return file !== undefined && isSourcePath(file) ? file : undefined;
  }

  /** What the compiler is to read for a file that it cannot find by itself. */
  standInFor(file: string | undefined): string | undefined {
    if (file?.endsWith(".js") && isOwnRunTime(file))
      return withSlashes(file.replace(/js$/, "d.ts"));
    if (file === undefined || !isMacroPath(file)) return undefined;
    const plain = withSlashes(plainName(file));
    return this.expansions.has(plain) ? plain : (this.#builtFrom.get(file) ?? shownName(file));
  }

  /**
   * The path in `node_modules` of a file that is linked there, as in a workspace. To the compiler it
   * is then a package's, which lies outside `rootDir` and is not emitted.
   */
  linkTo(file: string, specifier: string, shownImporter: string): string | undefined {
    const importer = realName(shownImporter);
    const isPath = isRelative(specifier);
    // An expansion names a helper by its path, where the source has only named the package.
    if (isInNodeModules(file) || (isPath && this.textOf(importer)?.includes(specifier))) return;
    const manifest = findManifest(dirname(file));
    if (manifest === undefined || manifest.file === findManifest(dirname(importer))?.file) return;
    const name = isPath ? String(manifest.fields.name) : PACKAGE_NAME.exec(specifier)?.[0];
    if (name === undefined) return;
    const links = (createRequire(importer).resolve.paths(name) ?? []).map((it) => join(it, name));
    const link = links.find((each) => this.realPath(each) === withSlashes(manifest.folder));
    const folder = link ?? (isPath ? links.at(0) : undefined);
    return folder && withSlashes(join(folder, relative(manifest.folder, file)));
  }

  /** Whether a project that was checked earlier compiles this source file. */
  isBuilt(file: string): boolean {
    return this.#builtFrom.has(file);
  }
}

/** The compiler passes over such a file beside `a.ts`, but knows `a.tsm` by another stem. */
export function isEarlierOutput(file: string): boolean {
  return isMacroPath(sourceBeside(file) ?? "");
}

export function listFolder(folder: string): Entries {
  const entries: Entries = { files: [], directories: [], symlinks: [] };
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const { name } = entry;
      const isLink = entry.isSymbolicLink();
      if (isLink) entries.symlinks.push(shownName(name));
      if (isLink ? statFile(join(folder, name)) : entry.isFile()) entries.files.push(name);
      else if (isLink ? isFolder(join(folder, name)) : entry.isDirectory())
        entries.directories.push(name);
    }
  } catch {
    // To the compiler, a folder that cannot be read is empty.
  }
  return entries;
}

function seesThisPackage(file: string): boolean {
  const folders = createRequire(file).resolve.paths("macro-rules") ?? [];
  return folders.some((folder) => isFolder(join(folder, "macro-rules")));
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
