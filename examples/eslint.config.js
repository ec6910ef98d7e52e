import js from "@eslint/js";
import macroRules from "macro-rules/eslint";
import tseslint from "typescript-eslint";

export default [
  { ignores: ["**/dist"] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  ...macroRules.configs.recommended,
];
