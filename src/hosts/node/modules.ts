// How Node is to find and load a project's modules, whichever kind of hooks it has.

import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeclaredModule, readsAsCommonJs } from "../../project/config/module-format.ts";
import type { Options } from "../../project/config/options.ts";
import type { HostSettings } from "../../project/config/settings.ts";
import { OWN_FOLDER } from "../../project/own-files.ts";
import { isInNodeModules } from "../../project/paths.ts";
import { Project } from "../../project/project.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { withInlineMap } from "../../project/source-maps.ts";
import { isSourcePath } from "../../syntax/source.ts";
import { printDiagnostics } from "../shared/terminal.ts";
import { transformSync } from "../shared/transform.ts";
import { asCommonJs, withRealRequire } from "./common-js.ts";

export interface NodeSettings extends HostSettings {
  readonly options: Options;
}

interface Importer {
  readonly parentURL?: string | undefined;
  readonly conditions: Iterable<string>;
}

export interface NodeResolution {
  readonly url: string;
  readonly shortCircuit: true;
}

export interface Loaded {
  readonly format: "module" | "commonjs";
  readonly source: string;
  readonly shortCircuit: true;
}

const PLAIN_JAVASCRIPT = /\.[cm]?js$/;
const ALWAYS_COMMON_JS = /\.c[jt]s$/;

export class NodeModules {
  readonly #project: Project;

  constructor({ options, ...host }: NodeSettings) {
    this.#project = Project.for(options, host);
  }

  /**
   * Resolves as a bundler would. Node is still the judge of JavaScript that it can find itself, so
   * `lastResort` says that it could not.
   */
  resolve(specifier: string, importer: Importer, lastResort: boolean): NodeResolution | undefined {
    const from = pathOf(importer.parentURL);
    if (from === undefined || isBuiltin(specifier) || !isWritten(from)) return undefined;
    const [, path, suffix] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [specifier, specifier, ""];
    const conditions = [...importer.conditions];
    // A program may write a file and then import it, so nothing is remembered.
    const file = new Resolver().findModule(pathOf(path) ?? path, from, conditions);
    // Node would take the path of another drive, `D:/a.js`, for a URL.
    const isOurs = lastResort || OWN_ENTRIES.has(path) || isAbsolute(path);
    if (file === undefined || !(isOurs || needsCompiling(file))) return undefined;
    return { url: pathToFileURL(file).href + suffix, shortCircuit: true };
  }

  /** Gives nothing for a module that Node can load as it is. */
  load(url: string): Loaded | undefined {
    const file = pathOf(url);
    if (file === undefined || !isSourcePath(file) || !isWritten(file)) return undefined;
    const isModule = isDeclaredModule(file);
    const { output, error, warnings } = transformSync({
      project: this.#project,
      resolver: new Resolver(),
      file,
      source: readFileSync(file, "utf8"),
      compile: needsCompiling(file) && {
        target: `node${process.versions.node}`,
        sourceType: isModule ? "module" : "unambiguous",
      },
    });
    printDiagnostics(warnings);
    if (error) throw error;
    if (output === undefined) return undefined;

    const compiled = ALWAYS_COMMON_JS.test(file) ? asCommonJs(output, file) : output;
    const isCommonJs = !isModule && readsAsCommonJs(compiled.code);
    const { code, map } = isCommonJs ? withRealRequire(compiled, file) : compiled;
    return {
      format: isCommonJs ? "commonjs" : "module",
      source: withInlineMap(code, map),
      shortCircuit: true,
    };
  }
}

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") && !url.startsWith(OWN_FOLDER.href)
    ? fileURLToPath(url)
    : undefined;
}

function needsCompiling(file: string): boolean {
  return isSourcePath(file) && !PLAIN_JAVASCRIPT.test(file);
}

/** Whether the file is source as someone wrote it, and not a package's built JavaScript. */
function isWritten(file: string): boolean {
  return needsCompiling(file) || !isInNodeModules(file);
}
