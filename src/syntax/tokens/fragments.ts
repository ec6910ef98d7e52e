// The fragments that a matcher can capture: the `expr` of `$x:expr`. To add one, give it a row here
// and, if it is `parsed`, its grammar in `parser/fragments.ts`.

import type { Role } from "../tree/kinds.ts";

interface FragmentRow {
  /** As a message names it. */
  readonly noun: string;
  readonly aliases?: readonly string[];
  /** `parsed` takes the grammar to find its end; `lexical` is told from its tokens. */
  readonly kind: "lexical" | "parsed";
  /** Whether it may match nothing. */
  readonly isOptional?: boolean;
  /**
   * How the grammar sees a capture of it. `unit`: as one node. `operand`: the same, unless it is a
   * name or path, which means the same as its tokens. `tokens`: as if it were not captured at all.
   */
  readonly reading: "unit" | "operand" | "tokens";
  /** The roles that a capture of it is known to fit, so that it need not be checked again. */
  readonly fits?: readonly Role[];
}

const ROWS = {
  tt: { noun: "a token", kind: "lexical", reading: "tokens" },
  ident: { noun: "an identifier", kind: "lexical", reading: "tokens" },
  literal: { noun: "a literal", kind: "lexical", reading: "operand", fits: ["expression"] },
  expr: {
    noun: "an expression",
    aliases: ["expr_2021"],
    kind: "parsed",
    reading: "operand",
    fits: ["expression"],
  },
  // It is passed on as an `expr`, so no opaque tree has its name.
  value: { noun: "a value", kind: "parsed", reading: "operand" },
  arg: { noun: "an argument", kind: "parsed", reading: "operand", fits: ["expression"] },
  ty: { noun: "a type", aliases: ["type"], kind: "parsed", reading: "operand", fits: ["type"] },
  pat: {
    noun: "a pattern",
    aliases: ["pat_param"],
    kind: "parsed",
    reading: "operand",
    fits: ["binding-target"],
  },
  path: { noun: "a path", kind: "parsed", reading: "tokens" },
  block: { noun: "a block", kind: "parsed", reading: "tokens" },
  stmt: { noun: "a statement", kind: "parsed", reading: "unit", fits: ["statements"] },
  item: { noun: "a declaration", kind: "parsed", reading: "unit", fits: ["statements"] },
  member: {
    noun: "a member",
    kind: "parsed",
    reading: "unit",
    fits: ["class-body", "type-members"],
  },
  param: { noun: "a parameter", kind: "parsed", reading: "tokens" },
  generics: { noun: "type parameters", kind: "parsed", isOptional: true, reading: "tokens" },
  vis: { noun: "a visibility", kind: "lexical", isOptional: true, reading: "tokens" },
  meta: { noun: "an attribute", kind: "parsed", reading: "tokens" },
} as const satisfies Record<string, FragmentRow>;

export type Fragment = keyof typeof ROWS;

export type ParsedFragment = {
  [Name in Fragment]: (typeof ROWS)[Name]["kind"] extends "parsed" ? Name : never;
}[Fragment];

export const FRAGMENTS: Readonly<Record<Fragment, FragmentRow>> = ROWS;

const NAMES = Object.keys(ROWS) as Fragment[];

/** By the text of an opaque token, such as `:expr`. */
export const CAPTURES: ReadonlyMap<string, FragmentRow> = new Map(
  NAMES.map((name) => [`:${name}`, ROWS[name]]),
);

/** The names that a message offers. The other aliases are only there for code from Rust. */
export const FRAGMENT_NAMES: readonly string[] = NAMES.flatMap((name) =>
  name === "ty" ? [name, "type"] : name,
);

export function fragmentCalled(word: string): Fragment | undefined {
  return NAMES.find((name) => name === word || FRAGMENTS[name].aliases?.includes(word));
}
