// A file that defines procedural macros is build-time code. Only its types and its stubs reach a bundle.

import type { Module } from "../expansion/module.ts";
import { isRemoved, removeDeclaration } from "../syntax/edit.ts";
import { Fault } from "../syntax/fault.ts";
import { firstToken, type Node } from "../syntax/node.ts";
import { exportAround } from "../syntax/queries.ts";
import type { StubPlan } from "./stub-plans.ts";

/** Its imports are left for `dropImports`. */
export function removeBuildTimeCode(module: Module, stubs: readonly StubPlan[]): void {
  const stubbed = new Set(stubs.map(({ macro }) => exportAround(macro.node) ?? macro.node));

  const isKept = (statement: Node): boolean => {
    if (stubbed.has(statement) || isRemoved(statement)) return true;
    const inner = statement.kind === "export" ? statement.children()[0] : statement;
    if (inner.kind === "export-list")
      return inner
        .children()
        .every(
          (item) =>
            item.kind === "types" || module.exports.macroNamedBy(item.children()[0]) !== null,
        );
    if (inner.kind === "import")
      return inner.children().some(({ kind }) => kind !== "module-specifier");
    return inner.kind === "types";
  };
  const lists = [module.root];
  for (const list of lists) {
    for (const statement of list.children()) {
      if (statement.kind === "embedded") lists.push(statement);
      else if (isKept(statement)) continue;
      else if (statement.kind === "export" || statement.kind === "re-export")
        throw exportsValue(statement);
      else removeDeclaration(statement);
    }
  }
}

function exportsValue(statement: Node): Fault {
  return new Fault(
    "bad-definition",
    "a file that defines procedural macros may export only macros and types",
    firstToken(statement),
    {
      help: "it runs at build time, and none of it reaches the bundle; move this export to another file",
    },
  );
}
