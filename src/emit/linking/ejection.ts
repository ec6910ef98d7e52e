// What differs for code that people keep: a macro leaves nothing behind, and its helpers are exported
// under plain names, and only if another file needs them.

import { findExport } from "../../expansion/resolve/exports.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import type { Run, Target } from "../../model/run.ts";
import { append, isRemoved, removeDeclaration, removeListItems } from "../../syntax/tree/edit.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { isExported } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { HelperUse } from "../names/references.ts";
import { type Alias, aliasKindOf, aliasOf, exportsOf } from "./aliases.ts";
import { helperKey } from "./helper-keys.ts";

/** Asks an ejected file to export a helper, and gives the name; `undefined` if that file stays as it is. */
export function requestEjectedHelper(
  { binding, module, isAssigned }: HelperUse,
  target: Target,
): string | undefined {
  const requests = target.kind === "eject" ? target.helpers.get(module.source.path) : undefined;
  if (requests === undefined) return undefined;
  const name = plainNameOf(binding, module, isAssigned);
  requests.add(name);
  return name;
}

/** Another file can assign to a `let` only through an object, whose `value` stands for it. */
function plainNameOf(binding: Binding, module: Module, isAssigned: boolean): string {
  const name = helperKey(binding) + (isAssigned ? "Ref" : "");
  const namesakes = module.declarations.root.names?.get(name) ?? [];
  const isTaken =
    module.exports.get(name) !== undefined ||
    (isAssigned ? namesakes.length > 0 : namesakes.some(isExported));
  return isTaken ? aliasOf(binding, module) + (isAssigned ? "Ref" : "") : name;
}

export interface Ejection {
  /** The helpers that other files import, and those that they assign to. */
  readonly aliases: readonly Alias[];
  readonly references: readonly Alias[];
  /** The specifiers and statements that export a macro. */
  readonly exports: readonly Node[];
}

/** `null` for any other target. */
export function planEjection({ module, target }: Run, loader: ModuleLoader): Ejection | null {
  if (target.kind !== "eject") return null;
  const requests = target.helpers.get(module.source.path);
  if (requests?.size) module.lazyRegions.openAll();
  const topLevel = requests?.size
    ? module.declarations.all.filter(({ scope }) => scope.depth === 0)
    : [];
  const requested = (isAssigned: boolean): Alias[] =>
    topLevel.flatMap((binding) => {
      const name = plainNameOf(binding, module, isAssigned);
      const kind = requests?.has(name) ? aliasKindOf(binding, module, loader) : null;
      return kind === null ? [] : { binding, name, kind };
    });
  const isMacro = (name: string): boolean =>
    loader.probe(() => {
      const entity = findExport(module, name, loader);
      return entity?.kind === "macro" ? entity : null;
    }) !== null;
  const exports = [...module.exports.entries].flatMap(([name, entry]) => {
    const node =
      entry.kind === "local"
        ? entry.reference.container
        : entry.kind === "re-export"
          ? entry.node
          : null;
    return node !== null && isMacro(name) ? node : [];
  });
  return { aliases: requested(false), references: requested(true), exports };
}

export function writeEjection(
  { root, source }: Module,
  { aliases, references, exports }: Ejection,
): void {
  for (const node of exports) removeExport(node.container.kind === "types" ? node.container : node);
  const statements = references.map(({ binding, name }) => {
    const own = binding.name;
    const value = own === "value" ? "next" : "value";
    return `export const ${name} = {\nget value() {\nreturn ${own};\n},\nset value(${value}) {\n${own} = ${value};\n},\n};`;
  });
  const text = [...statements, ...exportsOf(aliases)].join("\n");
  if (text !== "") append(root, `${source.text.endsWith("\n") ? "" : "\n"}\n${text}\n`);
}

function removeExport(node: Node): void {
  const list = node.container;
  if (list.kind !== "export-list" && list.kind !== "re-export-list") return removeDeclaration(node);
  removeListItems([node]);
  const statement = list.container;
  if (list.children().every(isRemoved))
    removeDeclaration(statement.container.kind === "types" ? statement.container : statement);
}
