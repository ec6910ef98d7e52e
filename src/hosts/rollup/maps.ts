// How much of a source map Rollup, Rolldown and Vite can use.

import type { Environment } from "vite";
import type { Project } from "../../project/project.ts";
import type { TransformRequest } from "../shared/transform.ts";
import type { HookContext } from "./hooks.ts";

/** Rollup takes every segment of a transform's map to lead into the transformed file. */
export const ROLLUP_MAP_DETAIL = "calls";

const ROLLUP_LOSES_TEMPLATES =
  "the option `mapTemplates` has no effect on this bundle, since Rollup cannot keep a map with " +
  "several sources. A template's code maps to its call. Rolldown and Vite 8 can keep one.";

/** For the hook `renderStart`, which is the first to know whether the output has a map. */
export function warnOfLostTemplates(
  context: HookContext,
  project: Project,
  output: { readonly sourcemap?: unknown },
): void {
  if (output.sourcemap && project.currentSetup().settings.mapTemplates)
    context.warn({ message: ROLLUP_LOSES_TEMPLATES });
}

export function viteMapDetail(
  context: HookContext,
  { mode, config }: Environment,
): TransformRequest["mapDetail"] {
  if (mode !== "build") return undefined;
  if (isRollup(context)) return ROLLUP_MAP_DETAIL;
  // Vite asks the same before it maps its own compiling of `.ts`.
  return config.build.sourcemap ? undefined : "none";
}

/** Vite builds with Rollup before version 8. */
export function isRollup({ meta }: HookContext): boolean {
  return !("rolldownVersion" in meta);
}
