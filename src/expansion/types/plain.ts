// A description as plain data, which build-time code can be sent.

import type { TypeDescription, LiteralValue, TemplateHole } from "./description.ts";
import { elementOf, isUnit } from "./description.ts";
import { inapplicable, publicFieldsOf, wholeObject } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";

/** `name` is set if the type was reached by a name, as `User` is. */
export type ResolvedType = { readonly name?: string } & (
  | { readonly kind: "string" | "number" | "bigint" | "boolean" | "symbol" }
  /** `non-primitive` is the keyword `object`. An `instance` is of a global class, such as `URL`. */
  | {
      readonly kind:
        | "unknown"
        | "any"
        | "never"
        | "non-primitive"
        | "function"
        | "date"
        | "instance";
    }
  | { readonly kind: "literal"; readonly value: LiteralValue }
  | {
      readonly kind: "template";
      readonly texts: readonly string[];
      readonly holes: readonly TemplateHole[];
    }
  | { readonly kind: "array" | "set"; readonly element: ResolvedType }
  | {
      readonly kind: "tuple";
      readonly elements: readonly ResolvedType[];
      readonly required: number;
      readonly rest?: ResolvedType;
      /** What comes after the rest. */
      readonly trailing?: readonly ResolvedType[];
    }
  | { readonly kind: "map"; readonly key: ResolvedType; readonly value: ResolvedType }
  | { readonly kind: "union"; readonly members: readonly ResolvedType[] }
  | {
      readonly kind: "object";
      readonly fields: readonly ResolvedField[];
      readonly index?: { readonly key: ResolvedType; readonly value: ResolvedType };
    }
  /** It stands where a type holds itself, and `name` says which. */
  | { readonly kind: "recursive" }
  /** Only a type checker could tell. */
  | { readonly kind: "unresolved"; readonly reason: string }
);

export interface ResolvedField {
  readonly name: string;
  readonly optional: boolean;
  readonly type: ResolvedType;
  readonly docs: string;
}

const DESCRIPTION_COST = 100;

export function plainTypeOf(resolver: TypeResolver, root: TypeDescription): ResolvedType {
  const around = new Set<number>();

  const plain = (type: TypeDescription): ResolvedType => {
    const open = resolver.open(type);
    const id = resolver.idOf(open);
    const name = type.kind === "reference" && !type.isUtility ? { name: type.name.text } : {};
    if (around.has(id)) return { kind: "recursive", ...name };
    resolver.spend(DESCRIPTION_COST);
    around.add(id);
    const result = { ...shapeOf(open), ...name };
    around.delete(id);
    return result;
  };

  const shapeOf = (type: TypeDescription): ResolvedType => {
    if (isUnit(type)) {
      if (type.kind === "literal") return { kind: "literal", value: type.value };
      const { name, value } = type;
      return value === undefined ? { kind: "number", name } : { kind: "literal", value, name };
    }
    switch (type.kind) {
      case "template":
        return { kind: "template", texts: type.texts, holes: type.holes };
      case "list": {
        const { elements, required, rest, trailing } = type;
        const element = elementOf(type);
        if (element) return { kind: "array", element: plain(element) };
        return {
          kind: "tuple",
          elements: elements.map(plain),
          required,
          ...(rest && { rest: plain(rest) }),
          ...(trailing && { trailing: trailing.map(plain) }),
        };
      }
      case "set":
        return { kind: "set", element: plain(type.element) };
      case "map":
        return { kind: "map", key: plain(type.key), value: plain(type.value) };
      case "union": {
        const members = resolver.membersOf(type, (named) => resolver.open(named).kind !== "union");
        return members.length === 0
          ? { kind: "never" }
          : { kind: "union", members: members.map(plain) };
      }
      case "object": {
        const whole = wholeObject(resolver, type);
        if (whole !== type) return shapeOf(inapplicable("the fields", whole, type.at));
        const fields = publicFieldsOf(type)
          .filter(({ isMethod }) => !isMethod || !type.class)
          .map(({ name, optional, type: field, docs = "" }) => ({
            name,
            optional,
            type: plain(field()),
            docs,
          }));
        const [index] = type.indexes;
        return {
          kind: "object",
          fields,
          ...(index && { index: { key: plain(index.key), value: plain(index.value()) } }),
        };
      }
      case "unresolved":
        return { kind: "unresolved", reason: type.reason };
      case "parameter":
      case "reference":
        return { kind: "unresolved", reason: "it is a type parameter" };
      default:
        return { kind: type.kind };
    }
  };

  return plain(root);
}
