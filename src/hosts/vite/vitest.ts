// Vitest decides by itself what to run again and what to cache, and looks only at imports.

import { resolve } from "node:path";
import type { VitestPluginContext } from "vitest/node";
import { mayUseMacros } from "../../pipeline.ts";
import { isInNodeModules, withSlashes } from "../../project/paths.ts";
import { isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { sourceFileOf } from "../shared/module-id.ts";
import type { Outcome } from "../shared/transform.ts";
import type { Change } from "./callers.ts";

export interface VitestHooks {
  configureVitest(context: VitestPluginContext): void;
}

const EVENTS = { add: "create", change: "update", unlink: "delete" } as const;

/** @param invalidate Gives the files that a change makes stale. */
export function connectVitest(
  { vitest, experimental_defineCacheKeyGenerator }: VitestPluginContext,
  invalidate: (change: Change) => Iterable<string>,
): void {
  // A key is asked for before the transform, when the files that it will read are not yet known.
  experimental_defineCacheKeyGenerator?.(({ id, sourceCode }) => {
    const file = sourceFileOf(id);
    return file !== undefined && (isMacroPath(file) || mayUseMacros(sourceCode))
      ? false
      : undefined;
  });

  if (!vitest.config.watch) return;
  for (const [name, event] of Object.entries(EVENTS)) {
    vitest.vite.watcher.on(name, (file: string) => {
      for (const caller of invalidate({ file: resolve(file), event })) {
        vitest.watcher.onFileChange(caller);
      }
    });
  }
}

/** Whether tests are chosen by the files that they import, as by `related` and `--changed`. */
export function choosesByImports({ vitest }: VitestPluginContext): boolean {
  return Boolean(vitest.config.related ?? vitest.config.changed);
}

/** Imports of the files that a module's macros came from, in a function that never runs. */
export function idleImports({ watchFiles }: Outcome): string {
  return [...watchFiles]
    .filter((file) => isSourcePath(file) && !isInNodeModules(file))
    .map((file) => `\n;() => import(${JSON.stringify(withSlashes(file))});`)
    .join("");
}
