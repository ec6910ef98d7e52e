// What a pattern of `match!` is, once it is read.

import type { Token } from "../../../syntax/tokens/token.ts";

export type Pattern =
  | { readonly kind: "wildcard" }
  /** `name`, or `name @ pattern`. */
  | { readonly kind: "binding"; readonly name: Token; readonly pattern: Pattern | null }
  | ConstantPattern
  | RangePattern
  /** `typeof "string"`. */
  | { readonly kind: "typeof"; readonly name: Token; readonly type: string }
  | ObjectPattern
  | ArrayPattern
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] };

export type Primitive = string | number | bigint | boolean | null | undefined;

export type ConstantPattern =
  | { readonly kind: "literal"; readonly tokens: readonly Token[]; readonly value: Primitive }
  /** `Colour.Red`, whose value is known only at run time. */
  | { readonly kind: "path"; readonly tokens: readonly Token[] };

export interface RangePattern {
  readonly kind: "range";
  readonly from: ConstantPattern | null;
  readonly to: ConstantPattern | null;
  readonly isInclusive: boolean;
  readonly type: "number" | "bigint";
}

export interface ObjectPattern {
  readonly kind: "object";
  /** The path of the class in `Class { … }`. */
  readonly class: readonly Token[] | null;
  readonly fields: readonly FieldPattern[];
}

export interface FieldPattern {
  /** A word, a string or a number. */
  readonly key: Token;
  /** The property that the key names. */
  readonly name: string;
  readonly pattern: Pattern;
}

export interface ArrayPattern {
  readonly kind: "array";
  readonly before: readonly Pattern[];
  /** What follows `...`. A bare `...` has a wildcard. */
  readonly rest: Pattern | null;
  readonly after: readonly Pattern[];
}

export const WILDCARD: Pattern = { kind: "wildcard" };

export function subpatternsOf(pattern: Pattern): readonly Pattern[] {
  switch (pattern.kind) {
    case "binding":
      return pattern.pattern === null ? [] : [pattern.pattern];
    case "object":
      return pattern.fields.map((field) => field.pattern);
    case "array":
      return [...pattern.before, ...(pattern.rest ? [pattern.rest] : []), ...pattern.after];
    case "or":
      return pattern.alternatives;
    default:
      return [];
  }
}

/** Whether it holds nothing but literals, and with `orPaths` paths: `"get" | Method.Head`. */
export function isConstant(pattern: Pattern, orPaths: boolean): boolean {
  if (pattern.kind === "or") return pattern.alternatives.every((each) => isConstant(each, orPaths));
  return pattern.kind === "literal" || (orPaths && pattern.kind === "path");
}

/** Whether it asks for `undefined` by name. As a field it then fits a missing property too. */
export function namesUndefined(pattern: Pattern): boolean {
  if (pattern.kind === "literal") return pattern.value === undefined;
  if (pattern.kind === "typeof") return pattern.type === "undefined";
  return (
    (pattern.kind === "or" || pattern.kind === "binding") &&
    subpatternsOf(pattern).some(namesUndefined)
  );
}

/** The value of a bound of a range, if it is written as a number. */
export function boundOf(bound: ConstantPattern | null): number | bigint | null {
  if (bound?.kind !== "literal") return null;
  return typeof bound.value === "number" || typeof bound.value === "bigint" ? bound.value : null;
}

/** Names are the same only if one author wrote both: see `emit/names/hygiene.ts`. */
export function isSameName(a: Token, b: Token): boolean {
  return a.text === b.text && a.mark === b.mark;
}
