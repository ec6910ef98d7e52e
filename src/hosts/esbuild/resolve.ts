// The imports that esbuild would not find, or would leave external.

import { join, resolve } from "node:path";
import type { OnResolveArgs, PluginBuild, ResolveResult } from "esbuild";
import { withMacroExtensions } from "../../project/paths.ts";
import { findFile, isRelative } from "../../project/resolve/file-candidates.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { AlwaysBundled, BARE_SPECIFIER } from "../shared/always-bundled.ts";
import { EMITTED_NAME, findAsMacroFile } from "../shared/emitted-names.ts";

/** Marks a question of our own, which our hooks then leave to the others. */
const OURS = Symbol("asked by macro-rules");

const DEFAULT_EXTENSIONS = [".tsx", ".ts", ".jsx", ".js", ".css", ".json"];

export function addMacroExtensions({ initialOptions: settings }: PluginBuild): void {
  settings.resolveExtensions = withMacroExtensions(
    settings.resolveExtensions ?? DEFAULT_EXTENSIONS,
  );
}

export function keepBundled(build: PluginBuild): void {
  const bundled = new AlwaysBundled();
  build.onStart(() => bundled.refresh());
  // A pattern such as `./node_modules/*` also applies to the imports within a package.
  const namesPaths = build.initialOptions.external?.some((name) => /^[./*]|:/.test(name));
  build.onResolve({ filter: namesPaths ? /./ : BARE_SPECIFIER }, async (args) => {
    if (args.pluginData === OURS) return undefined;
    const path = bundled.fileOf(args.path, join(args.resolveDir, "index.js"));
    if (path === undefined) return undefined;
    if (OWN_ENTRIES.has(args.path)) return { path, sideEffects: false };
    // If esbuild finds a file, that one stands, so that its aliases and conditions count.
    const found = await askOthers(build, args, args.path);
    return found === undefined || found.external ? { path } : found;
  });
}

/** esbuild has no hook for an import that it does not find, so it is asked beforehand. */
export function findByEmittedNames(build: PluginBuild): void {
  build.onResolve({ filter: EMITTED_NAME, namespace: "file" }, async (args) => {
    if (args.pluginData === OURS) return undefined;
    // Nearly all of these are relative and mean what they say, which the disk tells far sooner.
    const isPlain =
      isRelative(args.path) && !isMacroPath(findFile(resolve(args.resolveDir, args.path)) ?? "");
    if (isPlain) return undefined;
    const ask = (specifier: string) => askOthers(build, args, specifier);
    return (await ask(args.path)) ?? findAsMacroFile(args.path, ask);
  });
}

async function askOthers(
  build: PluginBuild,
  { importer, namespace, resolveDir, kind, with: attributes }: OnResolveArgs,
  specifier: string,
): Promise<ResolveResult | undefined> {
  const options = { importer, namespace, resolveDir, kind, with: attributes, pluginData: OURS };
  const result = await build.resolve(specifier, options);
  return result.errors.length > 0 ? undefined : result;
}
