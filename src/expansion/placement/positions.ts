// Reads an expansion as what its call stands for, and puts it in the call's place.

import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { endOf, type ParserDriver } from "../../syntax/parser/driver.ts";
import type { Failure } from "../../syntax/parser/parser.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { oneToken } from "../../syntax/tokens/token-maker.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { rewrite, standIn } from "../../syntax/tree/edit.ts";
import { kinds, type Position } from "../../syntax/tree/kinds.ts";
import { firstToken, NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { isAssigned, isPattern, ownerOf } from "../../syntax/tree/queries.ts";
import { isCommaList } from "../../syntax/tree/traits.ts";
import { readAsObject } from "./braces.ts";
import { misfit, notAssignable } from "./misfits.ts";

const TAKES_PATTERN = kinds("declarator", "parameter", "parameter-property");
const MAY_START_CLAUSE = kinds("case", "call-statement", "attributed");

/** Returns the node that now holds the expansion. */
export function place(run: Run, call: Node, trees: TokenStream, expansion: Expansion): Node {
  const { parser, findings } = run;
  const position = call.role as Position;
  const node = call.container.kind === "call-statement" ? call.container : call;
  rewrite(node, "embedded", NO_PARTS);
  // The input can then be freed.
  if (expansion.parent !== null) node.last = endOf(node.last);
  node.role = position === "expression" && isAssigned(node) ? "target" : position;
  node.expansion = expansion;
  const failure = readInto(node, trees, expansion, parser);
  if (failure !== null && node.role === "target")
    throw notAssignable(trees.length > 0 ? trees.at(0) : expansion.call, expansion);
  if (failure !== null) throw misfit(expansion, failure, trees, position);
  if (node.parts[0]?.kind === "object-target" && node.container.kind === "assignment") {
    // `{ a } = b` may need parentheses, so the assignment is printed anew too.
    const assignment = node.container;
    standIn(assignment.container, assignment, "embedded", "expression").setParts([assignment]);
  }
  if (position === "binding-target") requireNameIfNeeded(node, expansion);
  if (position === "object-pattern" && node.container.kind === "default" && trees.length !== 1)
    throw misfit(expansion, { token: trees.at(1), index: 1, expected: "one name" }, trees, "key");
  if (node.role === "jsx-child" || isCommaList(node.role)) findings.lists.push(node);
  if (position === "cases") placeCases(run, node, expansion);
  return node;
}

function readInto(
  node: Node,
  trees: TokenStream,
  expansion: Expansion,
  parser: ParserDriver,
): Failure | null {
  const position = node.role!;
  switch (position) {
    case "expression":
      return readValue(
        node,
        trees.length === 0 ? oneToken(expansion, (make) => make.word("undefined")) : trees,
        parser,
      );
    case "statements":
    case "cases":
      return readStatements(node, trees, parser);
    case "arguments":
    case "array":
    case "jsx-child":
      return !isBraces(trees) && fits(node, trees, position, parser)
        ? null
        : readValue(node, trees, parser);
    default:
      return parser.parse(node, trees, position);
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
function fits(node: Node, trees: TokenStream, position: Position, parser: ParserDriver): boolean {
  return (
    parser.parse(node, trees, position) === null &&
    (trees.at(0).text !== "{" || parser.holds(node.parts, 0))
  );
}

function readValue(node: Node, trees: TokenStream, parser: ParserDriver): Failure | null {
  node.role = "expression";
  const object = isBraces(trees) ? readAsObject(trees.at(0), parser) : null;
  if (object !== null) node.setParts([object]);
  if (
    object !== null ||
    (!isBraces(trees) && fits(node, withoutSemicolon(trees), "expression", parser))
  )
    return null;
  const block = new Node("value-block", NO_PARTS);
  node.setParts([block]);
  const failure = parser.parse(block, trees, "statements");
  const asExpression = failure && parser.parse(new Node("embedded", NO_PARTS), trees, "expression");
  return asExpression !== null && asExpression.index >= failure!.index ? asExpression : failure;
}

function readStatements(node: Node, trees: TokenStream, parser: ParserDriver): Failure | null {
  const mayBeObject = trees.at(0).text === "{" && trees.at(0).inside.length > 0;
  const object = mayBeObject && isBraces(trees) ? readAsObject(trees.at(0), parser) : null;
  const failure = object === null ? parser.parse(node, trees, node.role!) : null;
  if (object === null && failure === null) return null;
  // Such as `function () {}()` or `{ a: 1 }.a`, which no statement may start with.
  const value = new Node("embedded", object === null ? NO_PARTS : [object]);
  value.role = "expression";
  if (object === null && !fits(value, withoutSemicolon(trees), "expression", parser))
    return failure;
  node.setParts([new Node("expression-statement", [value, new Node("semicolon", NO_PARTS)])]);
  return null;
}

function requireNameIfNeeded(node: Node, expansion: Expansion): void {
  const [only] = node.children();
  const takesPattern = TAKES_PATTERN.has(ownerOf(node).kind);
  if (takesPattern || !isPattern(only)) return;
  throw new CompileError(
    "bad-expansion",
    `${expansion.label} must expand to one identifier here, not to a pattern`,
    only.token,
    { within: expansion },
  );
}

function placeCases(run: Run, node: Node, expansion: Expansion): void {
  const [first] = node.children();
  let outer = node;
  while (outer.kind === "embedded" && outer.container.parts[0] === outer) outer = outer.container;
  if (outer.kind === "cases" && first !== undefined && !MAY_START_CLAUSE.has(first.kind)) {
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
  run.findings.awaitedCases.get(node)?.();
}
