// typescript-eslint's parser, for files whose extension it does not know.

import type { Linter } from "eslint";
import { requirePeer } from "../../project/peers.ts";
import { META } from "./meta.ts";

interface ParserOptions {
  readonly filePath: string;
}

interface TypeScriptEslint {
  readonly parser: { parseForESLint(code: string, options: object): Linter.ESLintParseResult };
  readonly configs: { readonly eslintRecommended: { readonly rules: Linter.RulesRecord } };
}

export function typescriptEslint(): TypeScriptEslint {
  return requirePeer("typescript-eslint", "eslint");
}

export const parser: Linter.Parser = {
  meta: META,
  parseForESLint(code: string, options: ParserOptions) {
    const filePath = options.filePath.replace(/\.tsm(x?)$/, "$&.ts$1");
    return typescriptEslint().parser.parseForESLint(code, { ...options, filePath });
  },
};
