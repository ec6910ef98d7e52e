// `A & B`: objects are merged field by field, and a brand is only for the compiler.

import type { Token } from "../../syntax/tokens/token.ts";
import {
  type Described,
  type TypeDescription,
  type FieldDescription,
  isLiteral,
  objectOf,
  once,
  orUndefined,
  primitiveOf,
  unionOf,
} from "./description.ts";
import { extend } from "./members.ts";
import { inapplicable, isPartOf, MEMBER_COST } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";

const BRAND = /^_+(?:brand|flavou?r|opaque|nominal)/i;
const CONTAINERS = new Set(["list", "set", "map", "date", "instance"]);

/** `narrows`: objects pick among the members of a union, as in `(string | User) & User`, and are no brands. */
export function intersect(
  resolver: TypeResolver,
  types: readonly TypeDescription[],
  at: Token,
  narrows = false,
): TypeDescription {
  const distinct = [...new Map(types.map((type) => [resolver.idOf(type), type])).values()];
  if (distinct.length === 1) return distinct[0];
  return resolver.remember(`& ${narrows}`, distinct, at, () => {
    const isUnion = (type: TypeDescription): boolean => resolver.open(type).kind === "union";
    const index = distinct.findIndex(isUnion);
    if (index < 0) return meet(resolver, distinct, at, narrows);
    const members = resolver.membersOf(distinct[index], (member) => !isUnion(member));
    resolver.spend(MEMBER_COST * members.length);
    narrows ||= distinct.some((type) => isMixed(resolver, type));
    return unionOf(
      members.map((member) => intersect(resolver, distinct.with(index, member), at, narrows)),
      at,
    );
  });
}

function isMixed(resolver: TypeResolver, type: TypeDescription): boolean {
  const kinds = resolver.membersOf(type).map(primitiveOf);
  return (
    kinds.includes(undefined) &&
    kinds.some((kind) => kind && kind !== "null" && kind !== "undefined")
  );
}

/** None of `types` is a union. */
function meet(
  resolver: TypeResolver,
  types: readonly TypeDescription[],
  at: Token,
  narrows: boolean,
): TypeDescription {
  const never = unionOf([], at);
  const open = (type: TypeDescription): TypeDescription => resolver.open(type);
  const any = types.find((type) => open(type).kind === "any");
  if (any !== undefined) return any;
  const ids = types.map((type) => resolver.idOf(open(type)));
  const known = types.filter(
    (type, i) => open(type).kind !== "unknown" && ids.indexOf(ids[i]) === i,
  );
  if (known.length <= 1) return known[0] ?? types[0];

  const primitives = known.filter((type) => primitiveOf(open(type)) !== undefined);
  if (primitives.some((type) => isLiteral(open(type), null) || isLiteral(open(type), undefined)))
    return never;
  const real = known.filter((type) => !addsNothing(open(type)));
  if (primitives.length > 0) {
    const excludes = ({ kind }: TypeDescription): boolean =>
      CONTAINERS.has(kind) || (narrows && kind === "object");
    if (real.map(open).some(excludes)) return never;
    const narrowest = primitives.find((type) =>
      primitives.every((other) => isPartOf(resolver, type, other)),
    );
    const isPattern = primitives.filter((type) => open(type).kind === "template").length > 1;
    return narrowest ?? (isPattern ? inapplicable("`&`", open(primitives[0]), at) : never);
  }

  if (real.length <= 1) return real[0] ?? known[0];
  const lists = real
    .map(open)
    .filter((type) => type.kind === "list")
    .filter(({ trailing }) => !trailing);
  if (lists.length === real.length) return meetLists(resolver, lists, at);
  const merged = extend(resolver, objectOf([], [], at), real, {
    field: (earlier, later) => ({
      ...later,
      optional: earlier.optional && later.optional,
      type: once(() =>
        intersect(resolver, [typeOf(earlier, later), typeOf(later, earlier)], later.at),
      ),
    }),
    index: (earlier, later) => ({
      ...later,
      value: once(() => intersect(resolver, [earlier.value(), later.value()], at)),
    }),
  });
  return hasConflictingTag(resolver, merged) ? never : merged;
}

/** Item by item, as in `{ items: Item[] } & { items: Book[] }`. */
function meetLists(
  resolver: TypeResolver,
  lists: readonly Described<"list">[],
  at: Token,
): TypeDescription {
  const lengths = lists.map(({ elements }) => elements.length);
  const most = Math.min(...lengths.filter((_, i) => !lists[i].rest));
  const required = Math.max(...lists.map((list) => list.required));
  if (required > most) return unionOf([], at);
  const item = (i: number): TypeDescription =>
    intersect(
      resolver,
      lists.map(({ elements, rest }) => elements[i] ?? rest),
      at,
    );
  const length = Math.min(most, Math.max(...lengths));
  const elements = Array.from({ length }, (_, i) => item(i));
  return {
    kind: "list",
    elements,
    required,
    rest: most === Infinity ? item(length) : undefined,
    at,
  };
}

/** The type of a field, as it counts beside the `other` of its name. */
function typeOf(field: FieldDescription, other: FieldDescription): TypeDescription {
  return field.optional && !other.optional ? orUndefined(field.type()) : field.type();
}

/** `{}`, `object`, or a brand such as `{ __brand: "Id" }` or `{ [tag]: true }`. */
function addsNothing(type: TypeDescription): boolean {
  if (type.kind !== "object") return type.kind === "non-primitive";
  const isBrand = ({ name, access }: FieldDescription): boolean =>
    access === "unreachable" || BRAND.test(name);
  return !type.class && type.bases.length + type.indexes.length === 0 && type.fields.every(isBrand);
}

/** `{ kind: "a" } & { kind: "b" }` has no values. */
function hasConflictingTag(resolver: TypeResolver, { fields }: Described<"object">): boolean {
  const isScalar = (field: FieldDescription): boolean => {
    const members = resolver.membersOf(field.type());
    return members.length > 0 && members.every((member) => primitiveOf(member) !== undefined);
  };
  return fields.some(
    (field) =>
      !field.optional &&
      field.overrides?.every(isScalar) &&
      resolver.membersOf(field.type()).length === 0,
  );
}
