// The way from an import to what it names, through re-exports and barrels.

import type { Entity } from "../../model/export-table.ts";
import type { ImportEdge } from "../../model/layout.ts";
import type { Macro } from "../../model/macro.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import type { Mark } from "../../syntax/tokens/origin.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { importOf, isExported } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";
import { hasValue } from "./has-value.ts";
import { starExportsOf } from "./star-exports.ts";

const UNKNOWN: Entity = { kind: "unknown" };

/** The exports that a search has asked for, so that a cycle of re-exports ends. */
type Asked = Map<Module, Set<string>>;

/** What `module` exports as `name`; `null` if it exports nothing of that name. */
export function findExport(
  module: Module,
  name: string,
  loader: ModuleLoader,
  asked: Asked = new Map(),
): Entity | null {
  const names = asked.get(module) ?? new Set();
  if (names.has(name)) return null;
  asked.set(module, names.add(name));

  // A call may yield an export, but most exports are explicit, and need nothing expanded.
  const explicit = ownExport(module, name, loader, asked);
  if (explicit !== null) return explicit;
  module.deferred.expand(loader);
  const own = ownExport(module, name, loader, asked);
  if (!module.exports.isModule) return UNKNOWN;
  if (own !== null || name === "default" || module.exports.get(name) !== undefined) return own;
  return starExportsOf(module).find(name, loader, (star) =>
    asExported(follow(star, name, loader, asked), star),
  );
}

/** The macro of this file that `export { name }` means. */
export function macroExportedBy(
  { definitions, declarations }: Module,
  { token }: Node,
): Macro | null {
  const end = { scope: declarations.root, order: Infinity };
  return (
    definitions.before(token.text, token.mark, end) ??
    definitions.before(token.text, null, end) ??
    definitions.fromTemplate(token.text, end.scope)
  );
}

/** An export that is not behind an `export *`. */
function ownExport(
  module: Module,
  name: string,
  loader: ModuleLoader,
  asked: Asked,
): Entity | null {
  const { declarations, exports, source } = module;
  const entry = exports.get(name);
  if (entry === undefined) {
    const binding = declarations.root.names?.get(name)?.find(isExported);
    return binding === undefined ? null : entityOf(binding, module);
  }
  if (entry.kind === "re-export")
    return asExported(
      follow({ specifier: entry.specifier, importer: source }, entry.name, loader, asked),
      entry,
    );
  if (entry.kind !== "local") return entry;
  const macro = macroExportedBy(module, entry.reference);
  if (macro !== null) return { kind: "macro", macro, edges: [] };
  const binding = bindingExportedBy(module, entry.reference);
  if (binding === null) return null;
  return asExported(
    importOf(binding) === null
      ? entityOf(binding, module)
      : imported(module, binding, loader, asked),
    entry,
  );
}

/** The declaration or import that `export { name }` means. */
export function bindingExportedBy({ declarations }: Module, { token }: Node): Binding | null {
  const find = (mark: Mark | null): Binding | null =>
    declarations.find(token, mark, declarations.root, Meaning.valueOrType);
  return find(token.mark) ?? find(null);
}

function asExported(
  entity: Entity | null,
  { isTypeOnly }: { readonly isTypeOnly: boolean },
): Entity | null {
  if (!isTypeOnly || (entity?.kind !== "value" && entity?.kind !== "unknown")) return entity;
  return { kind: "type", declared: entity.kind === "value" ? entity.declared : null };
}

function entityOf(binding: Binding, module: Module): Entity {
  return {
    kind: binding.kind !== "import" && hasValue(binding, module) ? "value" : "type",
    declared: { module, name: binding.name },
  };
}

function follow(
  edge: ImportEdge,
  name: string,
  loader: ModuleLoader,
  asked?: Asked,
): Entity | null {
  const module = loader.load(edge.specifier, edge.importer);
  if (module === null) return UNKNOWN;
  if (name === "*") return { kind: "namespace", module, edges: [edge] };
  return behind([edge], findExport(module, name, loader, asked));
}

function behind(edges: readonly ImportEdge[], entity: Entity | null): Entity | null {
  const hasWay = entity?.kind === "macro" || entity?.kind === "namespace";
  return hasWay ? { ...entity, edges: [...edges, ...entity.edges] } : entity;
}

/** What an imported name of `module` stands for. */
export function imported(
  module: Module,
  binding: Binding,
  loader: ModuleLoader,
  asked?: Asked,
): Entity | null {
  const known = loader.importedMacros.get(binding);
  if (known !== undefined) return known;
  const from = importOf(binding);
  const entity =
    from &&
    asExported(
      follow({ specifier: from.specifier, importer: module.source }, from.name, loader, asked),
      from,
    );
  if (entity?.kind === "macro") loader.importedMacros.set(binding, entity);
  return entity;
}

/** What `entity.a.b` stands for. */
export function memberOf(
  entity: Entity | null,
  members: readonly string[],
  loader: ModuleLoader,
): Entity | null {
  for (const name of members)
    entity =
      entity?.kind === "namespace"
        ? behind(entity.edges, findExport(entity.module, name, loader))
        : null;
  return entity;
}
