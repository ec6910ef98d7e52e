// The hooks for Rolldown, whether the user runs it or Vite's dependency optimizer does.

import type { InputOptions, Plugin, TransformPluginContext } from "rolldown";
import { checkVersion } from "../../project/config/peer-versions.ts";
import { withMacroExtensions } from "../../project/paths.ts";
import type { Project } from "../../project/project.ts";
import { type HostResolve, Resolver } from "../../project/resolve/resolver.ts";
import type { StylesheetLinker } from "../assets/stylesheets.ts";
import { withMacroAliases } from "../shared/emitted-names.ts";
import { entriesIn } from "../shared/entries.ts";
import type { Outcome } from "../shared/outcome.ts";
import { sparingBundled } from "./externals.ts";
import { deliver, type HookContext, transformHook, transformIn, watchIn } from "./hooks.ts";
import { tsconfigPathsHook } from "./tsconfig-paths.ts";

const DEFAULT_EXTENSIONS = [".tsx", ".ts", ".jsx", ".js", ".json"];
const DEFAULT_ALIASES = { ".js": [".js", ".ts", ".tsx"], ".jsx": [".jsx", ".ts", ".tsx"] };

/** What differs between the two. */
export interface RolldownHost {
  projectFor(input: InputOptions): Project;
  resolveWith(context: HookContext): HostResolve;
  /** The callers of a pre-bundled package's macros import its private helpers from its entry. */
  readonly isPreBundling?: boolean;
  readonly stylesheets: StylesheetLinker;
  readonly plugins?: readonly Plugin[];
  onOutcome?(file: string, outcome: Outcome): void;
}

export function rolldownHooks(host: RolldownHost): Omit<Plugin, "name"> {
  let project: Project;
  let resolver = new Resolver();
  let findsTsconfigs = true;
  /** Rolldown builds anew for each output, and tells its options first. They may overlap in time. */
  let someOutputHasMap: boolean | undefined;
  return {
    options(input) {
      checkVersion("rolldown", this.meta.rolldownVersion, "rolldown");
      project = host.projectFor(input);
      findsTsconfigs = (input.tsconfig ?? true) === true;
      const extensions = withMacroExtensions(input.resolve?.extensions ?? DEFAULT_EXTENSIONS);
      const extensionAlias = withMacroAliases({
        ...DEFAULT_ALIASES,
        ...input.resolve?.extensionAlias,
      });
      return sparingBundled({
        ...input,
        // The `options` hooks of later plugins expect a flat list.
        plugins: [host.plugins ?? [], input.plugins ?? []].flat(),
        resolve: { ...input.resolve, extensions, extensionAlias },
      });
    },
    outputOptions: {
      order: "post",
      handler: ({ sourcemap }) => void (someOutputHasMap ||= Boolean(sourcemap)),
    },
    buildStart({ input, cwd }) {
      resolver = new Resolver(host.isPreBundling ? [] : entriesIn(input, cwd));
    },
    resolveId: tsconfigPathsHook(() => (findsTsconfigs ? resolver : undefined)),
    transform: transformHook(async (context: TransformPluginContext, source, file) => {
      const outcome = await transformIn(
        {
          project,
          resolver,
          stylesheets: host.stylesheets,
          mapDetail: someOutputHasMap === false ? "none" : undefined,
        },
        host.resolveWith(context),
        source,
        file,
      );
      host.onOutcome?.(file, outcome);
      watchIn(context, outcome);
      return deliver(context, outcome, file);
    }),
  };
}
