// The check is shown the imports of macros, and mentions of the names that only macros use. TypeScript
// carries those over into declarations, where they would make users install what only the build needs.

import type * as oxc from "oxc-parser";
import { declaredNames } from "../eject/exports.ts";
import { countNames, removeImports } from "../rewrite/imports.ts";
import { nodesIn, Script } from "../rewrite/script.ts";

/** A declaration file with only what its exports lead to. */
export function publicDeclarations(path: string, text: string): string {
  const script = new Script(path, text);
  const { body } = script.program;
  if (!body.some(({ type }) => /Import|Export/.test(type))) return text;
  const needed = new Set(body.filter((node) => privateNames(node).length === 0));
  const used = new Set<string>();
  for (const node of needed) {
    for (const name of countNames({ nodes: nodesIn(node) }).keys()) used.add(name);
    for (const other of body)
      if (other.type !== "ImportDeclaration" && privateNames(other).some((it) => used.has(it)))
        needed.add(other);
  }
  for (const node of body) {
    if (node.type === "ImportDeclaration")
      removeImports(
        script,
        node,
        node.specifiers.filter(({ local }) => !used.has(local.name)),
      );
    else if (!needed.has(node)) script.removeWithComments(node);
  }
  const rest = String(script.output);
  return rest === text || /^(?:import|export)\b/m.test(rest) ? rest : `${rest}export {};\n`;
}

function privateNames(node: oxc.Node): string[] {
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  const isShared =
    node.type === "TSNamespaceExportDeclaration" ||
    (node.type === "TSModuleDeclaration" && (node.global || node.id.type !== "Identifier"));
  return isShared ? [] : declaredNames(node);
}
