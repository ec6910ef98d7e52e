// The one way in which tools get at an expansion.

import { type Diagnostic, MacroError } from "../diagnostics/diagnostic.ts";
import { type Call, Inspector, type SourceSite } from "./inspector.ts";
import { type Segment, segmentsOf } from "./segments.ts";
import { Source } from "../syntax/source.ts";
import { untouched } from "../project/expander.ts";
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
  const { project, file, resolver = new Resolver(), inspector = new Inspector() } = request;
  const { expander, expands } = project.currentSetup();
  const source = new Source(file, file, request.source);
  const { calls } = inspector;
  const resolve = (specifier: string, importer: string): string | undefined =>
    resolver.resolve(specifier, importer).file;
  try {
    const { code, edits, dependencies, variables, warnings } = expands(file)
      ? expander.expandSync(source.text, file, resolve, {
          target: inspector.target,
          observer: inspector,
          tracksTokens: true,
        })
      : untouched(source.text);
    const segments = segmentsOf(source, edits);
    return { error: null, code, segments, calls, dependencies, variables, warnings };
  } catch (error) {
    if (!(error instanceof MacroError)) throw error;
    const { diagnostics, dependencies } = error;
    return { error: diagnostics[0], failedSite: inspector.failedSite, calls, dependencies };
  }
}
