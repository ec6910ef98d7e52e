// The one way in which tools get at an expansion.

import { type Diagnostic, MacroError } from "../diagnostics/diagnostic.ts";
import { type Call, Inspector, type SourceSite } from "./inspector.ts";
import { type Segment, segmentsOf } from "./segments.ts";
import { Source } from "../syntax/source.ts";
import { type Expanded, type ExpandRequest, untouched } from "../project/expander.ts";
import type { Project } from "../project/project.ts";
import { Resolver } from "../project/resolve/resolver.ts";

interface InspectionBase {
  readonly calls: readonly Call[];
  /** The absolute paths of the other files that the result depends on. */
  readonly dependencies: readonly string[];
}

/** All offsets count from after a byte order mark, and `code` has none. */
export interface Inspected extends InspectionBase {
  readonly error: null;
  readonly code: string;
  readonly edits: Expanded["edits"];
  readonly segments: readonly Segment[];
  readonly warnings: readonly Diagnostic[];
  /** The environment variables that were read. */
  readonly variables: ReadonlyMap<string, string | undefined>;
}

export interface FailedInspection extends InspectionBase {
  readonly error: Diagnostic;
  readonly failedSite: SourceSite | null;
}

export interface InspectRequest {
  readonly project: Project;
  /** The absolute path. */
  readonly file: string;
  readonly source: string;
  readonly resolver?: Resolver;
  readonly inspector?: Inspector;
}

/** @throws {ConfigError} if the project's settings are wrong. */
export function inspect(request: InspectRequest): Inspected | FailedInspection {
  const { file, inspector = new Inspector() } = request;
  const source = new Source(file, file, request.source);
  const { calls, target } = inspector;
  const result = observe({ ...request, source: source.text }, { target, observer: inspector });
  const { dependencies } = result;
  if (result instanceof MacroError)
    return { error: result.diagnostics[0], failedSite: inspector.failedSite, calls, dependencies };
  const { code, edits, variables, warnings } = result;
  const segments = segmentsOf(source, edits);
  return { error: null, code, edits, segments, calls, dependencies, variables, warnings };
}

/**
 * Expands a file for any observer.
 * @throws {ConfigError} if the project's settings are wrong.
 */
export function observe(
  { project, file, source, resolver = new Resolver() }: InspectRequest,
  request: ExpandRequest,
): Expanded | MacroError {
  const { expander, expands } = project.currentSetup();
  const resolve = (specifier: string, importer: string): string | undefined =>
    resolver.resolve(specifier, importer).file;
  try {
    return expands(file)
      ? expander.expandSync(source, file, resolve, { ...request, tracksTokens: true })
      : untouched(source);
  } catch (error) {
    if (error instanceof MacroError) return error;
    throw error;
  }
}
