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

function hasModuleSyntax(list: Node): boolean {
  return list.parts.some((part) => {
    if (!isNode(part)) return part.kind === "generated" && /^(?:import|export) /m.test(part.text);
    return (
      MODULE_SYNTAX.has(part.kind) || (AROUND_STATEMENTS.has(part.kind) && hasModuleSyntax(part))
    );
  });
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
