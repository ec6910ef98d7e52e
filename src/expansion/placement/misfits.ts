// The errors for an expansion that does not fit its position.

import { CompileError } from "../../syntax/compile-error.ts";
import type { Failure } from "../../syntax/parser/parser.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, type Token } from "../../syntax/tokens/token.ts";
import type { Position } from "../../syntax/tree/kinds.ts";
import { adviceFor } from "./hints.ts";

const NOUNS: Readonly<Record<Position, string>> = {
  expression: "a value",
  statements: "statements",
  type: "a type",
  "binding-target": "a name or a pattern",
  key: "a member's name",
  "jsx-child": "JSX children",
  cases: "statements or `case` clauses",
  "class-body": "members of a class",
  "type-members": "members of a type",
  arguments: "arguments",
  array: "elements of an array",
  object: "properties",
  parameters: "parameters",
  "array-pattern": "elements of a pattern",
  "object-pattern": "properties of a pattern",
  "enum-body": "members of an enum",
  tuple: "elements of a tuple",
  "type-list": "types",
  "type-parameters": "type parameters",
};

/** `trees` and `position` are given if the failure is at the expansion's top level. */
export function misfit(
  expansion: Expansion,
  failure: Failure,
  trees?: TokenStream,
  position?: Position,
): CompileError {
  const { label } = expansion;
  const { token, expected } = failure;
  const what =
    position === undefined
      ? `the expansion of ${label} is not valid here`
      : `${label} must expand to ${NOUNS[position]} here`;
  if (token !== END) {
    return new CompileError("bad-expansion", `${what}: found ${describe(token)}`, token, {
      label: `expected ${expected}`,
      help: adviceFor(expansion, failure),
      within: expansion,
    });
  }
  const last = trees !== undefined && trees.length > 0 ? trees.at(trees.length - 1) : null;
  return new CompileError(
    "bad-expansion",
    `${what}, but ${last === null ? "expands to nothing" : "ends too soon"}`,
    last ?? expansion.call,
    {
      label: last === null ? `expected ${expected}` : `expected ${expected} after this`,
      within: expansion,
    },
  );
}

export function notAssignable(token: Token, within: Expansion | null): CompileError {
  return new CompileError(
    "bad-expansion",
    "this expression is assigned to, but is no variable or property",
    token,
    { within },
  );
}
