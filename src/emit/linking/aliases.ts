// A file exports the private helpers of its macros, so that callers can import them by name:
//
//     function round(n) { … }
//     export macro_rules! half { ($x:expr) => { round($x / 2) } }
//
// gains `export { round as round$half };`. The file and its callers are expanded apart, so both ask
// the functions here, and must get the same answers.

import { bindingExportedBy, imported } from "../../expansion/resolve/exports.ts";
import { hasValue } from "../../expansion/resolve/has-value.ts";
import type { Layout } from "../../model/layout.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import type { Run, Target } from "../../model/run.ts";
import { isIdentifierName } from "../../syntax/tokens/literals.ts";
import { importOf, isAmbient, isExported } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import { helperKey, splitTypeOf } from "./helper-keys.ts";

/** The macro's name keeps the aliases of two files apart behind one `export *`. */
export function aliasOf(binding: Binding, { declarations, definitions, exports }: Module): string {
  const [first = definitions.all[0]] = exports.definitions.keys();
  let alias = `${helperKey(binding)}$${first.name.text}`;
  while (exports.entries.has(alias) || declarations.root.names?.has(alias)) alias += "$";
  return alias;
}

/**
 * Whether the file exports aliases. They must not become part of a library's entry or of its
 * declarations, and nothing of a file of procedural macros is there at run time.
 */
export function hasAliases(module: Module, target: Target, layout: Layout): boolean {
  if (target.kind === "checker" || module.definitions.procedures.size > 0) return false;
  return !layout.isPublic(module.source);
}

/** What the alias of a helper exports; `null` if it has none, as for an import that may be either. */
export function aliasKindOf(
  binding: Binding,
  module: Module,
  loader: ModuleLoader,
): "value" | "type" | null {
  if (isAmbient(binding)) return "type";
  if (binding.kind !== "import") return hasValue(binding, module) ? "value" : "type";
  const from = importOf(binding);
  if (from === null) return "value";
  if (from.specifier === "macro-rules/std") return null;
  if (from.isTypeOnly) return "type";
  if (from.name === "*") return "value";
  const entity = loader.probe(
    () => imported(module, binding, loader) ?? { kind: "unknown" as const },
  );
  if (entity?.kind === "macro") return null;
  if (entity !== null && entity.kind !== "unknown")
    return entity.kind === "type" ? "type" : "value";
  return from.name === "default" || !module.source.dialect.typescript ? "value" : null;
}

/** A name under which the file itself exports the binding, with all its meanings and live. */
export function ownExportOf(binding: Binding, module: Module): string | undefined {
  if (binding.isPrivate || splitTypeOf(binding) !== undefined) return undefined;
  if (isExported(binding)) return binding.token.text;
  // Not `export default x`, which exports the value that `x` has then.
  return module.exports.namesListedFor(binding.token.text).find((name) => {
    const entry = module.exports.get(name);
    if (entry?.kind !== "local" || entry.isTypeOnly || !isIdentifierName(name)) return false;
    return bindingExportedBy(module, entry.reference) === binding;
  });
}

export interface Alias {
  readonly binding: Binding;
  readonly name: string;
  readonly kind: "value" | "type";
}

/** The aliases for the helpers that the file's stubs offer. */
export function planAliases(
  { module, target }: Run,
  offered: readonly Binding[],
  loader: ModuleLoader,
): Alias[] {
  const aliases = aliasesFor(offered, module, loader);
  return aliases.length > 0 && hasAliases(module, target, loader.layout) ? aliases : [];
}

export function aliasesFor(
  helpers: Iterable<Binding>,
  module: Module,
  loader: ModuleLoader,
): Alias[] {
  return [...new Set(helpers)].flatMap((binding) => {
    const kind = aliasKindOf(binding, module, loader);
    if (kind === null || ownExportOf(binding, module) !== undefined) return [];
    return { binding, name: aliasOf(binding, module), kind };
  });
}

/** The statements that export them, once names are chosen. */
export function exportsOf(aliases: readonly Alias[]): string[] {
  return (["value", "type"] as const).flatMap((kind) => {
    const list = aliases
      .filter((alias) => alias.kind === kind)
      .map(({ binding, name }) => renaming(binding.name, name));
    return list.length === 0
      ? []
      : `export ${kind === "type" ? "type " : ""}{ ${list.join(", ")} };`;
  });
}

/** An item of an import or export list. */
export function renaming(name: string, as: string): string {
  return name === as ? name : `${name} as ${as}`;
}
