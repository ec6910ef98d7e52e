// Expressions, from the comma down to calls and member access.

import type { Parser } from "../parser/parser.ts";
import { isInteger } from "../tokens/literals.ts";
import { hasBreak, isTypeScript, isWord, JOINT, type Token, touches } from "../tokens/token.ts";
import type { NodeKind } from "../tree/kinds.ts";
import type { Node } from "../tree/node.ts";
import { traitsOf } from "../tree/traits.ts";
import { callLength } from "./calls.ts";
import { eatTypeToken, isValueCapture, memberName, types } from "./common.ts";
import { tryArrowFunction } from "./functions.ts";
import { ASSIGNMENT_OPERATORS, BINARY_PRECEDENCE, Precedence } from "./operators.ts";
import { primary, tryDestructuringTarget } from "./primaries.ts";
import { assertedType, type, typeArguments } from "./types.ts";

const OPERAND_PUNCTUATION = new Set(["+", "-", "!", "~", "++", "--", "<", "#", "@"]);

export function expression(p: Parser): void {
  const start = p.start();
  assignment(p);
  if (!p.at(",")) return;
  while (p.eat(",")) assignment(p);
  p.finish("sequence", start);
}

/** An expression without a top-level comma. */
export function assignment(p: Parser): void {
  p.descend();
  const start = p.start();
  if (p.at("yield") && p.peek().text !== "=>" && p.peek().text !== "=" && p.peek().text !== ".") {
    yieldExpression(p);
  } else if (!tryArrowFunction(p)) {
    if (!tryDestructuringTarget(p, "=")) conditional(p);
    if (p.token.kind === "punct" && ASSIGNMENT_OPERATORS.has(operatorAt(p))) {
      requireAssignable(p);
      takeOperator(p);
      assignment(p);
      p.finish("assignment", start);
    }
  }
  p.ascend();
}

export function isAssignable(node: Node): boolean {
  return traitsOf(node.kind).assignable;
}

function requireAssignable(p: Parser): void {
  if (p.failure === null && !isAssignable(p.lastNode!))
    p.fail("something that can be assigned to before this");
}

/** A variable or property, which may have a type assertion. */
export function simpleTarget(p: Parser): void {
  binary(p, Precedence.relational - 1);
  const kind = p.lastNode?.kind;
  if (kind !== "cast" && kind !== "type-assertion") requireAssignable(p);
}

function startsExpression(token: Token): boolean {
  switch (token.kind) {
    case "punct":
      return OPERAND_PUNCTUATION.has(token.text);
    case "keyword":
      return token.text !== "in" && token.text !== "instanceof";
    default:
      return token.kind !== "end";
  }
}

/** The operator here, with the pieces that `>>=` and its kin are read in put together. */
function operatorAt(p: Parser): string {
  let { text } = p.token;
  if (text !== ">" && text !== "<") return text;
  for (let ahead = 1; (p.peek(ahead).flags & JOINT) !== 0; ahead++) text += p.peek(ahead).text;
  return text;
}

function takeOperator(p: Parser): void {
  do p.next();
  while ((p.token.flags & JOINT) !== 0);
}

function yieldExpression(p: Parser): void {
  const start = p.start();
  p.next();
  if (!hasBreak(p.token) && (p.eat("*") || startsExpression(p.token))) assignment(p);
  p.finish("yield", start);
}

function conditional(p: Parser): void {
  const start = p.start();
  binary(p, Precedence.conditional);
  if (!p.eat("?")) return;
  const { forbidsIn, awaitsColon } = p;
  p.forbidsIn = false;
  p.awaitsColon = true;
  assignment(p);
  p.forbidsIn = forbidsIn;
  p.awaitsColon = awaitsColon;
  p.expect(":");
  assignment(p);
  p.finish("conditional", start);
}

/** Reads operands joined by operators that bind more tightly than `weakest`. */
function binary(p: Parser, weakest: number): void {
  const start = p.start();
  unary(p);
  while (!p.isAtEnd) {
    const operator = operatorAt(p);
    const precedence = BINARY_PRECEDENCE.get(operator);
    if (precedence === undefined || precedence <= weakest) return;
    if (operator === "in" && p.forbidsIn) return;
    if (operator === "as" || operator === "satisfies") {
      if (hasBreak(p.token)) return;
      types(p, castSuffix);
      p.finish("cast", start);
      continue;
    }
    if (operator === "**" && p.lastNode!.kind === "unary")
      p.fail("parentheses around the unary expression before this");
    if (mixesWithNullish(operator, p.lastNode))
      p.fail("parentheses, since `??` does not mix with `||` or `&&`");
    takeOperator(p);
    p.descend();
    binary(p, rightOperandOf(operator, precedence));
    p.ascend();
    p.finish("binary", start);
  }
}

/** The precedence that the right operand must exceed. That of `??` ends before `||` and `&&`. */
function rightOperandOf(operator: string, precedence: number): number {
  if (operator === "??") return BINARY_PRECEDENCE.get("&&")!;
  return operator === "**" ? precedence - 1 : precedence;
}

function mixesWithNullish(operator: string, left: Node | null): boolean {
  if (left?.kind !== "binary") return false;
  if (operator === "??") return left.has("||") || left.has("&&");
  return (operator === "||" || operator === "&&") && left.has("??");
}

function castSuffix(p: Parser): void {
  p.next();
  if (!p.eat("const")) type(p);
}

function unary(p: Parser): void {
  const start = p.start();
  const kind = prefix(p);
  if (kind !== null) {
    p.descend();
    unary(p);
    p.ascend();
    p.finish(kind, start);
    return;
  }
  leftHandSide(p);
  if (p.atOnLine("++") || p.atOnLine("--")) {
    requireAssignable(p);
    p.next();
    p.finish("postfix", start);
  }
}

function prefix(p: Parser): NodeKind | null {
  const { kind, text } = p.token;
  if (
    kind === "ident" ? text !== "await" || !startsExpression(p.peek()) : !isPrefixOperator(text)
  ) {
    if (text !== "<") return null;
    types(p, p.peek().text === "const" ? constAssertion : assertedType);
    return "type-assertion";
  }
  p.next();
  return "unary";
}

function constAssertion(p: Parser): void {
  const start = p.start();
  p.next();
  p.next();
  p.finish("named-type", start + 1);
  p.expect(">");
  p.finish("type-list", start);
}

function isPrefixOperator(text: string): boolean {
  switch (text) {
    case "!":
    case "-":
    case "+":
    case "~":
    case "++":
    case "--":
    case "typeof":
    case "void":
    case "delete":
      return true;
    default:
      return false;
  }
}

/** Where an operand stands, which decides what may follow it. */
type OperandPlace = "anywhere" | "after-new" | "decorator";

/** A primary expression, and the calls and member accesses after it. */
export function leftHandSide(p: Parser, place: OperandPlace = "anywhere"): void {
  const start = p.start();
  if (p.at("new") && p.peek().text !== "." && callLength(p) === 0) newExpression(p);
  else primary(p);
  for (let kind = suffix(p, place); kind !== null; kind = suffix(p, place)) p.finish(kind, start);
}

function newExpression(p: Parser): void {
  const start = p.start();
  p.next();
  p.descend();
  leftHandSide(p, "after-new");
  p.ascend();
  if (p.at("<")) p.attempt(expressionTypeArguments);
  if (p.at("(")) p.group("arguments");
  else if (p.at("?.")) p.fail("the arguments of `new`");
  p.finish("new", start);
}

function suffix(p: Parser, place: OperandPlace): NodeKind | null {
  const { token } = p;
  switch (token.text) {
    case ".":
      p.next();
      memberName(p);
      return "member";
    case "(":
      if (place === "after-new") return null;
      p.group("arguments");
      return "invocation";
    case "[":
      if (place === "decorator") return null;
      p.group("index");
      return "member";
    case "?.":
      return place === "after-new" ? null : optionalSuffix(p);
    case "!":
      return !hasBreak(token) && eatTypeToken(p, "!") ? "non-null" : null;
    case "`":
      p.group("template");
      return "tagged-template";
    case "<":
      return place === "after-new" ? null : genericSuffix(p);
    case "..":
      return integerMember(p);
    default:
      return isCapturedTemplate(token) ? (p.capture("expression"), "tagged-template") : null;
  }
}

function isCapturedTemplate(token: Token): boolean {
  if (!isValueCapture(token) || hasBreak(token)) return false;
  return token.inside.length === 1 && token.inside.at(0).kind === "template";
}

function optionalSuffix(p: Parser): NodeKind {
  p.next();
  if (p.at("[")) {
    p.group("index");
  } else if (p.at("(") || p.at("<")) {
    if (p.at("<")) types(p, typeArguments);
    p.expectGroup("(", "arguments");
    return "invocation";
  } else {
    memberName(p);
  }
  return "member";
}

function genericSuffix(p: Parser): NodeKind | null {
  if (!isTypeScript(p.token) || !p.attempt(expressionTypeArguments)) return null;
  if (p.at("(")) p.group("arguments");
  else if (p.at("`")) p.group("template");
  else return "instantiation";
  return p.lastNode!.kind === "arguments" ? "invocation" : "tagged-template";
}

/** `a < b > c` is two comparisons, so what follows the `>` decides, by TypeScript's rule. */
function expressionTypeArguments(p: Parser): void {
  types(p, typeArguments);
  const next = p.token;
  if (next.text === "(" || next.text === "`") return;
  const isAmbiguous = (next.flags & JOINT) !== 0 || ["+", "-", "<", ">"].includes(next.text);
  const isOperator = BINARY_PRECEDENCE.has(next.text);
  const isClassBody = next.text === "{" && p.inHeritage;
  if (isAmbiguous || !(hasBreak(next) || isOperator || isClassBody || !startsExpression(next))) {
    p.fail("arguments");
  }
}

/** `1..toFixed()` is read with Rust's `..`, and is still JavaScript's `1.` and `.toFixed`. */
function integerMember(p: Parser): NodeKind | null {
  const operand = p.lastNode!;
  const isNumber = operand.kind === "literal" && isInteger(operand.token);
  if (!isNumber || !touches(p.token) || !isWord(p.peek())) return null;
  p.next();
  p.next();
  return "member";
}
