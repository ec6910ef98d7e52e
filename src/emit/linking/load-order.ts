// Importing a helper by name skips the barrels before its template's file, and perhaps that file too.
// This says when the program could tell, so that the caller must still load them.

import type { ImportEdge } from "../../model/layout.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import { rightOf } from "../../syntax/tree/accessors.ts";
import { flatStatementsIn, isDirective } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import type { Node } from "../../syntax/tree/node.ts";
import {
  anonymousFunctionIn,
  countWords,
  importOf,
  specifierOf,
} from "../../syntax/tree/queries.ts";

const DECLARATIONS = kinds(
  "variable-statement",
  "function-declaration",
  "class-declaration",
  "enum",
  "namespace",
  "types",
  "decorated",
  "export",
  "re-export",
  "definition",
  "generated",
  "empty",
);
const INERT = kinds("import", "re-export", "export-list", "types", "definition");

/** Whether loading the module does more than declare things, as `register(x)` or `import "./polyfill"` do. */
export function runsStatements({ root }: Module): boolean {
  return [...flatStatementsIn(root)].some((node) => {
    if (node.kind === "import") return node.parts[1].kind === "module-specifier";
    return !DECLARATIONS.has(node.kind) && !isDirective(node);
  });
}

/**
 * Whether a declaration may set up what the module imports from `specifier`, as
 * `const app = initializeApp(…)` from "firebase/app" does for a helper from "firebase/auth".
 */
export function maySetUp({ root, declarations }: Module, specifier: string): boolean {
  const code = [...flatStatementsIn(root)]
    .map((node) => (node.kind === "export" ? (node.children()[0] ?? node) : node))
    .filter(({ kind }) => !INERT.has(kind));
  if (!code.some(mayRunCode)) return false;
  const words = countWords(code);
  return declarations.all.some((binding) => {
    const from = words.has(binding.token.text) ? importOf(binding) : null;
    return from !== null && packageOf(from.specifier) === packageOf(specifier);
  });
}

function mayRunCode(declaration: Node): boolean {
  if (declaration.kind !== "variable-statement") return declaration.kind !== "function-declaration";
  return declaration
    .need("variables")
    .children()
    .some((each) => each.has("=") && anonymousFunctionIn(rightOf(each)) === null);
}

function packageOf(specifier: string): string {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0] ?? specifier;
}

/**
 * The index of the first of `edges` whose module the last one imports back; -1 if there is none.
 * Entering such a cycle further on would run its modules in another order.
 */
export function cycleStartIn(edges: readonly ImportEdge[], loader: ModuleLoader): number {
  const last = edges.at(-1);
  if (last === undefined || edges.length === 1 || last.importer.isStandard) return -1;
  const definer = loader.load(last.specifier, last.importer);
  if (definer === null || definer.source.isStandard) return -1;
  const imported = [...flatStatementsIn(definer.root)].flatMap((node) => {
    const specifier = node.kind === "import" ? specifierOf(node) : null;
    return specifier === null ? [] : (loader.pathOf(specifier, definer.source.path) ?? []);
  });
  return edges.slice(1).findIndex(({ importer }) => imported.includes(importer.path));
}
