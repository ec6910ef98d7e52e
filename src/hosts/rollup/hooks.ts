// The transform of Rollup, Rolldown and Vite, which share a plugin interface.

import { type Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import { renderFrame } from "../../diagnostics/render.ts";
import { summaryOf } from "../../diagnostics/summary.ts";
import type { HostResolve } from "../../project/resolve/resolver.ts";
import type { AnySourceMap } from "../../project/source-maps.ts";
import { isStandardPath } from "../../project/tracked-environment.ts";
import { MACRO_TEXT } from "../../syntax/lexer/prescan.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { EXPANDABLE_ID, expandableFileOf, fileOf, OWN_ID, SOURCE_ID } from "../shared/module-id.ts";
import type { Outcome } from "../shared/outcome.ts";
import { transform, type TransformRequest } from "../shared/transform.ts";
import { arrivalSignal } from "./missing-file-watcher.ts";

interface Log {
  readonly message: string;
  readonly id?: string;
  readonly loc?: { readonly file: string; readonly line: number; readonly column: number };
  readonly frame?: string;
  readonly stack?: string;
}

/** The part of the hosts' plugin context that is used here. */
export interface HookContext {
  readonly meta: { readonly watchMode: boolean };
  resolve(
    specifier: string,
    importer: string | undefined,
    options: { skipSelf: boolean },
  ): Promise<{ readonly id: string; readonly external?: unknown } | null>;
  addWatchFile(file: string): void;
  warn(log: Log): void;
  error(log: Log): never;
}

export type TransformResult = { code: string; map: AnySourceMap; moduleType?: "js" } | null;

export type Build = Pick<TransformRequest, "project" | "resolver" | "mapDetail" | "stylesheets">;

export interface TransformHook<This, Result> {
  readonly order: "pre";
  readonly filter: {
    readonly id: RegExp | { readonly include: RegExp; readonly exclude: RegExp };
    readonly code?: RegExp;
  };
  handler(this: This, source: string, id: string): Promise<Result> | null;
}

/** A hook that runs before those of other plugins, which cannot read macros. */
export function transformHook<This, Result>(
  handler: (context: This, source: string, file: string, id: string) => Promise<Result>,
): TransformHook<This, Result> {
  return {
    order: "pre",
    filter: { id: EXPANDABLE_ID },
    handler(this: This, source: string, id: string): Promise<Result> | null {
      const file = expandableFileOf(id);
      return file === undefined ? null : handler(this, source, file, id);
    },
  };
}

/**
 * The same as two hooks, of which one is called for a plain source file only if its text may hold a macro.
 * A host that tests that in native code need not wait for the plugin's thread with its other files.
 */
export function splitTransformHook<This, Result>(
  hook: TransformHook<This, Result>,
): Record<"own" | "plain", TransformHook<This, Result>> {
  // A host may ignore the filters.
  const only = (isOwn: boolean) =>
    function (this: This, source: string, id: string): Promise<Result> | null {
      return OWN_ID.test(id) === isOwn ? hook.handler.call(this, source, id) : null;
    };
  const id = { include: SOURCE_ID, exclude: OWN_ID };
  return {
    own: { ...hook, filter: { id: OWN_ID }, handler: only(true) },
    plain: { ...hook, filter: { id, code: MACRO_TEXT }, handler: only(false) },
  };
}

export function transformIn(
  { project, resolver, mapDetail, stylesheets }: Build,
  resolve: HostResolve,
  source: string,
  file: string,
): Promise<Outcome> {
  return transform(
    { project, resolver, mapDetail, stylesheets, file, source, compile: isMacroPath(file) },
    resolve,
  );
}

export function resolveIn(context: HookContext): HostResolve {
  return async (specifier, importer) => {
    const resolved = await context.resolve(specifier, importer, { skipSelf: false });
    return resolved ? fileOf(resolved.id) : undefined;
  };
}

export function watchIn(
  context: HookContext,
  { watchFiles, watchFolders, missingFiles }: Outcome,
): void {
  for (const file of [...watchFiles, ...watchFolders, ...missingFiles])
    if (!isStandardPath(file)) context.addWatchFile(file);
  if (context.meta.watchMode && missingFiles.size > 0)
    context.addWatchFile(arrivalSignal(missingFiles));
}

/** Shows the outcome's warnings, then throws its error or gives its code. */
export function deliver(context: HookContext, outcome: Outcome, file: string): TransformResult {
  const { output, error, warnings } = outcome;
  for (const warning of warnings) context.warn(logOf(warning));
  if (error instanceof MacroError) context.error(logOf(error.diagnostics[0]));
  if (error) context.error({ message: error.message });
  if (output === undefined) return null;
  return isMacroPath(file) ? { ...output, moduleType: "js" } : output;
}

function logOf(diagnostic: Diagnostic): Log {
  const { file, line, column } = diagnostic;
  return {
    message: summaryOf(diagnostic),
    id: file,
    loc: { file, line, column: column - 1 },
    frame: renderFrame(diagnostic),
    // Or the host would show a stack of this package below the frame.
    stack: "",
  };
}
