// Vitest decides by itself what to run again and what to cache, and looks only at imports.

import { resolve } from "node:path";
import type { VitestPluginContext } from "vitest/node";
import { mayUseMacros } from "../../pipeline.ts";
import { checkVersion } from "../../project/config/peer-versions.ts";
import { isInNodeModules, withSlashes } from "../../project/paths.ts";
import { isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { sourceFileOf } from "../shared/module-id.ts";
import type { Outcome } from "../shared/outcome.ts";
import type { Change } from "./callers.ts";

export interface VitestHooks {
  configureVitest(context: VitestPluginContext): void;
}

/** What has another name in Vitest 5 or 3 than in 4. */
type AnyVitestContext = VitestPluginContext & {
  readonly defineCacheKeyGenerator?: VitestPluginContext["experimental_defineCacheKeyGenerator"];
  readonly vitest: { readonly watcher: { readonly onChange?: (file: string) => void } };
};

/** Vitest's default for `include`, and the same for our extensions. */
const USUAL_TESTS = "**/*.{test,spec}.?(c|m)[jt]s?(x)";
const MACRO_TESTS = "**/*.{test,spec}.tsm?(x)";

const EVENTS = { add: "create", change: "update", unlink: "delete" } as const;

/** @param invalidate Gives the files that a change makes stale. */
export function connectVitest(
  context: AnyVitestContext,
  invalidate: (change: Change) => Iterable<string>,
): void {
  const { vitest } = context;
  checkVersion("vitest", vitest.version, "vite");
  const { config } = context.project;
  if (config.include.includes(USUAL_TESTS)) config.include = [...config.include, MACRO_TESTS];

  const defineCacheKey =
    context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
  // A key is asked for before the transform, when the files that it will read are not yet known.
  defineCacheKey?.(({ id, sourceCode }) => {
    const file = sourceFileOf(id);
    return file !== undefined && (isMacroPath(file) || mayUseMacros(sourceCode))
      ? false
      : undefined;
  });

  if (!vitest.config.watch) return;
  const rerun = vitest.watcher.onFileChange ?? vitest.watcher.onChange;
  for (const [name, event] of Object.entries(EVENTS)) {
    vitest.vite.watcher.on(name, (file: string) => {
      for (const caller of invalidate({ file: resolve(file), event })) rerun(caller);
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
