// What the resolver knows of a type. A named type is a `reference` that is followed on demand, and
// the type of a field is worked out when it is first read, so a description may hold itself, and a
// file is read only if something in it matters.

import type { WrittenAttribute } from "../../model/findings.ts";
import type { Module } from "../../model/module.ts";
import type { Source } from "../../syntax/source.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import type { Node } from "../../syntax/tree/node.ts";
import type { Binding, Scope } from "../../syntax/tree/scopes.ts";

/** `at` is where it is written, and where an error points. */
export type TypeDescription = { readonly at: Token } & (
  | { readonly kind: "string" | "number" | "bigint" | "boolean" | "symbol" }
  /** `non-primitive` is the keyword `object`. */
  | { readonly kind: "unknown" | "any" | "non-primitive" | "function" | "date" }
  | { readonly kind: "literal"; readonly value: LiteralValue }
  /** `` `a${number}b` `` has the texts "a" and "b" around one hole. */
  | {
      readonly kind: "template";
      readonly texts: readonly string[];
      readonly holes: readonly TemplateHole[];
    }
  | { readonly kind: "set"; readonly element: TypeDescription }
  | { readonly kind: "map"; readonly key: TypeDescription; readonly value: TypeDescription }
  /** Of another class of the platform, such as `RegExp`. */
  | { readonly kind: "instance"; readonly name: string }
  /** `never` is the union of nothing. */
  | { readonly kind: "union"; readonly members: readonly TypeDescription[] }
  /** A type parameter that has no argument. */
  | { readonly kind: "parameter"; readonly name: string }
  /** Syntax cannot tell. That is an error only for whoever needs to know. */
  | { readonly kind: "unresolved"; readonly reason: string; readonly lacksAnnotation?: true }
  | EnumMemberDescription
  | ListDescription
  | ObjectDescription
  | ReferenceDescription
);

export type Described<Kind extends TypeDescription["kind"]> = TypeDescription & {
  readonly kind: Kind;
};
export type LiteralValue = string | number | bigint | boolean | null | undefined;
export type TemplateHole = "string" | "number" | "bigint";

interface EnumMemberDescription {
  readonly kind: "enum-member";
  readonly owner: Declaration;
  readonly name: string;
  /** `undefined` if it is computed at run time. */
  readonly value: string | number | undefined;
  readonly attributes: readonly WrittenAttribute[];
  /** Set where it is named on its own, as `Kind.Circle`. */
  readonly standsAlone?: boolean | undefined;
}

/** A tuple, or an array, which has only a `rest`. */
interface ListDescription {
  readonly kind: "list";
  readonly elements: readonly TypeDescription[];
  readonly required: number;
  readonly rest?: TypeDescription | undefined;
  /** What comes after the rest, as in `[...string[], number]`. */
  readonly trailing?: readonly TypeDescription[] | undefined;
}

interface ObjectDescription {
  readonly kind: "object";
  /** Those of its bases included. */
  readonly fields: readonly FieldDescription[];
  readonly indexes: readonly IndexDescription[];
  /** What it extends, or is the intersection of. Those that are no object types add no fields. */
  readonly bases: readonly TypeDescription[];
  /** The declaration that it is the whole of, or a variant of. */
  readonly owner?: Declaration | undefined;
  readonly class?: ClassDescription | undefined;
  readonly isMapped?: boolean | undefined;
  /** Set for `Record<Colour, T>`, whose keys are the values of a named type. */
  readonly hasNamedKeys?: boolean | undefined;
}

export interface FieldDescription {
  readonly name: string;
  /** What `keyof` gives for it, which may be a number or a member of an enum. By default, its name. */
  readonly key?: TypeDescription | undefined;
  readonly at: Token;
  readonly optional: boolean;
  type(): TypeDescription;
  readonly attributes: readonly WrittenAttribute[];
  readonly docs?: string | undefined;
  /** Where the names in its attributes and initializer mean something. */
  readonly site: TypeSite;
  /** The declaration that lists it at its top level. */
  readonly owner?: Declaration | undefined;
  /** The base that it comes from. */
  readonly base?: TypeDescription | undefined;
  /** The object type that it was copied from, by `extends`, `&` or a mapping. */
  readonly origin?: Described<"object"> | undefined;
  /** The earlier fields of its name, which it declares again. */
  readonly overrides?: readonly FieldDescription[] | undefined;
  /** The field that a mapped type made it from. `isUsed`: its type went into this one's. */
  readonly source?: { readonly field: FieldDescription; readonly isUsed: boolean } | undefined;
  readonly initializer?: Node | undefined;
  /** `unreachable`: a `#private` name or a computed key. */
  readonly access?: "private" | "unreachable" | undefined;
  /** Set for a method or a getter. */
  readonly isMethod?: boolean | undefined;
}

export interface IndexDescription {
  readonly key: TypeDescription;
  value(): TypeDescription;
  /** Set by `Partial`. It matters only where the keys cannot be listed. */
  readonly optional?: boolean | undefined;
  readonly base?: TypeDescription | undefined;
}

export interface ClassDescription {
  readonly declaration: Declaration;
  /** The fields to call its constructor with, if that needs nothing else. */
  readonly parameters: readonly string[] | undefined;
  /** Whether it has `#private` members, which only its constructor can give an object. */
  readonly hasPrivateNames: boolean;
  /** Whether its constructor says `Object.freeze(this)`. */
  readonly freezesItself: boolean;
  /** `ambient`: it is only declared, so what an instance holds is not known. */
  readonly form: "concrete" | "abstract" | "ambient";
}

interface ReferenceDescription {
  readonly kind: "reference";
  readonly name: Token;
  /** Where `name` is written. */
  readonly site: TypeSite;
  /** Not set for a global, or for a name that leads nowhere. */
  readonly declaration?: Declaration | undefined;
  /** The import that it comes from, if no declaration is found there. */
  readonly lost?: Entrance | undefined;
  /** Set for `Partial`, `Pick` and their like. */
  readonly isUtility?: boolean | undefined;
  /** With defaults filled in. */
  readonly arguments: readonly TypeDescription[];
  target(): TypeDescription;
}

/** All that one scope declares under one name. */
export interface Declaration {
  readonly name: Token;
  readonly site: TypeSite;
  /** Several for interfaces, enums and namespaces that merge, or a type beside a value. */
  readonly parts: readonly Listed[];
  /** Not set inside a namespace whose names were never collected. */
  readonly binding?: Binding | undefined;
}

/** An import by which a declaration was reached. Its values may be imported in the same way. */
export interface Entrance {
  readonly specifier: string;
  readonly importer: Source;
  readonly name: string;
}

/** A member or a statement, with the attributes that are left once `cfg` is applied. */
export interface Listed {
  readonly node: Node;
  readonly attributes: readonly WrittenAttribute[];
  readonly docs?: string | undefined;
  readonly hasDerive?: boolean;
  /** Set for the part of an interface that another file adds, with `declare module`. */
  readonly site?: TypeSite | undefined;
}

interface TypeArgument {
  readonly name: Token;
  readonly type: TypeDescription;
  /** What follows the parameter's `extends`. */
  readonly constraint?: Node | undefined;
}

/** A place at which a type is written. */
export interface TypeSite {
  readonly module: Module;
  readonly scope: Scope;
  readonly namespace?: Declaration | undefined;
  /** The type parameters in scope, innermost last. */
  readonly arguments: readonly TypeArgument[];
  /** How many generic types were instantiated within one another to get here. */
  readonly depth: number;
}

export function unresolved(reason: string, at: Token): TypeDescription {
  return { kind: "unresolved", reason, at };
}

export function literal(value: LiteralValue, at: Token): Described<"literal"> {
  return { kind: "literal", value, at };
}

export function arrayOf(rest: TypeDescription, at: Token): Described<"list"> {
  return { kind: "list", elements: [], required: 0, rest, at };
}

/** The types of a list's items, in their order. */
export function itemsOf({ elements, rest, trailing = [] }: Described<"list">): TypeDescription[] {
  return rest ? [...elements, rest, ...trailing] : [...elements];
}

/** Its only type of item, if it is an array. */
export function elementOf({
  elements,
  rest,
  trailing,
}: Described<"list">): TypeDescription | undefined {
  return elements.length === 0 && !trailing ? rest : undefined;
}

export function argumentNamed({ text, mark }: Token, site: TypeSite): TypeArgument | undefined {
  return site.arguments.findLast(
    ({ name }) => name.text === text && name.mark?.root === mark?.root,
  );
}

export function objectOf(
  fields: readonly FieldDescription[],
  indexes: readonly IndexDescription[],
  at: Token,
): Described<"object"> {
  return { kind: "object", fields, indexes, bases: [], at };
}

export function unionOf(types: readonly TypeDescription[], at: Token): TypeDescription {
  const members = types.flatMap((type) => (type.kind === "union" ? type.members : type));
  return members.length === 1 ? members[0] : { kind: "union", members, at };
}

export function orUndefined(type: TypeDescription): TypeDescription {
  return unionOf([type, literal(undefined, type.at)], type.at);
}

export function isLiteral(type: TypeDescription, value: LiteralValue): boolean {
  return type.kind === "literal" && type.value === value;
}

/** Whether it has just one value. */
export function isUnit(type: TypeDescription): type is Described<"literal" | "enum-member"> {
  return type.kind === "literal" || type.kind === "enum-member";
}

/** What `typeof` gives for its values, if they are primitives. */
export function primitiveOf(type: TypeDescription): string | undefined {
  switch (type.kind) {
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "symbol":
      return type.kind;
    case "template":
      return "string";
    case "literal":
      return type.value === null ? "null" : typeof type.value;
    case "enum-member":
      return typeof (type.value ?? 0);
    default:
      return undefined;
  }
}

/** Work that a `Suspension` interrupts is begun again. */
export function once<T extends object>(work: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= work());
}
