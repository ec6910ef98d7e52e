// Reads an expansion as what its call stands for, and puts it in the call's place.

import { rewrite, standIn } from "../../syntax/tree/edit.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { firstToken, NO_PARTS, Node, type Position } from "../../syntax/tree/node.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { Failure } from "../../syntax/parser/parser.ts";
import { isAssigned, ownerOf } from "../../syntax/tree/queries.ts";
import { endOf, type ParserDriver } from "../../syntax/parser/driver.ts";
import { describe, END, type Token } from "../../syntax/tokens/token.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { adviceFor } from "./hints.ts";
import { oneToken } from "../built-ins/make.ts";
import type { Module } from "../module.ts";
import { readAsObject } from "./value-blocks.ts";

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

const COMMA_LISTS = new Set(
  `arguments array object parameters array-pattern object-pattern array-target object-target
  enum-body tuple type-list type-parameters import-list export-list re-export-list`.split(/\s+/),
);

export function isCommaList(role: string): boolean {
  return COMMA_LISTS.has(role);
}

/** Returns the node that now holds the expansion. */
export function place(module: Module, call: Node, trees: TokenStream, expansion: Expansion): Node {
  const { syntax, findings } = module;
  const position = call.role as Position;
  const node = call.parent!.kind === "call-statement" ? call.parent! : call;
  rewrite(node, "embedded", NO_PARTS);
  // The input can then be freed.
  if (expansion.parent !== null) node.last = endOf(node.last);
  node.role = position === "expression" && isAssigned(node) ? "target" : position;
  node.expansion = expansion;
  const failure = readInto(node, trees, expansion, syntax);
  if (failure !== null && node.role === "target")
    throw notAssignable(trees.length > 0 ? trees.at(0) : expansion.call, expansion);
  if (failure !== null) throw misfit(expansion, failure, trees, position);
  if (node.parts[0]?.kind === "object-target" && node.parent!.kind === "assignment") {
    // `{ a } = b` may need parentheses, so the assignment is printed anew too.
    const assignment = node.parent!;
    standIn(assignment.parent!, assignment, "embedded", "expression").setParts([assignment]);
  }
  if (position === "binding-target") requireNameIfNeeded(node, expansion);
  if (position === "object-pattern" && node.parent!.kind === "default" && trees.length !== 1)
    throw misfit(expansion, { token: trees.at(1), index: 1, expected: "one name" }, trees, "key");
  if (node.role === "jsx-child" || isCommaList(node.role!)) findings.lists.push(node);
  if (position === "cases") placeCases(module, node, expansion);
  return node;
}

function readInto(
  node: Node,
  trees: TokenStream,
  expansion: Expansion,
  syntax: ParserDriver,
): Failure | null {
  const position = node.role!;
  switch (position) {
    case "expression":
      return readValue(
        node,
        trees.length === 0 ? oneToken(expansion, (make) => make.word("undefined")) : trees,
        syntax,
      );
    case "statements":
    case "cases":
      return readStatements(node, trees, syntax);
    case "arguments":
    case "array":
    case "jsx-child":
      return !isBraces(trees) && fits(node, trees, position, syntax)
        ? null
        : readValue(node, trees, syntax);
    default:
      return syntax.parse(node, trees, position);
  }
}

function isBraces(trees: TokenStream): boolean {
  return trees.at(0).text === "{" && withoutSemicolon(trees).length === 1;
}

function withoutSemicolon(trees: TokenStream): TokenStream {
  const last = trees.length - 1;
  return last > 0 && trees.at(last).text === ";" ? trees.slice(0, last) : trees;
}

/** Reads the trees into `node` if they are a `position`. Leading braces may be a block, so those are looked into. */
function fits(node: Node, trees: TokenStream, position: Position, syntax: ParserDriver): boolean {
  return (
    syntax.parse(node, trees, position) === null &&
    (trees.at(0).text !== "{" || syntax.holds(node.parts, 0))
  );
}

function readValue(node: Node, trees: TokenStream, syntax: ParserDriver): Failure | null {
  node.role = "expression";
  const object = isBraces(trees) ? readAsObject(trees.at(0), syntax) : null;
  if (object !== null) node.setParts([object]);
  if (
    object !== null ||
    (!isBraces(trees) && fits(node, withoutSemicolon(trees), "expression", syntax))
  )
    return null;
  const block = new Node("value-block", NO_PARTS);
  node.setParts([block]);
  const failure = syntax.parse(block, trees, "statements");
  const asExpression = failure && syntax.parse(new Node("embedded", NO_PARTS), trees, "expression");
  return asExpression !== null && asExpression.index >= failure!.index ? asExpression : failure;
}

function readStatements(node: Node, trees: TokenStream, syntax: ParserDriver): Failure | null {
  const mayBeObject = trees.at(0).text === "{" && trees.at(0).trees!.length > 0;
  const object = mayBeObject && isBraces(trees) ? readAsObject(trees.at(0), syntax) : null;
  const failure = object === null ? syntax.parse(node, trees, node.role!) : null;
  if (object === null && failure === null) return null;
  // Such as `function () {}()` or `{ a: 1 }.a`, which no statement may start with.
  const value = new Node("embedded", object === null ? NO_PARTS : [object]);
  value.role = "expression";
  if (object === null && !fits(value, withoutSemicolon(trees), "expression", syntax))
    return failure;
  node.setParts([new Node("expression-statement", [value, new Node("semicolon", NO_PARTS)])]);
  return null;
}

function requireNameIfNeeded(node: Node, expansion: Expansion): void {
  const [only] = node.children();
  const takesPattern = ["declarator", "parameter", "parameter-property"].includes(
    ownerOf(node).kind,
  );
  if (takesPattern || !only.kind.endsWith("-pattern")) return;
  throw new CompileError(
    "bad-expansion",
    `${expansion.label} must expand to one identifier here, not to a pattern`,
    only.token,
    { within: expansion },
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

function placeCases(module: Module, node: Node, expansion: Expansion): void {
  const [first] = node.children();
  let outer = node;
  while (outer.kind === "embedded" && outer.parent!.parts[0] === outer) outer = outer.parent!;
  if (
    outer.kind === "cases" &&
    first !== undefined &&
    !["case", "call-statement", "attributed"].includes(first.kind)
  ) {
    throw new CompileError(
      "bad-expansion",
      `${expansion.label} stands first in a \`switch\`, so it must start with a clause`,
      firstToken(first),
      {
        label: "expected `case` or `default`",
        within: expansion,
      },
    );
  }
  module.findings.awaitedCases.get(node)?.();
}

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
