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
const PACKAGE = /^(?:@[\w.-]+\/)?\w[\w.-]*/;

/** Whether loading the module does more than declare things, as `register(x)` or `import "./polyfill"` do. */
export function runsStatements({ root }: Module): boolean {
  return [...flatStatementsIn(root)].some((node) => {
    if (node.kind === "import") return node.parts[1].kind === "module-specifier";
    return !DECLARATIONS.has(node.kind) && !isDirective(node);
  });
}

/**
 * Whether the module's own code may set up what it imports from `specifier`: by a declaration, as
 * `const app = initializeApp(…)` from "firebase/app" does for a helper from "firebase/auth", or by
 * using a file whose statements do.
 */
export function maySetUp(module: Module, specifier: string, loader: ModuleLoader): boolean {
  const code = [...flatStatementsIn(module.root)]
    .map((node) => (node.kind === "export" ? (node.children()[0] ?? node) : node))
    .filter(({ kind }) => !INERT.has(kind));
  const words = countWords(code);
  const used = module.declarations.all.flatMap((binding) => {
    const from = words.has(binding.token.text) ? importOf(binding) : null;
    return from === null || from.isTypeOnly ? [] : from.specifier;
  });
  const identify = (written: string, { source }: Module): string =>
    PACKAGE.exec(written)?.[0] ?? loader.pathOf(written, source.path) ?? written;
  const helper = identify(specifier, module);
  return [...new Set(used)].some((other) => {
    if (identify(other, module) === helper) return code.some(mayRunCode);
    if (PACKAGE.test(other)) return false;
    const setUp = loader.probe(() => {
      const file = loader.load(other, module.source);
      const runs = file !== null && runsStatements(file);
      return runs && specifiersIn(file).some((each) => identify(each, file) === helper)
        ? file
        : null;
    });
    return setUp !== null;
  });
}

function mayRunCode(declaration: Node): boolean {
  if (declaration.kind !== "variable-statement") return declaration.kind !== "function-declaration";
  return declaration
    .need("variables")
    .children()
    .some((each) => each.has("=") && anonymousFunctionIn(rightOf(each)) === null);
}

function specifiersIn({ root }: Module): string[] {
  return [...flatStatementsIn(root)].flatMap((node) =>
    node.kind === "import" ? (specifierOf(node) ?? []) : [],
  );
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
  const imported = specifiersIn(definer).map((each) => loader.pathOf(each, definer.source.path));
  return edges.slice(1).findIndex(({ importer }) => imported.includes(importer.path));
}
