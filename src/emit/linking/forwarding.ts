// An installed package can be entered only by its name, so the aliases of its private helpers must reach
// its entry. `export *` passes them on by itself. To `export { half } from "./math.tsm"` this adds
// `export { round$half } from "./math.tsm"`.

import { findExport } from "../../expansion/resolve/exports.ts";
import type { ImportEdge } from "../../model/layout.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Run } from "../../model/run.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { stringLiteral } from "../../syntax/tokens/literals.ts";
import { aliasesFor, hasAliases } from "./aliases.ts";
import { helpersOf } from "./stub-plans.ts";

/** Whether the file is expanded even if it only re-exports macros. */
export function forwardsAliases(path: string): boolean {
  return isMacroPath(path) && /[\\/]node_modules[\\/]/.test(path);
}

/** The statements that forward them. */
export function planForwarding({ module, target }: Run, loader: ModuleLoader): string[] {
  if (!forwardsAliases(module.source.path) || !hasAliases(module, target, loader.layout)) return [];
  const forwarded = new Set<string>();
  return [...module.exports.entries.keys()].flatMap((name) => {
    const entity = loader.probe(() => findExport(module, name, loader));
    if (entity?.kind !== "macro" || !reachesEntry(entity.edges, loader)) return [];
    const definer = entity.macro.module;
    if (!hasAliases(definer, target, loader.layout)) return [];
    definer.deferred.expand(loader);
    const aliases = aliasesFor(helpersOf(entity.macro), definer, loader).filter(
      (alias) => alias.kind === "value" && !forwarded.has(alias.name),
    );
    for (const alias of aliases) forwarded.add(alias.name);
    const list = aliases.map((alias) => alias.name).join(", ");
    return list === ""
      ? []
      : `export { ${list} } from ${stringLiteral(entity.edges[0].specifier)};`;
  });
}

/** Whether the aliases of the module that `edges` lead to are exported by the first module on the way. */
export function reachesEntry(edges: readonly ImportEdge[], loader: ModuleLoader): boolean {
  return (
    edges.length > 0 &&
    edges.every((edge, i) => {
      const module = loader.load(edge.specifier, edge.importer);
      if (module === null || module.source.isStandard || loader.layout.builtCodeOf(edge) !== null)
        return false;
      const next = edges.at(i + 1);
      return (
        next === undefined ||
        forwardsAliases(module.source.path) ||
        module.exports.stars.some((star) => star.specifier === next.specifier && !star.isTypeOnly)
      );
    })
  );
}
