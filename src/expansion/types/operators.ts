// `keyof`, indexed access, tuples, template literal types, and which type is part of which.

import type { Token } from "../../syntax/tokens/token.ts";
import {
  type Described,
  type TypeDescription,
  type FieldDescription,
  isLiteral,
  isUnit,
  itemsOf,
  literal,
  orUndefined,
  primitiveOf,
  type TemplateHole,
  unionOf,
  unresolved,
} from "./description.ts";
import type { TypeResolver } from "./resolver.ts";

export interface WrittenElement {
  readonly type: TypeDescription;
  readonly form: "required" | "optional" | "rest";
}

/** What the checker allows a union, in work for each member. */
export const MEMBER_COST = 1000;

/** Why `operator` cannot be applied to `type`, which is open. */
export function inapplicable(operator: string, type: TypeDescription, at: Token): TypeDescription {
  if (type.kind === "unresolved") return type;
  if (type.kind === "parameter")
    return unresolved(
      `it depends on what \`${type.name}\` is, so put the derive on an alias that gives the argument`,
      at,
    );
  return unresolved(`only a type checker can work out ${operator} of this type`, at);
}

/** `type`, which is open, if all of its fields are known. Otherwise what stands in the way. */
export function wholeObject(resolver: TypeResolver, type: TypeDescription): TypeDescription {
  if (type.kind !== "object") return type;
  const bases = type.bases.map((base) => wholeObject(resolver, resolver.open(base)));
  return bases.find(({ kind }) => kind !== "object") ?? type;
}

export function publicFieldsOf({ fields }: Described<"object">): FieldDescription[] {
  return fields.filter(({ access }) => access === undefined);
}

/** Like `membersOf`, with `boolean` as its two values. */
export function casesOf(resolver: TypeResolver, type: TypeDescription): TypeDescription[] {
  return resolver
    .membersOf(type)
    .flatMap((each) =>
      each.kind === "boolean" ? [literal(false, each.at), literal(true, each.at)] : each,
    );
}

export function keyOfField({ key, name }: FieldDescription, at: Token): TypeDescription {
  return key ? { ...key, at } : literal(name, at);
}

export function keysOf(resolver: TypeResolver, type: TypeDescription, at: Token): TypeDescription {
  let common: TypeDescription[] | undefined;
  for (const member of resolver.membersOf(type)) {
    const object = wholeObject(resolver, member);
    if (object.kind === "any") continue;
    if (object.kind !== "object") return inapplicable("`keyof`", object, at);
    const own = [
      ...publicFieldsOf(object).map((field) => keyOfField(field, at)),
      ...object.indexes.flatMap(({ key }): TypeDescription[] =>
        key.kind === "string" ? [key, { kind: "number", at }] : [key],
      ),
    ];
    common = common?.filter((key) => isPartOf(resolver, key, unionOf(own, at))) ?? own;
  }
  return unionOf(
    common ?? [
      { kind: "string", at },
      { kind: "number", at },
    ],
    at,
  );
}

export function indexedBy(
  resolver: TypeResolver,
  type: TypeDescription,
  index: TypeDescription,
  at: Token,
): TypeDescription {
  const keys = resolver.membersOf(index);
  const types = resolver
    .membersOf(type)
    .flatMap((member) =>
      keys.map(
        (key) =>
          typeAt(resolver, member, key) ??
          inapplicable("this index", key.kind === "unresolved" ? key : member, at),
      ),
    );
  return unionOf(types, at);
}

function typeAt(
  resolver: TypeResolver,
  type: TypeDescription,
  key: TypeDescription,
): TypeDescription | undefined {
  const name = isUnit(key) ? String(key.value) : undefined;
  if (type.kind === "any") return type;
  if (type.kind === "list") {
    const { elements, required, rest, trailing = [], at } = type;
    if (key.kind === "number") return unionOf(itemsOf(type), at);
    if (name === "length" && rest) return { kind: "number", at };
    if (name === "length" && required === elements.length) return literal(required, at);
    if (!/^\d+$/.test(name ?? "")) return undefined;
    return elements[Number(name)] ?? (rest && unionOf([rest, ...trailing], at));
  }
  if (type.kind !== "object") return undefined;
  const field = type.fields.find((each) => each.name === name);
  if (field !== undefined) return field.optional ? orUndefined(field.type()) : field.type();
  const index = type.indexes.find((each) => isPartOf(resolver, key, each.key));
  return (index ?? type.indexes.find((each) => each.key.kind === "string"))?.value();
}

export function tupleOf(
  resolver: TypeResolver,
  written: readonly WrittenElement[],
  at: Token,
): TypeDescription {
  const elements: TypeDescription[] = [];
  let required = 0;
  let rest: TypeDescription | undefined;
  let trailing: TypeDescription[] = [];
  for (const { type, form } of written) {
    const spread = form === "rest" ? resolver.open(type) : undefined;
    if (spread !== undefined && spread.kind !== "list") return inapplicable("a spread", spread, at);
    resolver.spend(spread?.elements.length ?? 1);
    const items = spread?.elements ?? [type];
    const count = spread?.required ?? Number(form === "required");
    if (rest !== undefined && (spread?.rest || count < items.length))
      return unresolved("only required elements can follow a tuple's rest", at);
    for (const item of items) (rest ? trailing : elements).push(item);
    if (rest !== undefined) continue;
    required += count;
    rest = spread?.rest;
    trailing = [...(spread?.trailing ?? [])];
  }
  return {
    kind: "list",
    elements,
    required,
    rest,
    trailing: trailing.length > 0 ? trailing : undefined,
    at,
  };
}

/** A union in a hole gives a union of templates, and one with no holes left is a literal. */
export function templateOf(
  resolver: TypeResolver,
  parts: readonly TypeDescription[],
  at: Token,
): TypeDescription {
  let templates = [{ texts: [""], holes: new Array<TemplateHole>() }];
  for (const part of parts) {
    const pieces: typeof templates = [];
    for (const member of casesOf(resolver, part)) {
      const { kind } = member;
      if (kind === "template") pieces.push({ texts: [...member.texts], holes: [...member.holes] });
      else if (kind === "string" || kind === "number" || kind === "bigint")
        pieces.push({ texts: ["", ""], holes: [kind] });
      else if (kind === "literal" || (kind === "enum-member" && member.value !== undefined))
        pieces.push({ texts: [String(member.value)], holes: [] });
      else return inapplicable("the text", member, at);
    }
    resolver.spend(MEMBER_COST * templates.length * (pieces.length - 1));
    for (const { texts } of pieces) resolver.spend(templates.length * texts.join("$").length);
    templates = templates.flatMap(({ texts, holes }) =>
      pieces.map((piece) => ({
        texts: [
          ...texts.slice(0, -1),
          texts[texts.length - 1] + piece.texts[0],
          ...piece.texts.slice(1),
        ],
        holes: [...holes, ...piece.holes],
      })),
    );
  }
  const types = templates.map(({ texts, holes }): TypeDescription => {
    if (holes.length === 0) return literal(texts[0], at);
    const isAnyText = texts.join("") === "" && holes.every((hole) => hole === "string");
    return isAnyText ? { kind: "string", at } : { kind: "template", texts, holes, at };
  });
  return unionOf(types, at);
}

const HOLE_PATTERNS: Readonly<Record<TemplateHole, string>> = {
  string: String.raw`[\s\S]*`,
  number: String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`,
  bigint: String.raw`-?(?:0|[1-9]\d*)`,
};

/** A regular expression for the texts of a template, with numbers in their usual forms. */
export function patternOf({ texts, holes }: Described<"template">): string {
  const pieces = texts.map(
    (text, i) => text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&") + (HOLE_PATTERNS[holes[i]] ?? ""),
  );
  return `^${pieces.join("")}$`;
}

/** Whether `part` is assignable to `whole`; `undefined` if it takes a checker to tell. */
export function isPartOf(
  resolver: TypeResolver,
  part: TypeDescription,
  whole: TypeDescription,
  assumed: readonly string[] = [],
): boolean | undefined {
  const pair = `${resolver.idOf(part)} ${resolver.idOf(whole)}`;
  if (resolver.idOf(part) === resolver.idOf(whole) || assumed.includes(pair)) return true;
  const holds = (a: TypeDescription, b: TypeDescription): boolean | undefined =>
    isPartOf(resolver, a, b, [...assumed, pair]);
  const wholes = casesOf(resolver, whole);
  resolver.spend(10 * wholes.length);
  return every(casesOf(resolver, part), (a) => {
    if (wholes.some((b) => resolver.idOf(a) === resolver.idOf(b))) return true;
    const answers = wholes.map((b) => isWithin(a, b, holds));
    return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
  });
}

function every<T>(
  items: readonly T[],
  holds: (item: T, i: number) => boolean | undefined,
): boolean | undefined {
  let isKnown = true;
  for (const [i, item] of items.entries()) {
    const answer = holds(item, i);
    if (answer === false) return false;
    isKnown &&= answer === true;
  }
  return isKnown || undefined;
}

/** For two different types, which are open and no unions. */
function isWithin(
  a: TypeDescription,
  b: TypeDescription,
  holds: (a: TypeDescription, b: TypeDescription) => boolean | undefined,
): boolean | undefined {
  if (b.kind === "unknown" || b.kind === "any") return true;
  if ([a, b].some(({ kind }) => kind === "unresolved" || kind === "parameter" || kind === "any"))
    return undefined;
  if (a.kind === "unknown" || isLiteral(a, null) || isLiteral(a, undefined)) return false;
  const primitive = primitiveOf(a);
  if (b.kind === "non-primitive") return primitive === undefined;
  if (b.kind === "template" && primitive === "string")
    return isUnit(a)
      ? new RegExp(patternOf(b), "u").test(String(a.value))
      : a.kind === "string"
        ? false
        : undefined;
  if (b.kind === "enum-member")
    return a.kind === "enum-member"
      ? a.owner === b.owner && a.name === b.name
      : typeof b.value === "number" && isLiteral(a, b.value);
  if (b.kind === "literal")
    return a.kind === "enum-member" && a.value === b.value && a.value !== undefined;
  if (primitiveOf(b) !== undefined) return b.kind === primitive;
  if (b.kind === "object") return hasFieldsOf(a, b, holds);
  if (a.kind !== b.kind) return false;
  if (a.kind !== "list" || b.kind !== "list") return undefined;
  if (a.trailing || b.trailing) return undefined;
  if (a.required < b.required || (!b.rest && (a.rest || a.elements.length > b.elements.length)))
    return false;
  return every(itemsOf(a), (item, i) => holds(item, b.elements[i] ?? b.rest));
}

function hasFieldsOf(
  a: TypeDescription,
  b: Described<"object">,
  holds: (a: TypeDescription, b: TypeDescription) => boolean | undefined,
): boolean | undefined {
  if (b.indexes.length > 0 || b.fields.some(({ access }) => access)) return undefined;
  if (b.fields.length === 0) return true;
  if (a.kind !== "object")
    return b.fields.some(({ name }) => name in Array.prototype) ? undefined : false;
  const fits = ({ name, optional, type }: FieldDescription): boolean | undefined => {
    const own = a.fields.find((field) => field.name === name);
    if (own === undefined) return optional;
    return (
      (optional || !own.optional) && holds(own.type(), optional ? orUndefined(type()) : type())
    );
  };
  // A tag settles most questions, and the other fields may lead through all the types that there are.
  const isTag = ({ type }: FieldDescription): number => Number(isUnit(type()));
  // A type of optional fields takes only those that share one with it.
  const sharesField =
    a.fields.length === 0 ||
    b.fields.some(({ name }) => a.fields.some((field) => field.name === name));
  return (
    sharesField &&
    every(
      b.fields.toSorted((x, y) => isTag(y) - isTag(x)),
      fits,
    )
  );
}
