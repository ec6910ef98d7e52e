import { resolve } from "node:path";
import { needsPipeline } from "./pipeline.ts";
import { isDebug } from "./project/config/default-cfg.ts";
import { checkPath, ConfigError, isRecord, type Options } from "./project/config/options.ts";
import type { Expanded, Expander, ExpandResult, ResolveSync } from "./project/expander.ts";
import { readThrough } from "./project/file-reader.ts";
import { Project } from "./project/project.ts";
import { findInMemory } from "./project/resolve/file-candidates.ts";
import { Resolver } from "./project/resolve/resolver.ts";

export { MacroError } from "./diagnostics/diagnostic.ts";
export type { Diagnostic, Note, Place } from "./diagnostics/diagnostic.ts";
export type { SourceMap } from "./emit/print/source-map.ts";
export type { ExpandResult } from "./project/expander.ts";
export type { CfgValue } from "./model/environment.ts";
export type { FilePattern, Options } from "./project/config/options.ts";
export type { Limits } from "./syntax/limits.ts";

export interface ExpandOptions extends Options {
  /**
   * The code's path, from `root` or else the working folder. It need not exist. It gives the
   * dialect, and imports are resolved from it. By default, `input.tsm`.
   */
  readonly filename?: string | undefined;
  /** Texts that count instead of the disk's, by paths like `filename`: modules, and files to include or read. */
  readonly files?: Readonly<Record<string, string>> | undefined;
}

/**
 * Expands the macros in `code`. Types and JSX stay as they are.
 * @throws {MacroError} if the code cannot be expanded.
 */
export async function expand(code: string, options: ExpandOptions = {}): Promise<ExpandResult> {
  const task = prepare(code, options);
  if (task === null) return untouched(code);
  return publicPart(await task.expander.expand(code, task.file, task.resolve));
}

/** Like `expand`, for a caller that cannot wait. */
export function expandSync(code: string, options: ExpandOptions = {}): ExpandResult {
  const task = prepare(code, options);
  if (task === null) return untouched(code);
  return publicPart(task.expander.expandSync(code, task.file, task.resolve));
}

function prepare(
  code: string,
  given: ExpandOptions,
): { expander: Expander; file: string; resolve: ResolveSync } | null {
  if (typeof code !== "string") {
    throw new TypeError(`macro-rules: the code to expand must be a string, not ${typeof code}`);
  }
  if (!isRecord(given as unknown)) {
    throw new ConfigError('macro-rules: the options must be an object, as { filename: "a.tsm" }');
  }
  const { filename = "input.tsm", files: texts, ...options } = given;
  const problem = checkPath(filename, "filename");
  if (problem !== undefined) throw new ConfigError(`macro-rules: ${problem}`);
  if (
    texts !== undefined &&
    !(isRecord(texts) && Object.values(texts).every((text) => typeof text === "string"))
  )
    throw new ConfigError(
      'macro-rules: `files` must hold texts by their paths, as { "m.tsm": "…" }',
    );

  // Under Jest, the caller is a transformer.
  const cfg = { debug: isDebug(), test: process.env.JEST_WORKER_ID !== undefined };
  const host = { directory: process.cwd(), cfg };
  let project = Project.for(options, host);
  if (!needsPipeline(code, filename)) return null;
  const folder = options.root === undefined ? "" : project.currentSetup().settings.root;
  const files =
    texts &&
    Object.fromEntries(Object.entries(texts).map(([path, text]) => [resolve(folder, path), text]));
  if (files !== undefined)
    project = new Project(
      options,
      { ...host, files },
      readThrough((path) => files[path]),
    );
  const { expands, expander } = project.currentSetup();
  const file = resolve(folder, filename);
  return expands(file) ? { expander, file, resolve: freshResolve(files) } : null;
}

/** No watcher tells the API what changed since the last call, so each call looks at the disk anew. */
function freshResolve(files: object | undefined): ResolveSync {
  const resolver = new Resolver();
  return (specifier, importer) =>
    (files && findInMemory(files, specifier, importer)) ??
    resolver.resolve(specifier, importer).file;
}

function publicPart({
  code,
  map,
  dependencies,
  warnings,
  assets,
  collected,
}: Expanded): ExpandResult {
  return {
    code,
    map,
    dependencies,
    warnings,
    ...(assets.length > 0 && { assets }),
    ...(collected.length > 0 && { collected }),
  };
}

function untouched(code: string): ExpandResult {
  return { code, map: null, dependencies: [], warnings: [] };
}
