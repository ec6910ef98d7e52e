// How the members of a union are told apart.

import { getOrInsert } from "../../syntax/maps.ts";
import {
  type Described,
  type TypeDescription,
  elementOf,
  isUnit,
  itemsOf,
  type LiteralValue,
  primitiveOf,
} from "../types/description.ts";
import { partsOf } from "../types/recursion.ts";
import type { Generation } from "./generation.ts";
import { converterOf, propertiesOf, serializedForms, targetOf } from "./properties.ts";

/** A field whose value is one of a few constants in each member. */
export interface Discriminant {
  readonly key: string;
  /** Values, and the members that they lead to. */
  readonly cases: readonly {
    readonly values: readonly LiteralValue[];
    readonly members: readonly TypeDescription[];
  }[];
}

const MAX_COMPARED_DEPTH = 3;

/** Whether a tag is looked for in values, or in the data that they are serialized as. */
type Side = "value" | "data";

/** The tag that parts the members best, if all of them are object types with one. */
export function discriminantOf(
  generation: Generation,
  members: readonly TypeDescription[],
  side: Side,
): Discriminant | undefined {
  if (members.length < 2) return undefined;
  const objects = members.map((member) => objectsIn(generation, member));
  const [first] = objects[0];
  let best: Discriminant | undefined;
  for (const key of first ? keysOf(generation, first, side) : []) {
    const byValue = new Map<LiteralValue, number[]>();
    const isTag = objects.every((variants, i) => {
      const tags = variants.map((object) => tagIn(generation, object, key, side));
      for (const value of new Set(tags.flatMap((tag) => tag ?? [])))
        byValue.set(value, [...(byValue.get(value) ?? []), i]);
      return variants.length > 0 && !tags.includes(undefined);
    });
    if (!isTag) continue;
    const groups = new Map<string, { values: LiteralValue[]; members: TypeDescription[] }>();
    for (const [value, indexes] of byValue)
      getOrInsert(groups, indexes.join(), () => ({
        values: [],
        members: indexes.map((i) => members[i]),
      })).values.push(value);
    const cases = [...groups.values()];
    const largest = (each: Discriminant["cases"]): number =>
      Math.max(...each.map((one) => one.members.length));
    if (largest(cases) < (best ? largest(best.cases) : members.length)) best = { key, cases };
    if (largest(cases) === 1) break;
  }
  return best;
}

/** The object types that a member may be. None if it may be something else. */
export function objectsIn(generation: Generation, member: TypeDescription): Described<"object">[] {
  const variants = generation.resolver.membersOf(
    member.kind === "reference" ? targetOf(generation, member) : member,
  );
  return variants.every((variant) => variant.kind === "object") ? variants : [];
}

function keysOf(generation: Generation, object: Described<"object">, side: Side): string[] {
  return propertiesOf(generation, object).map(({ field, keys }) =>
    side === "data" ? keys[0] : field.name,
  );
}

function tagIn(
  generation: Generation,
  object: Described<"object">,
  key: string,
  side: Side,
): LiteralValue[] | undefined {
  const property = propertiesOf(generation, object)[keysOf(generation, object, side).indexOf(key)];
  if (property === undefined || property.field.optional || property.field.access) return undefined;
  const { isRead, fallback, keys, field } = property;
  if (
    side === "data" &&
    (!isRead || fallback || keys.length > 1 || converterOf(property, "deserialize"))
  )
    return undefined;
  const isByHand = (named: Described<"reference">): boolean =>
    side === "data" && generation.companionOf(named, "deserialize")?.isDerived === false;
  const values = generation.resolver
    .membersOf(field.type(), isByHand)
    .flatMap((type) =>
      !isUnit(type)
        ? [undefined]
        : side === "data"
          ? (serializedForms(type) ?? [undefined])
          : [type.value],
    );
  return values.includes(undefined) ? undefined : values;
}

/** A member with more fields goes first, or one with a part of them would take its values and drop the rest. */
export function bySize(
  generation: Generation,
  members: readonly TypeDescription[],
): TypeDescription[] {
  const { resolver } = generation;
  const countIn = (type: TypeDescription, depth: number): number => {
    const open = resolver.open(type);
    const parts = depth > MAX_COMPARED_DEPTH ? [] : partsOf(open);
    resolver.spend(parts.length);
    const counts = parts.map((part) => countIn(part, depth + 1));
    const own = open.kind === "object" ? open.fields.length : 0;
    return counts.reduce((a, b) => (open.kind === "union" ? Math.max(a, b) : a + b), own);
  };
  const counts = new Map<TypeDescription, number>();
  const countOf = (member: TypeDescription): number =>
    getOrInsert(counts, member, () => countIn(member, 0));
  const sizeOf = (member: TypeDescription): number =>
    Math.max(-1, ...objectsIn(generation, member).map(({ fields }) => fields.length));
  // Objects change places with objects, and collections with collections.
  const groups = [
    members.filter((member) => sizeOf(member) >= 0),
    members.filter((member) => ["list", "set", "map"].includes(resolver.open(member).kind)),
  ];
  const sorted = groups.map((group) =>
    group.toSorted((a, b) => sizeOf(b) - sizeOf(a) || countOf(b) - countOf(a)),
  );
  return members.map(
    (member) => sorted[groups.findIndex((group) => group.includes(member))]?.shift() ?? member,
  );
}

/** Warns if data cannot say which of two members it came from, as `"1"` cannot in `string | bigint`. */
export function warnIfAlike(
  generation: Generation,
  union: TypeDescription,
  members: readonly TypeDescription[],
): void {
  const seen = new Map<string, TypeDescription>();
  for (const member of members) {
    const form = formOf(generation, member, "data", 0);
    const other = seen.get(form);
    seen.set(form, member);
    if (
      other === undefined ||
      formOf(generation, other, "value", 0) === formOf(generation, member, "value", 0)
    )
      continue;
    // Digits are never a date.
    if (
      [other, member].every((type) =>
        ["bigint", "date"].includes(generation.resolver.open(type).kind),
      )
    )
      continue;
    generation.warnOfAmbiguity(
      union.at,
      `\`${label(other)}\` and \`${label(member)}\` are serialized alike, so one may be read back as the other`,
    );
  }
}

function label(type: TypeDescription): string {
  if (type.kind === "object") return "{ … }";
  if (type.kind !== "list") return type.at.text;
  const element = elementOf(type);
  return element ? `${label(element)}[]` : "[…]";
}

/** Text that is equal for types that look the same, down to some depth. */
function formOf(generation: Generation, type: TypeDescription, side: Side, depth: number): string {
  const { resolver } = generation;
  const inner = (part: TypeDescription): string => formOf(generation, part, side, depth + 1);
  const isByHand =
    type.kind === "reference" && generation.companionOf(type, "serialize")?.isDerived === false;
  if (isByHand || depth > MAX_COMPARED_DEPTH) return `#${resolver.idOf(type)}`;
  const open = resolver.open(type);
  const prefix = side === "value" ? open.kind : "";
  if (isUnit(open))
    return `${JSON.stringify(serializedForms(open)?.[0]) ?? open.at.text} ${side === "value" ? `${primitiveOf(open)} ${String(open.value)}` : ""}`;
  switch (open.kind) {
    case "string":
    case "bigint":
    case "date":
      return `${prefix} text`;
    case "list":
      return `${prefix}[${open.elements.map(inner).join()};${itemsOf(open).slice(open.elements.length).map(inner).join()}]`;
    case "set":
      return `${prefix}[;${inner(open.element)}]`;
    case "map":
      return `${prefix}[;[${inner(open.key)},${inner(open.value)};]]`;
    case "object": {
      // Most objects differ in a key or a tag, and are not worth the look at what lies deeper.
      const fields = propertiesOf(generation, open).map((property) =>
        converterOf(property, "serialize")
          ? `#${property.field.at.start}`
          : `${property.keys[0]}:${formOf(generation, property.field.type(), side, depth + 2)}`,
      );
      const name = side === "value" ? open.class?.declaration.name.text : "";
      return `${name}{${[...fields.sort(), ...open.indexes.map(({ value }) => inner(value()))].join()}}`;
    }
    default:
      return `#${resolver.idOf(open)}`;
  }
}
