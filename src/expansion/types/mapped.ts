// Mapped types, which `Partial`, `Pick`, `Record` and their like are too.

import type { Token } from "../../syntax/tokens/token.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { tokensOf } from "../../syntax/tree/unparse.ts";
import {
  argumentNamed,
  arrayOf,
  type Described,
  type TypeDescription,
  type FieldDescription,
  type IndexDescription,
  isLiteral,
  isUnit,
  literal,
  objectOf,
  once,
  orUndefined,
  type TypeSite,
  unionOf,
} from "./description.ts";
import { inapplicable, indexedBy, keyOfField, publicFieldsOf, wholeObject } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";
import { after, annotationOf } from "./syntax.ts";

/** `{ [K in keys as rename(K)]?: value(K) }`. */
export interface TypeMapping {
  readonly at: Token;
  readonly site: TypeSite;
  /** What becomes of each `?`. */
  readonly optional?: "added" | "removed" | undefined;
  /** Without it, a field keeps its type. */
  readonly value?:
    | ((key: TypeDescription, source: TypeDescription | undefined) => TypeDescription)
    | undefined;
  /** Set where `value` does not go by the key, as in `{ [K in keyof T]: boolean }`. */
  readonly isUniform?: boolean;
  /** Set where the source only gives the values, as in `{ [K in "a" | "b"]: T[K] }`, so no `?` is passed on. */
  readonly ignoresModifiers?: boolean;
  readonly rename?: ((key: TypeDescription) => TypeDescription) | undefined;
}

/** `member` is all between the braces, and `key` its `K in Keys`. */
export function describeMapped(
  resolver: TypeResolver,
  member: Node,
  key: Node,
  site: TypeSite,
): TypeDescription {
  const signature = member.need("generic-scope");
  const name = key.need("binding").token;
  const keys = resolver.syntax.unwrap(key.children()[1], site);
  const operand = operandOfKeyof(keys);
  const typeOf = (node: Node, type: TypeDescription, source?: TypeDescription): TypeDescription => {
    // In `{ [K in keyof T]: T[K] }`, `T` is each member of a union in turn.
    const member =
      source && operand?.parts.length === 1 ? [{ name: firstToken(operand), type: source }] : [];
    return resolver.evaluate(node, {
      ...site,
      arguments: [...site.arguments, ...member, { name, type }],
    });
  };
  const [annotation, renamed] = [annotationOf(signature), after(key, "as")];
  const mapping: TypeMapping = {
    at: firstToken(member),
    site,
    optional: signature.has("-") ? "removed" : signature.has("?") ? "added" : undefined,
    value: (type, source) =>
      annotation ? typeOf(annotation, type, source) : { kind: "any", at: name },
    isUniform: !annotation || !holdsName(tokensOf([annotation]), name),
    rename: renamed && ((type) => typeOf(renamed, type)),
  };
  if (operand !== undefined) return mapFields(resolver, resolver.evaluate(operand, site), mapping);
  // With `Keys extends keyof T` it is a `Pick`.
  const constraint =
    keys.parts.length === 1 ? argumentNamed(firstToken(keys), site)?.constraint : undefined;
  const picked = constraint && operandOfKeyof(resolver.syntax.unwrap(constraint, site));
  const source = picked ?? (annotation && indexedIn(resolver, annotation, name, site));
  return mapKeys(
    resolver,
    resolver.evaluate(keys, site),
    { ...mapping, ignoresModifiers: picked === undefined },
    source && resolver.open(resolver.evaluate(source, site)),
  );
}

function operandOfKeyof(type: Node): Node | undefined {
  return type.kind === "type-operator" && type.has("keyof") ? type.children()[0] : undefined;
}

/** The `T` of `T[key]` or of `T[key] | null`. */
function indexedIn(
  resolver: TypeResolver,
  type: Node,
  key: Token,
  site: TypeSite,
): Node | undefined {
  const node = resolver.syntax.unwrap(type, site);
  const parts = node.children();
  if (node.kind === "union")
    return parts.map((part) => indexedIn(resolver, part, key, site)).find(Boolean);
  const index = node.kind === "postfix-type" ? parts[1]?.token.inside : undefined;
  const isByKey = index?.length === 1 && index.at(0).text === key.text;
  return isByKey && !holdsName(tokensOf([parts[0]]), key) ? parts[0] : undefined;
}

function holdsName(tokens: readonly Token[], name: Token): boolean {
  return tokens.some(({ text, trees }) =>
    trees ? holdsName(trees.toArray(), name) : text === name.text,
  );
}

/** `[K in keyof type]`: a union is mapped member by member, a list item by item, and a primitive stays. */
export function mapFields(
  resolver: TypeResolver,
  type: TypeDescription,
  mapping: TypeMapping,
): TypeDescription {
  const { at, optional } = mapping;
  const mapped = resolver.membersOf(type).map((member): TypeDescription => {
    const source = wholeObject(resolver, member);
    if (member.kind === "list") {
      const item = (key: TypeDescription, list = member): TypeDescription =>
        valueAt(resolver, key, list, mapping, optional === "added");
      const alone = (element: TypeDescription): TypeDescription =>
        item({ kind: "number", at }, arrayOf(element, at));
      const { elements, required, rest, trailing } = member;
      return {
        ...member,
        elements: elements.map((_, i) => item(literal(i, at))),
        required: optional === "added" ? 0 : optional === "removed" ? elements.length : required,
        rest: rest && alone(rest),
        trailing: trailing?.map(alone),
      };
    }
    if (source.kind === "parameter" || source !== member)
      return inapplicable("a mapping", source, at);
    if (source.kind !== "object") return source;
    const keys = [
      ...publicFieldsOf(source).map((field) => keyOfField(field, at)),
      ...source.indexes.map(({ key }) => key),
    ];
    const object = mapKeys(resolver, unionOf(keys, at), mapping, source);
    const indexes = object.indexes.map((index) => ({ ...index, optional: optional === "added" }));
    return { ...object, indexes, hasNamedKeys: source.hasNamedKeys };
  });
  return unionOf(mapped, at);
}

/** `[K in keys]`. The fields of `source` pass on their `?` and their attributes. */
export function mapKeys(
  resolver: TypeResolver,
  keys: TypeDescription,
  mapping: TypeMapping,
  source?: TypeDescription,
): Described<"object"> {
  const { at, site, optional, rename = (key) => key } = mapping;
  const objects = source === undefined ? [] : resolver.membersOf(source);
  const fields = new Map<string, FieldDescription>();
  const indexes: IndexDescription[] = [];
  // A named key such as `UserId` may have functions beside it.
  const cases = (type: TypeDescription): TypeDescription[] =>
    resolver.membersOf(type, (named) => resolver.open(named).kind === "string");
  const traced = (field: FieldDescription): FieldDescription => {
    if (mapping.value === undefined) return field;
    const isUsed = !mapping.isUniform && field.source?.isUsed !== false;
    return { ...field, source: { field: field.source?.field ?? field, isUsed } };
  };
  for (const key of cases(keys)) {
    const originals = objects.flatMap((object) =>
      object.kind === "object" && isUnit(key)
        ? object.fields
            .filter(({ name }) => name === String(key.value))
            .map((field) => ({ ...field, origin: object }))
        : [],
    );
    for (const target of cases(rename(key))) {
      resolver.spend(10);
      const { kind } = resolver.open(target);
      if (isUnit(target) && target.value !== undefined) {
        const name = String(target.value);
        const [original, ...others] = originals;
        const isPassedOn = !mapping.ignoresModifiers && original !== undefined;
        fields.set(name, {
          ...(original ? traced(original) : { at, attributes: [], site }),
          name,
          key: isPassedOn && original.name === name ? original.key : target,
          base: undefined,
          overrides: [...others, ...originals.flatMap(({ overrides = [] }) => overrides)].map(
            traced,
          ),
          optional: optional
            ? optional === "added"
            : isPassedOn && originals.some((field) => field.optional),
          type: once(() => valueAt(resolver, key, source, mapping, false)),
        });
      } else if (kind === "string" || kind === "number" || kind === "template" || kind === "any") {
        const value = once(() => valueAt(resolver, key, source, mapping, optional === "added"));
        indexes.push({ key: kind === "any" ? { kind: "string", at } : target, value });
      } else if (kind !== "symbol") {
        // Nobody can list these keys, but a value that exists shows them.
        const value = once(() => valueAt(resolver, key, source, mapping, false));
        indexes.push({ key: target, value });
      }
    }
  }
  const ofText = indexes.filter(({ key }) => key.kind === "string");
  return {
    ...objectOf([...fields.values()], ofText.length > 0 ? ofText : indexes, at),
    isMapped: true,
  };
}

function valueAt(
  resolver: TypeResolver,
  key: TypeDescription,
  source: TypeDescription | undefined,
  { at, optional, value, ignoresModifiers }: TypeMapping,
  mayLack: boolean,
): TypeDescription {
  const field =
    source?.kind === "object" && isUnit(key)
      ? source.fields.find(({ name }) => name === String(key.value))
      : undefined;
  const type = value?.(key, source) ?? field?.type() ?? indexedBy(resolver, source ?? key, key, at);
  if (mayLack) return orUndefined(type);
  if (optional !== "removed" || ignoresModifiers || field?.optional === false) return type;
  const members = resolver.membersOf(type, (named) => resolver.open(named).kind !== "union");
  const defined = members.filter((member) => !isLiteral(member, undefined));
  return defined.length === members.length ? type : unionOf(defined, at);
}
