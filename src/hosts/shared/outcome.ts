import { type Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import { ConfigError } from "../../project/config/options.ts";
import { statPath } from "../../project/paths.ts";
import type { Resolution } from "../../project/resolve/resolver.ts";
import type { AnySourceMap } from "../../project/source-maps.ts";

/**
 * A failure is part of the outcome, and is not thrown: the host has to watch the files first, or it
 * would never see the fix.
 */
export class Outcome {
  /** `undefined` if the file stays as it is. */
  output: { readonly code: string; readonly map: AnySourceMap } | undefined;
  error: MacroError | ConfigError | undefined;
  readonly warnings: Diagnostic[] = [];
  /** Sources, included files and configuration that the outcome depends on. */
  readonly watchFiles = new Set<string>();
  /** Folders in which any new file may change it. */
  readonly watchFolders = new Set<string>();
  /** The contents of those that its code imports, by their paths. */
  readonly stylesheets = new Map<string, string>();
  /** Files that an import or `include_str!` looked for in vain. */
  readonly missingFiles = new Set<string>();
  /** Whether an import led nowhere, so that any new file might change the outcome. */
  hasUnresolvedImport = false;
  /** The names of the environment variables that were read. */
  variables: readonly string[] = [];
  /** Whether other keys for conditional compilation might change the outcome. */
  mayReadCfg = false;
}

/** Notes what had a say in a resolution, and gives its file. */
export function record(outcome: Outcome, resolution: Resolution): string | undefined {
  addAll(outcome.watchFiles, resolution.configFiles);
  addAll(outcome.missingFiles, resolution.missingFiles);
  outcome.hasUnresolvedImport ||= resolution.missingFiles !== undefined;
  return resolution.file;
}

export function fail(outcome: Outcome, error: unknown): void {
  if (error instanceof MacroError) {
    for (const path of error.dependencies) watchPath(outcome, path);
  } else if (!(error instanceof ConfigError)) throw error;
  else if (error.file !== undefined) outcome.watchFiles.add(error.file);
  outcome.error = error;
}

/** For a path that may be a file, a folder or nothing. */
export function watchPath({ watchFiles, watchFolders, missingFiles }: Outcome, path: string): void {
  const stats = statPath(path);
  (stats === undefined ? missingFiles : stats.isDirectory() ? watchFolders : watchFiles).add(path);
}

export function addAll(set: Set<string>, files: readonly string[] = []): void {
  for (const file of files) set.add(file);
}
