// The project's files that Node loads itself, through any `require`, at any time. Node cannot be made
// to forget all that it has learned of them, so when one changes, the thread is replaced.

import { readFileSync } from "node:fs";
import { createRequire, isBuiltin, Module } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { OWN_FOLDER } from "../../project/own-files.ts";
import { isInNodeModules } from "../../project/paths.ts";
import { isSourcePath } from "../../syntax/source.ts";
import { fileOfModule, InputGraph } from "./inputs.ts";
import { currentOwner } from "./ownership.ts";

const OWN_PATH = fileURLToPath(OWN_FOLDER);
const IMPORT = /\b(?:import\s*\(?|from)\s*["'`]([.#][^"'`$\n]+)["'`]/g;

const searched = new Set<string>();

export const required = new InputGraph();

export function isInstalled(file: string): boolean {
  return isInNodeModules(file) || file.startsWith(OWN_PATH);
}

export function trackRequire(): void {
  const { require } = Module.prototype;
  Module.prototype.require = function (this: Module, specifier: string) {
    if (typeof specifier === "string" && this.filename) note(specifier, this.filename);
    return require.call(this, specifier);
  };
}

function note(specifier: string, importer: string): void {
  // A package may load a file of the project by its path, as its configuration.
  if (isBuiltin(specifier) || (isInstalled(importer) && !isAbsolute(specifier))) return;
  const owner = currentOwner()?.entry;
  // Nothing imports a `comptime!`, and nothing is noted of what a package imports.
  const isApart =
    owner !== undefined && (isInstalled(importer) || fileOfModule(owner) === importer);
  const identifier = isApart ? owner : importer;
  try {
    const file = createRequire(importer).resolve(specifier);
    if (isInstalled(file)) return;
    required.noteImport(identifier, specifier, file);
    noteImportsIn(file);
  } catch {
    required.noteFailure(identifier, specifier, importer);
  }
}

/** Nothing tells of an `import()` in CommonJS, nor of what that imports, so this goes by the text. */
function noteImportsIn(file: string): void {
  if (searched.has(file) || !isSourcePath(file)) return;
  searched.add(file);
  for (const [, specifier] of readFileSync(file, "utf8").matchAll(IMPORT)) note(specifier, file);
}
