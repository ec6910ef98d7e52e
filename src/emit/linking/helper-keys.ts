// The names under which a file offers its top-level bindings to the callers of its macros.

import type { Node } from "../../syntax/tree/node.ts";
import { isExportedByName, ownerOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";

/** The name that stubs know a top-level binding by. Private ones may share their text. */
export function helperKey(binding: Binding): string {
  const { text } = binding.token;
  if (!binding.isPrivate) {
    const isBesideVariable =
      binding.kind === "import" && binding.scope.names!.get(text)!.length > 1;
    return isBesideVariable ? `${text}$import` : text;
  }
  const namesakes = [...binding.scope.names!.values()]
    .flat()
    .filter((other) => other.isPrivate && other.token.text === text);
  return `${text}$${[...new Set(namesakes)].indexOf(binding) + 1}`;
}

/**
 * The declaration of a type that shares its name with a value, if only one of them is exported.
 * TypeScript then re-exports just the value, so the type needs a key of its own.
 */
export function splitTypeOf({ declarations }: Binding): Node | undefined {
  const exported = declarations.filter(isExportedByName);
  if (exported.length === 0 || exported.length === declarations.length) return undefined;
  return declarations.map(ownerOf).find(({ kind }) => kind === "type-declaration");
}

export function typeKey(binding: Binding): string {
  return `${helperKey(binding)}$type`;
}

export function isAssignableHelper({ kind }: Binding): boolean {
  return kind === "let" || kind === "var";
}
