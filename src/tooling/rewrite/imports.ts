import type * as oxc from "oxc-parser";
import type { Script } from "./script.ts";

/** How often each name stands for a variable or a type. Scopes are ignored, which only keeps more. */
export function countNames({ nodes }: Pick<Script, "nodes">): Map<string, number> {
  const counts = new Map<string, number>();
  const labels = new Set<oxc.Node>();
  for (const node of nodes) {
    if ("key" in node && !("computed" in node && node.computed)) labels.add(node.key);
    if (node.type === "MemberExpression" && !node.computed) labels.add(node.property);
    if (node.type === "ImportSpecifier") labels.add(node.imported);
    if ("params" in node)
      for (const it of node.params) if (it.type === "Identifier") labels.add(it);
    if (node.type === "JSXAttribute") labels.add(node.name);
    if ((node.type === "Identifier" || node.type === "JSXIdentifier") && !labels.has(node))
      counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
  }
  return counts;
}

export function removeImports(
  script: Script,
  node: oxc.ImportDeclaration,
  removed: readonly oxc.ImportDeclarationSpecifier[],
  keepsModule = false,
): void {
  if (removed.length === 0) return;
  const kept = node.specifiers.filter((item) => !removed.includes(item));
  const isListed = ({ type }: oxc.Node): boolean => type === "ImportSpecifier";
  const clause = { start: node.start + "import".length, end: node.source.start };
  if (kept.length === 0 && !keepsModule) script.remove(node);
  else if (kept.length === 0) script.output.update(clause.start, clause.end, " ");
  else if (!kept.some(isListed))
    script.output.update(
      clause.start,
      clause.end,
      ` ${kept.map((it) => script.textOf(it)).join(", ")} from `,
    );
  else {
    script.removeItems(node.specifiers.filter(isListed), removed.filter(isListed));
    const [first] = node.specifiers;
    if (!isListed(first) && removed.includes(first))
      script.output.remove(first.start, script.text.indexOf("{", first.end));
  }
}
