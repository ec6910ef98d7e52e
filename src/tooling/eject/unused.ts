// Removes the imports and declarations that only macros, or code that `cfg` dropped, had a use for.

import type * as oxc from "oxc-parser";
import { isFunction } from "../rewrite/config-shapes.ts";
import { countNames, removeImports } from "../rewrite/imports.ts";
import { childrenOf, type Script } from "../rewrite/script.ts";
import { declaredName } from "./exports.ts";

export interface UnusedRules {
  /** The file before its macros were expanded. What was unused there already is its author's affair. */
  readonly source: string;
  /** The names that JSX uses without mentioning them. */
  readonly jsxFactories: readonly string[];
  /** Whether the module must still be loaded when nothing is taken from it. */
  isLoadedForEffects(specifier: string): boolean;
}

export function withoutUnused(script: Script, rules: UnusedRules): Script {
  const isUnused = unusedIn(script, rules);
  const isModule = script.program.sourceType === "module";
  for (const node of script.program.body) {
    if (node.type === "ImportDeclaration") {
      const unused = node.specifiers.filter(({ local }) => isUnused(local.name));
      const isValue = node.importKind !== "type" && unused.length > 0;
      removeImports(script, node, unused, isValue && rules.isLoadedForEffects(node.source.value));
    } else if (isModule && isUnused(inertNameOf(node))) script.removeWithComments(node);
  }
  // What is gone may have been the last to use something else.
  return script.output.hasChanged() ? withoutUnused(script.edited(), rules) : script;
}

/** These are only reported, since their initial values may have effects. */
export function unusedVariables(script: Script): string[] {
  const counts = countNames(script);
  const isUnused = (name: string): boolean => counts.get(name) === 1 && !name.startsWith("_");
  const isExport = ({ type }: oxc.Node): boolean => type === "ExportNamedDeclaration";
  const exported = script.program.body.filter(isExport).flatMap(childrenOf).flatMap(childrenOf);
  return script.nodes
    .flatMap((it) => (it.type === "VariableDeclarator" && !exported.includes(it) ? [it.id] : []))
    .flatMap((id) => (id.type === "Identifier" && isUnused(id.name) ? id.name : []));
}

function unusedIn(script: Script, rules: UnusedRules): (name: string | undefined) => boolean {
  const counts = countNames(script);
  const hasJsx = script.nodes.some(({ type }) => type.startsWith("JSX"));
  const [before, after] = [rules.source, script.text].map(countWords);
  return (name) =>
    name !== undefined &&
    counts.get(name) === 1 &&
    (before.get(name) ?? 0) > (after.get(name) ?? 0) &&
    !(hasJsx && rules.jsxFactories.includes(name));
}

function countWords(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [word] of text.matchAll(/[\p{ID_Continue}$]+/gu))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** The name that a statement declares, if running it has no effect. */
function inertNameOf(node: oxc.Node): string | undefined {
  const isInert =
    node.type === "VariableDeclaration"
      ? node.declarations.every(({ init }) => !init || init.type === "Literal" || isFunction(init))
      : /^(?:Function|TSTypeAlias|TSInterface)Declaration$/.test(node.type);
  return isInert ? declaredName(node) : undefined;
}
