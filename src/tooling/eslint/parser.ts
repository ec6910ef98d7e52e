// typescript-eslint's parser, for files whose extension it does not know.

import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Linter } from "eslint";
import { requirePeer, resolvePeer } from "../../project/peers.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { shownName } from "../check/program-files.ts";
import { META } from "./meta.ts";
import { Programs } from "./programs.ts";

interface ParserOptions {
  readonly filePath: string;
  readonly project?: unknown;
  readonly projectService?: unknown;
}

interface TypeScriptEslint {
  readonly parser: { parseForESLint(code: string, options: object): Linter.ESLintParseResult };
  readonly configs: { readonly eslintRecommended: { readonly rules: Linter.RulesRecord } };
}

const NEEDS_SERVICE =
  "`parserOptions.project` cannot see `.tsm` and `.tsmx` files; set `projectService: true` in its place";

export function typescriptEslint(): TypeScriptEslint {
  return requirePeer("typescript-eslint", "eslint");
}

let programs: Programs | undefined;

export const parser: Linter.Parser = {
  meta: META,
  parseForESLint(code: string, options: ParserOptions) {
    const { filePath, project, projectService } = options;
    if (project && !projectService && isMacroPath(filePath)) throw new Error(NEEDS_SERVICE);
    const program = projectService ? typedPrograms().of(resolve(filePath), code) : undefined;
    return typescriptEslint().parser.parseForESLint(code, {
      ...options,
      filePath: isMacroPath(filePath) ? shownName(filePath) : filePath,
      // A file that no tsconfig includes is left to the service, and its `allowDefaultProject`.
      ...(program && { programs: [program], projectService: false }),
    });
  },
};

/** The rules must get their types from the TypeScript that they use themselves. */
function typedPrograms(): Programs {
  programs ??= new Programs(
    createRequire(resolvePeer("typescript-eslint", "eslint"))("typescript"),
  );
  return programs;
}
