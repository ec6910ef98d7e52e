// The fields of an object type and the members of an enum, with their attributes applied.

import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Node } from "../../syntax/tree/node.ts";
import {
  type Declaration,
  type Described,
  type TypeDescription,
  type FieldDescription,
  isLiteral,
  type LiteralValue,
  primitiveOf,
  type TypeSite,
  unionOf,
} from "../types/description.ts";
import { enumMembersOf } from "../types/enums.ts";
import { wholeObject } from "../types/operators.ts";
import type { Generation } from "./generation.ts";
import {
  badOption,
  caseOf,
  declaredDefault,
  optionNamed,
  optionsIn,
  textOf,
  type WrittenOption,
} from "./options.ts";

export interface Property {
  readonly field: FieldDescription;
  /** Its name in the data, and then its aliases. */
  readonly keys: readonly string[];
  readonly isWritten: boolean;
  readonly isRead: boolean;
  readonly isFlattened: boolean;
  /** What stands in for it when the data lacks it: its default, or the result of a function. */
  readonly fallback: WrittenOption | undefined;
  /** `skip_serializing_if` may have left out a `null`, which is read back as serde reads a `None`. */
  readonly isNullIfMissing: boolean;
  /** A mapped type has added `null`, of which its `with` functions know nothing. */
  readonly passesNull: boolean;
  readonly initializer: Node | undefined;
  readonly declaredDefault: { readonly value: TokenStream; readonly site: TypeSite } | undefined;
  readonly serde: readonly WrittenOption[];
  readonly checks: readonly WrittenOption[];
}

const FLATTEN_COST = 100;

const knownProperties = (): Map<Described<"object">, readonly Property[]> => new Map();

export function serdeOf(declaration: Declaration | undefined): readonly WrittenOption[] {
  if (declaration === undefined) return [];
  const attributes = declaration.parts.flatMap((part) => part.attributes);
  // It has none for a type, and says so.
  optionsIn(attributes, "validate", "type", declaration.site);
  return optionsIn(attributes, "serde", "type", declaration.site);
}

export function deniesUnknown({ owner }: Described<"object">): boolean {
  return optionNamed(serdeOf(owner), "deny_unknown_fields") !== undefined;
}

/** The fields that hold data. A class's methods are on its prototype. */
export function propertiesOf(
  generation: Generation,
  object: Described<"object">,
): readonly Property[] {
  const known = generation.stateOf(knownProperties);
  const cached = known.get(object);
  if (cached !== undefined) return cached;
  const own = serdeOf(object.owner);
  const properties = object.fields
    .filter(({ isMethod, optional }) => !isMethod || !(object.class || optional))
    .map((field) => propertyOf(generation, field, inheritedBy(generation, field, object, own)));
  known.set(object, properties);
  return properties;
}

/** What a field gets from the types that it is in. */
interface ContainerOptions {
  readonly key: string;
  readonly aliases?: readonly string[];
  readonly fallback: WrittenOption | undefined;
}

/**
 * A type's options reach the fields that it lists, and those that it takes from another type, unless
 * that is a base whose own functions serialize them.
 */
function inheritedBy(
  generation: Generation,
  field: FieldDescription,
  { owner }: Described<"object">,
  own: readonly WrittenOption[],
): ContainerOptions {
  const { name, base } = field;
  const origin = field.origin ?? field.overrides?.findLast((each) => each.origin)?.origin;
  const original =
    origin && propertiesOf(generation, origin).find((each) => each.field.name === name);
  const first = field.owner === owner ? own : serdeOf(field.owner);
  const isGoverned =
    field.owner === owner ||
    base?.kind !== "reference" ||
    !["serialize", "deserialize"].some((verb) => generation.companionOf(base, verb));
  const renameAll =
    (isGoverned ? optionNamed(own, "rename_all") : undefined) ??
    (original ? undefined : optionNamed(first, "rename_all"));
  if (field.owner === undefined) {
    const [key, ...aliases] = original?.keys ?? formsOfKey(generation, field);
    return { key, aliases, fallback: optionNamed(own, "default") };
  }
  return {
    key: renameAll ? caseOf(renameAll)(name) : (original?.keys[0] ?? name),
    fallback:
      (isGoverned ? optionNamed(own, "default") : undefined) ??
      original?.fallback ??
      optionNamed(first, "default"),
  };
}

/** In `Record<Colour, T>` a key is serialized as its member is. Older data has the member's value there. */
function formsOfKey({ resolver }: Generation, { key, name }: FieldDescription): string[] {
  const forms = key?.kind === "enum-member" ? serializedForms(key)?.map(String) : undefined;
  if (key?.kind !== "enum-member" || forms === undefined || forms.includes(name))
    return forms ?? [name];
  const isTaken = enumMembersOf(resolver, key.owner).some((member) =>
    serializedForms(member)?.map(String).includes(name),
  );
  return isTaken ? forms : [...forms, name];
}

/** The options that still make sense where a mapped type has given a field another type. */
const FOR_ANY_TYPE = /^(?:rename|alias|skip|skip_(?:de)?serializing)$/;

/** A field that is declared again keeps the attributes that it had, so a `skip` is never lost. */
function propertyOf(
  generation: Generation,
  field: FieldDescription,
  container: ContainerOptions,
): Property {
  const versions = [...(field.overrides ?? []), field].filter(
    ({ attributes, initializer }) => attributes.length > 0 || initializer,
  );
  const alike = versions.filter((version) => !isRetyped(generation, version, field));
  const serde = versions.flatMap((version) => {
    const isRenamed = (version.source?.field.name ?? field.name) !== field.name;
    return optionsIn(version.attributes, "serde", "field", version.site).filter(
      ({ name: { text }, value }) =>
        (alike.includes(version) ||
          FOR_ANY_TYPE.test(text) ||
          (value.length === 0 && text === "default")) &&
        !(isRenamed && (text === "rename" || text === "alias")),
    );
  });
  const has = (name: string): boolean => optionNamed(serde, name) !== undefined;
  const hasNull = ({ type }: FieldDescription): boolean =>
    generation.resolver.membersOf(type()).some((member) => isLiteral(member, null));
  const rename = optionNamed(serde, "rename");
  const aliases = serde.filter(({ name }) => name.text === "alias").map(textOf);
  const defaults = alike.flatMap(({ attributes, site }) => {
    const value = declaredDefault(attributes);
    return value === undefined ? [] : { value, site };
  });
  // A field comes twice from a base that two bases share.
  const checked = new Map(alike.map(({ attributes, site }) => [attributes, site]));
  return {
    field,
    keys: [
      ...new Set([
        rename ? textOf(rename) : container.key,
        ...aliases,
        ...(container.aliases ?? []),
      ]),
    ],
    isWritten: !has("skip") && !has("skip_serializing"),
    isRead: !has("skip") && !has("skip_deserializing"),
    isFlattened: has("flatten"),
    fallback: optionNamed(serde, "default") ?? container.fallback,
    isNullIfMissing: has("skip_serializing_if") && !field.optional && hasNull(field),
    passesNull:
      serde.length > 0 &&
      field.source !== undefined &&
      hasNull(field) &&
      !hasNull(field.source.field),
    initializer: alike.includes(field) ? field.initializer : undefined,
    declaredDefault: defaults.at(-1),
    serde,
    checks: [...checked].flatMap(([attributes, site]) =>
      optionsIn(attributes, "validate", "field", site),
    ),
  };
}

/** Whether a mapped type has made something else of it, as `{ [K in keyof T]: boolean }` does. */
function isRetyped(
  { resolver }: Generation,
  { source }: FieldDescription,
  field: FieldDescription,
): boolean {
  if (source === undefined) return false;
  const kindsOf = ({ type }: FieldDescription): string[] =>
    resolver.membersOf(type()).map((member) => primitiveOf(member) ?? member.kind);
  const earlier = ["null", "undefined", ...kindsOf(source.field)];
  return !source.isUsed || kindsOf(field).some((kind) => !earlier.includes(kind));
}

/** The option that names the function which writes or reads a field. */
export function converterOf(
  { serde }: Property,
  verb: "serialize" | "deserialize",
): WrittenOption | undefined {
  return serde.findLast(({ name }) => name.text === "with" || name.text === `${verb}_with`);
}

/** The object type of a flattened field, if all of its keys can be listed. */
export function flattenedStruct(
  generation: Generation,
  property: Property,
  verb: "serialize" | "deserialize",
): Described<"object"> | undefined {
  const { resolver } = generation;
  if (converterOf(property, verb)) return undefined;
  resolver.spend(FLATTEN_COST);
  const type = property.field.type();
  const members = resolver
    .membersOf(type)
    .filter((each) => each.kind !== "literal" || each.value !== undefined);
  const wrong = members.find(({ kind }) => !["object", "unresolved", "parameter"].includes(kind));
  if (wrong)
    throw generation.refusal(property.field.at, "only an object type or a record can be flattened");
  if (
    members.length !== 1 ||
    (type.kind === "reference" && generation.companionOf(type, verb)?.isDerived === false)
  )
    return undefined;
  const object = wholeObject(resolver, members[0]);
  return object.kind === "object" && object.indexes.length === 0 ? object : undefined;
}

/** The keys of the data that an object's fields take, those of flattened ones included. */
export function keysTakenBy(
  generation: Generation,
  object: Described<"object">,
  verb: "serialize" | "deserialize",
): string[] {
  const taken = new Set<string>();
  for (const property of propertiesOf(generation, object)) {
    if (!(verb === "serialize" ? property.isWritten : property.isRead)) continue;
    const struct = property.isFlattened ? flattenedStruct(generation, property, verb) : undefined;
    const own = property.isFlattened
      ? []
      : property.keys.slice(0, verb === "serialize" ? 1 : undefined);
    for (const key of struct ? keysTakenBy(generation, struct, verb) : own) {
      if (taken.has(key))
        throw badOption(`two fields are serialized as "${key}"`, property.field.at);
      taken.add(key);
    }
  }
  return [...taken];
}

/**
 * What a literal or a member of an enum is in the data, and then its aliases. It is `undefined` for a
 * member whose value is computed.
 */
export function serializedForms(
  type: Described<"literal" | "enum-member">,
): LiteralValue[] | undefined {
  if (type.kind === "literal")
    return [typeof type.value === "bigint" ? String(type.value) : type.value];
  const { owner, name, value, attributes, standsAlone } = type;
  const own = standsAlone ? [] : optionsIn(attributes, "serde", "variant", owner.site);
  const rename = optionNamed(own, "rename");
  const renameAll = standsAlone ? undefined : optionNamed(serdeOf(owner), "rename_all");
  const form = rename ? textOf(rename) : renameAll ? caseOf(renameAll)(name) : value;
  const aliases = own.filter((each) => each.name.text === "alias").map(textOf);
  return form === undefined ? undefined : [form, ...aliases];
}

/** What a name stands for. Under `#[serde(…)] type A = B | C`, the options reach the fields of `B` and `C`. */
export function targetOf(generation: Generation, type: Described<"reference">): TypeDescription {
  const { resolver } = generation;
  const open = resolver.open(type);
  if (open.kind === "unresolved" && type.target().kind !== "reference") return open;
  const { declaration } = type;
  const target = type.target();
  if (target.kind === "object" || serdeOf(declaration).length === 0) return target;
  return resolver.remember("serde", [type], type.at, () => {
    const members = resolver
      .membersOf(target, (named) =>
        ["serialize", "deserialize"].some((verb) => generation.companionOf(named, verb)),
      )
      .map((member) => (member.kind === "object" ? { ...member, owner: declaration } : member));
    return unionOf(members, target.at);
  });
}

/** Whether a type with these `properties` has nothing else to say of the fields of its base, such as `skip`. */
export function keepsFormatOf(
  generation: Generation,
  base: TypeDescription,
  object: Described<"object">,
  properties: readonly Property[],
): boolean {
  // An index signature would take a field that is renamed or skipped for one of its own.
  const isSpecial = ({ field, keys, serde }: Property): boolean =>
    field.base !== base && (serde.length > 0 || keys[0] !== field.name);
  if (deniesUnknown(object) || (object.indexes.length > 0 && properties.some(isSpecial)))
    return false;
  return propertiesOf(generation, object).every((original) => {
    const own = properties.find(({ field }) => field.name === original.field.name) ?? original;
    return own.keys[0] === original.keys[0] && own.serde.length === original.serde.length;
  });
}
