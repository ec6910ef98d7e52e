// Keeps a module one when `cfg` drops all of its imports and exports.

import type { Run } from "../../model/run.ts";
import { isComponentPath } from "../../syntax/source.ts";
import { append } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { isNode, type Node } from "../../syntax/tree/node.ts";

const MODULE_SYNTAX = kinds("import", "export", "re-export");
const AROUND_STATEMENTS = kinds("embedded", "generated", "types", "decorated");

/** A file is a module by its imports and exports, so it must not lose the last of them in silence. */
export function keepAsModule({ module, findings }: Run): void {
  // An import of macros alone does not count: a CommonJS file has no other way to get at them.
  const wasModule = module.exports.isModule || findings.hasDroppedModuleSyntax;
  // A component is a module by its own rules, and may have no `export` in its script.
  if (!wasModule || isComponentPath(module.source.path) || hasModuleSyntax(module.root)) return;
  append(module.root, `${module.source.text.endsWith("\n") ? "" : "\n"}export {};\n`);
}

function hasModuleSyntax(root: Node): boolean {
  const lists = [root];
  for (const { parts } of lists) {
    for (const part of parts) {
      if (!isNode(part)) {
        if (part.kind === "generated" && /^(?:import|export) /m.test(part.text)) return true;
      } else if (MODULE_SYNTAX.has(part.kind)) return true;
      else if (AROUND_STATEMENTS.has(part.kind)) lists.push(part);
    }
  }
  return false;
}
