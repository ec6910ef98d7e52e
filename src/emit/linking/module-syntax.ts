// Keeps a module one when expansion drops all of its imports and exports.

import type { Run } from "../../model/run.ts";
import { isComponentPath } from "../../syntax/source.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { append } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { isNode, type Node } from "../../syntax/tree/node.ts";

const MODULE_SYNTAX = kinds("import", "export", "re-export");
const AROUND_STATEMENTS = kinds("embedded", "generated", "types", "decorated");

/** A file is a module by its imports and exports, so it must not lose the last of them in silence. */
export function keepAsModule({ module }: Run): void {
  // A component is a module by its own rules, and may have no `export` in its script.
  if (
    isComponentPath(module.source.path) ||
    hasModuleSyntax(module.root) ||
    !wasModule(module.file.trees)
  )
    return;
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

function wasModule(trees: TokenStream): boolean {
  return trees.toArray().some(({ text }, i) => {
    const isProperty = i > 0 && (trees.at(i - 1).text === "." || trees.at(i - 1).text === "?.");
    const next = trees.at(i + 1).text;
    return (
      !isProperty && (text === "export" || (text === "import" && next !== "(" && next !== "."))
    );
  });
}
