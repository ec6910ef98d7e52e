import { resolve } from "node:path";
import { needsPipeline } from "./pipeline.ts";
import { isDebug } from "./project/config/default-cfg.ts";
import { checkPath, ConfigError, isRecord, type Options } from "./project/config/options.ts";
import type { Expander, ExpandResult, ResolveSync } from "./project/expander.ts";
import { Project } from "./project/project.ts";
import { Resolver } from "./project/resolve/resolver.ts";

export { MacroError } from "./diagnostics/diagnostic.ts";
export type { Diagnostic, Note, Place } from "./diagnostics/diagnostic.ts";
export type { SourceMap } from "./emit/print/source-map.ts";
export type { ExpandResult } from "./project/expander.ts";
export type { CfgValue, FilePattern, Options } from "./project/config/options.ts";
export type { Limits } from "./syntax/limits.ts";

export interface ExpandOptions extends Options {
  /**
   * The code's path, from `root` or else the working folder. It need not exist. It gives the
   * dialect, and imports are resolved from it. By default, `input.tsm`.
   */
  readonly filename?: string | undefined;
}

/**
 * Expands the macros in `code`. Types and JSX stay as they are.
 * @throws {MacroError} if the code cannot be expanded.
 */
export async function expand(code: string, options: ExpandOptions = {}): Promise<ExpandResult> {
  const task = prepare(code, options);
  if (task === null) return untouched(code);
  return publicPart(await task.expander.expand(code, task.file, freshResolve()));
}

/** Like `expand`, for a caller that cannot wait. */
export function expandSync(code: string, options: ExpandOptions = {}): ExpandResult {
  const task = prepare(code, options);
  if (task === null) return untouched(code);
  return publicPart(task.expander.expandSync(code, task.file, freshResolve()));
}

function prepare(code: string, given: ExpandOptions): { expander: Expander; file: string } | null {
  if (typeof code !== "string") {
    throw new TypeError(`macro-rules: the code to expand must be a string, not ${typeof code}`);
  }
  if (!isRecord(given as unknown)) {
    throw new ConfigError('macro-rules: the options must be an object, as { filename: "a.tsm" }');
  }
  const { filename = "input.tsm", ...options } = given;
  const problem = checkPath(filename, "filename");
  if (problem !== undefined) throw new ConfigError(`macro-rules: ${problem}`);

  // Under Jest, the caller is a transformer.
  const cfg = { debug: isDebug(), test: process.env.JEST_WORKER_ID !== undefined };
  const project = Project.for(options, { directory: process.cwd(), cfg });
  if (!needsPipeline(code, filename)) return null;
  const { settings, expands, expander } = project.currentSetup();
  const file = resolve(options.root === undefined ? "" : settings.root, filename);
  return expands(file) ? { expander, file } : null;
}

/** No watcher tells the API what changed since the last call, so each call looks at the disk anew. */
function freshResolve(): ResolveSync {
  const resolver = new Resolver();
  return (specifier, importer) => resolver.resolve(specifier, importer).file;
}

function publicPart({ code, map, dependencies, warnings }: ExpandResult): ExpandResult {
  return { code, map, dependencies, warnings };
}

function untouched(code: string): ExpandResult {
  return { code, map: null, dependencies: [], warnings: [] };
}
