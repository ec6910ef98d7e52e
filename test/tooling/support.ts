import js from "@eslint/js";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import macroRules from "../../dist/tooling/eslint/index.js";
import type { TestProject } from "../support/project.ts";

export const RECOMMENDED = [js.configs.recommended, ...tseslint.configs.recommended];

/** ESLint for a project, with these configs before the plugin's. */
export function linterFor(project: TestProject, configs) {
  const linter = new Linter({ cwd: project.root });
  const config = [...configs, ...macroRules.configs.recommended];
  const messages = (name: string, text = project.read(name)) =>
    linter.verify(text, config, project.path(name));
  return {
    messages,
    /** Each problem as its line, its rule and the text that it marks. */
    problems(name: string, text = project.read(name)) {
      const lines = text.replace("\uFEFF", "").split(/\r?\n/);
      return messages(name, text).map(({ ruleId, message, line, column, endLine, endColumn }) => {
        const marked = lines[line - 1].slice(
          column - 1,
          endLine === line ? endColumn - 1 : undefined,
        );
        return `${line} ${ruleId?.replace("@typescript-eslint/", "") ?? message.split("\n")[0]}: ${marked}`;
      });
    },
    fixed: (name: string, text = project.read(name)) =>
      linter.verifyAndFix(text, config, project.path(name)).output,
  };
}
