import { MacroError, expandSync } from "../../dist/index.js";
import type { TestProject } from "../support/project.ts";

/** A file that defines `m!`, with `body` as its third line. */
export function macroWith(body: string, imports = "") {
  return {
    "m.tsm": `import { quote } from "macro-rules/proc"; ${imports}
#[proc_macro] export function m(input, context) {
${body}
}
`,
  };
}

export const CALLER = { "main.tsm": 'import { m } from "./m.tsm";\nconsole.log(m!());\n' };

export function expandMain(project: TestProject, options = {}) {
  const place = { filename: project.path("main.tsm"), root: project.root };
  return expandSync(project.read("main.tsm"), { ...place, ...options });
}

export function failureOfMain(project: TestProject, options = {}) {
  try {
    expandMain(project, options);
  } catch (error) {
    if (error instanceof MacroError) return error;
    throw error;
  }
  throw new Error("main.tsm expands without an error");
}
