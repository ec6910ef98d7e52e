// A file that defines procedural macros is build-time code. Only its types and its stubs reach a bundle.

import { macroExportedBy } from "../../expansion/resolve/exports.ts";
import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { flatStatementsIn, removeDeclaration } from "../../syntax/tree/edit.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { exportAround } from "../../syntax/tree/queries.ts";

/** Whether it defines procedural macros, and is not being expanded in order to run them. */
export function isBuildTimeFile({ target, module }: Run): boolean {
  return target.kind !== "build-time" && module.definitions.procedures.size > 0;
}

export function rejectExportedValues(module: Module): void {
  if (module.definitions.procedures.size === 0) return;
  for (const statement of flatStatementsIn(module.root)) {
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
export function removeBuildTimeCode({ module, target }: Run): void {
  if (target.kind === "checker") {
    for (const procedure of module.definitions.procedures.keys()) target.hooks.replacing(procedure);
    return;
  }
  for (const statement of flatStatementsIn(module.root)) {
    const importsNames =
      statement.kind === "import" &&
      statement.children().some(({ kind }) => kind !== "module-specifier" && kind !== "semicolon");
    if (!importsNames && !isTypeOrMacro(statement, module)) removeDeclaration(statement);
  }
  // In a bundle, stubs take their places.
  if (target.kind !== "eject") return;
  for (const procedure of module.definitions.procedures.keys())
    removeDeclaration(exportAround(procedure) ?? procedure);
}

function isTypeOrMacro(statement: Node, module: Module): boolean {
  const { definitions } = module;
  const inner = statement.kind === "export" ? statement.children()[0] : statement;
  if (inner.kind !== "export-list")
    return (
      inner.kind === "types" || inner.kind === "definition" || definitions.procedures.has(inner)
    );
  return inner
    .children()
    .every((item) => item.kind === "types" || macroExportedBy(module, item.children()[0]) !== null);
}
