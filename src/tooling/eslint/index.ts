import type { ESLint, Linter } from "eslint";
import { checkPeer } from "../../project/peers.ts";
import { META } from "./meta.ts";
import { parser, typescriptEslint } from "./parser.ts";
import { processor } from "./processor.ts";

interface MacroRulesPlugin extends ESLint.Plugin {
  readonly processors: { readonly macros: Linter.Processor };
  readonly configs: {
    /** For TypeScript and JavaScript. It needs `typescript-eslint`, and goes after its configs. */
    readonly recommended: Linter.Config[];
    /** For a project that has only JavaScript. */
    readonly javascript: Linter.Config[];
  };
}

const processing = (extensions: string): Linter.Config => ({
  name: `${META.name}/processor`,
  files: [`**/*.{${extensions}}`],
  processor,
});

checkPeer("eslint", "eslint");

const JAVASCRIPT = "js,jsx,mjs,cjs";
const TYPESCRIPT = "ts,tsx,mts,cts,tsm,tsmx";

/** The ESLint plugin. Rules see a file's expansion, and report on what its author wrote. */
const plugin: MacroRulesPlugin = {
  meta: META,
  processors: { macros: processor },
  configs: {
    get recommended() {
      return [
        processing(`${JAVASCRIPT},${TYPESCRIPT}`),
        {
          name: `${META.name}/parser`,
          files: [`**/*.{${TYPESCRIPT}}`],
          languageOptions: { parser },
        },
        {
          // typescript-eslint adjusts ESLint's own rules only for the extensions that it knows.
          name: `${META.name}/like-typescript`,
          files: ["**/*.{tsm,tsmx}"],
          rules: typescriptEslint().configs.eslintRecommended.rules,
        },
      ];
    },
    javascript: [processing(JAVASCRIPT)],
  },
};

export default plugin;
