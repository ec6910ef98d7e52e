// Which types have values of any depth.

import { itemsOf, type TypeDescription } from "./description.ts";
import { publicFieldsOf } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";

/** A longer chain of types is taken for one without end. */
const MAX_CHAIN = 100;

/** Whether it leads to a type that holds itself. `known` keeps the answers, by id. */
export function isRecursive(
  resolver: TypeResolver,
  type: TypeDescription,
  known: Map<number, boolean>,
  around: readonly number[] = [],
): boolean {
  const open = resolver.open(type);
  const parts = partsOf(open);
  if (parts.length === 0) return false;
  const id = resolver.idOf(open);
  if (around.includes(id) || around.length > MAX_CHAIN) return true;
  const answer =
    known.get(id) ?? parts.some((part) => isRecursive(resolver, part, known, [...around, id]));
  known.set(id, answer);
  return answer;
}

/** The types of what its values hold, or of what they may be. `type` is open. */
export function partsOf(type: TypeDescription): readonly TypeDescription[] {
  switch (type.kind) {
    case "union":
      return type.members;
    case "list":
      return itemsOf(type);
    case "set":
      return [type.element];
    case "map":
      return [type.key, type.value];
    case "object":
      return type.class?.form === "ambient"
        ? []
        : [
            ...publicFieldsOf(type).map((field) => field.type()),
            ...type.indexes.map((index) => index.value()),
          ];
    default:
      return [];
  }
}
