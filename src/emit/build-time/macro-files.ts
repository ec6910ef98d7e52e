// A file that defines procedural macros is build-time code. Only its types and its stubs reach a bundle.

import type { Module } from "../../expansion/module.ts";
import { isRemoved, removeDeclaration } from "../../syntax/tree/edit.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";

export function rejectExportedValues(module: Module): void {
  for (const statement of statementsOf(module)) {
    if (
      (statement.kind !== "export" && statement.kind !== "re-export") ||
      isTypeOrMacro(statement, module)
    )
      continue;
    throw new CompileError(
      "bad-definition",
      "a file that defines procedural macros may export only macros and types",
      firstToken(statement),
      {
        help: "it runs at build time, and none of it reaches the bundle; move this export to another file",
      },
    );
  }
}

/** Imports of names are left for `dropImports`. */
export function removeBuildTimeCode(module: Module): void {
  const keeper = module.observer?.keeper;
  if (keeper !== undefined) {
    for (const procedure of module.definitions.procedures.keys()) keeper.replacing(procedure);
    return;
  }
  for (const statement of statementsOf(module)) {
    const importsNames =
      statement.kind === "import" &&
      statement.children().some(({ kind }) => kind !== "module-specifier" && kind !== "semicolon");
    if (!importsNames && !isTypeOrMacro(statement, module)) removeDeclaration(statement);
  }
}

/** Those at the top level, also from expansions. */
function statementsOf({ root }: Module): Node[] {
  const nodes = root.children();
  for (const node of nodes) if (node.kind === "embedded") nodes.push(...node.children());
  return nodes.filter((node) => node.kind !== "embedded" && !isRemoved(node));
}

function isTypeOrMacro(statement: Node, { definitions, exports }: Module): boolean {
  const inner = statement.kind === "export" ? statement.children()[0] : statement;
  if (inner.kind !== "export-list")
    return (
      inner.kind === "types" || inner.kind === "definition" || definitions.procedures.has(inner)
    );
  return inner
    .children()
    .every((item) => item.kind === "types" || exports.macroNamedBy(item.children()[0]) !== null);
}
