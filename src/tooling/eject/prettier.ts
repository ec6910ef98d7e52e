import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Prettier from "prettier";
import { findManifest } from "../../project/config/manifest.ts";
import { isRecord } from "../../project/config/options.ts";

export type Formatter = (path: string, code: string) => Promise<string>;

/** The project's own Prettier, if it has one. Only that knows the whole of a team's style. */
export function prettierOf(root: string): Formatter | undefined {
  const { devDependencies, dependencies } = findManifest(root)?.fields ?? {};
  if (![devDependencies, dependencies].some((list) => isRecord(list) && "prettier" in list))
    return undefined;
  return async (filepath, code) => {
    const prettier: typeof Prettier = createRequire(join(root, "package.json"))("prettier");
    const ignorePath = join(root, ".prettierignore");
    if ((await prettier.getFileInfo(filepath, { ignorePath })).ignored) return code;
    const options = await prettier.resolveConfig(filepath, { editorconfig: true });
    return prettier.format(code, { endOfLine: "auto", ...options, filepath });
  };
}
