// The hooks for Rolldown, whether the user runs it or Vite's dependency optimizer does.

import type { Plugin, TransformPluginContext } from "rolldown";
import type { Options } from "../project/options.ts";
import { withMacroExtensions } from "../project/paths.ts";
import { Project } from "../project/project.ts";
import { type HostResolve, Resolver } from "../project/resolver.ts";
import {
  type Context,
  deliver,
  resolveIn,
  transformHook,
  transformIn,
  watchIn,
} from "./rollup-like.ts";
import { tsconfigPathsHook } from "./tsconfig-paths.ts";

const DEFAULT_EXTENSIONS = [".tsx", ".ts", ".jsx", ".js", ".json"];

/** @param directory Where the host works, if not where Rolldown does. */
export function rolldownHooks(
  options: Options,
  directory?: string,
  resolveWith: (context: Context) => HostResolve = resolveIn,
): Omit<Plugin, "name"> {
  const newBuild = (cwd = process.cwd()) => ({
    project: Project.for(options, { directory: directory ?? cwd }),
    resolver: new Resolver(),
  });
  let build = newBuild();
  let findsTsconfigs = true;
  return {
    options(input) {
      findsTsconfigs = (input.tsconfig ?? true) === true;
      const extensions = withMacroExtensions(input.resolve?.extensions ?? DEFAULT_EXTENSIONS);
      return { ...input, resolve: { ...input.resolve, extensions } };
    },
    buildStart({ cwd }) {
      build = newBuild(cwd);
    },
    resolveId: tsconfigPathsHook(() => (findsTsconfigs ? build.resolver : undefined)),
    transform: transformHook(async (context: TransformPluginContext, source, file) => {
      const outcome = await transformIn(build, resolveWith(context), source, file);
      watchIn(context, outcome);
      return deliver(context, outcome, file);
    }),
  };
}
