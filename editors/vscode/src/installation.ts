import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { ContentMapperManifest } from "typescript-7/vscode";

/** A project's own copy of the package `macro-rules`. */
export interface Installation {
  readonly folder: string;
  readonly version: string;
  /** The path of the language service plugin. */
  readonly plugin: string;
  readonly mapper: Omit<ContentMapperManifest, "name">;
}

/** The copy that an import in `folder` would find. */
export function installationFor(folder: string): Installation | undefined {
  const require = createRequire(join(folder, "package.json"));
  let manifest: string;
  try {
    manifest = require.resolve("macro-rules/package.json");
  } catch {
    return undefined;
  }
  const { version, main, typescript } = require(manifest);
  const root = dirname(manifest);
  return { folder: root, version, plugin: join(root, main), mapper: typescript.contentMapper };
}
