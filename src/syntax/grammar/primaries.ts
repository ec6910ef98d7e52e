// Operands: names, literals, and what is inside array, object and template literals.

import { NO_PARTS, Node } from "../tree/node.ts";
import type { Parser } from "../parser/parser.ts";
import { BLOCK, hasBreak, type Token } from "../tokens/token.ts";
import { callLength, takeCall } from "./calls.ts";
import { classExpression } from "./classes.ts";
import {
  commaList,
  isValueCapture,
  key,
  methodPrefix,
  privateName,
  type GrammarRule,
} from "./common.ts";
import { assignment, simpleTarget } from "./expressions.ts";
import { atFunction, callable, functionExpression } from "./functions.ts";
import { moduleSpecifier } from "./modules.ts";

const META_PROPERTIES = new Set(["new.target", "import.meta", "import.defer", "import.source"]);

export function primary(p: Parser): void {
  const { token } = p;
  switch (token.kind) {
    case "ident":
    case "keyword":
      return wordOperand(p);
    case "number":
    case "string":
    case "regex":
      return p.name("literal");
    case "template":
      return p.group("template");
    case "jsx":
      return p.group("jsx-element");
    case "group":
      if (token.text === "(") return p.group("parenthesized");
      if (token.text === "[") return p.group("array");
      return (token.flags & BLOCK) === 0 ? p.group("object") : capturedBlock(p);
    default:
      if (isValueCapture(token)) return p.capture("expression");
      if (token.text === "@") return classExpression(p);
      if (token.text === "#" && p.peek(2).text === "in") return privateBrand(p);
      return p.fail("an expression");
  }
}

function wordOperand(p: Parser): void {
  const { kind, text } = p.token;
  const length = callLength(p);
  // In `class A extends B! {}` the braces are the class's own.
  const takesClassBody =
    p.inHeritage && length > 0 && p.peek(length - 1).text === "{" && p.peek(length).text !== "{";
  if (length > 0 && !takesClassBody) return takeCall(p, length, "expression");
  if (atFunction(p)) return functionExpression(p);
  if (kind === "ident") return p.name("reference");
  switch (text) {
    case "this":
    case "super":
    case "null":
    case "true":
    case "false":
      return literal(p, 1);
    case "class":
      return classExpression(p);
    case "new":
    case "import":
      if (p.peek().text === "." && META_PROPERTIES.has(`${text}.${p.peek(2).text}`))
        return literal(p, 3);
      if (p.peek().text === "(") return literal(p, 1);
  }
  p.fail("an expression");
}

function literal(p: Parser, length: number): void {
  const start = p.start();
  for (let i = 0; i < length; i++) p.next();
  p.finish("literal", start);
}

function privateBrand(p: Parser): void {
  const start = p.start();
  p.next();
  privateName(p, "private-reference");
  p.finish("private-brand", start);
}

function capturedBlock(p: Parser): void {
  const start = p.start();
  p.group("block");
  p.finish("value-block", start);
}

/** Takes `[…]` or `{…}` as a destructuring target if `follower` comes after it. */
export function tryDestructuringTarget(p: Parser, follower: string): boolean {
  if (!mayDestructure(p.token) || p.peek().text !== follower) return false;
  destructuringTarget(p);
  return true;
}

function mayDestructure(token: Token): boolean {
  return token.text === "[" || token.text === "{" || isValueCapture(token);
}

function destructuringTarget(p: Parser): void {
  if (p.token.kind === "opaque") p.capture("target");
  else p.group(p.at("[") ? "array-target" : "object-target");
}

/** What may stand to the left of `=`, or in a destructuring assignment. */
export function target(p: Parser): void {
  const after = p.peek();
  if (
    mayDestructure(p.token) &&
    (after.kind === "end" || after.text === "," || after.text === "=")
  ) {
    return destructuringTarget(p);
  }
  simpleTarget(p);
}

/** Reads with `rule`, and `= default` if that follows. */
export function withDefault(p: Parser, rule: GrammarRule): void {
  const start = p.start();
  rule(p);
  if (!p.eat("=")) return;
  assignment(p);
  p.finish("default", start);
}

/** Takes `...` and what `rule` reads, if that comes next. */
export function trySpread(p: Parser, rule: GrammarRule): boolean {
  if (!p.at("...")) return false;
  const start = p.start();
  p.next();
  rule(p);
  p.finish("spread", start);
  return true;
}

export function argument(p: Parser): void {
  if (!trySpread(p, assignment)) assignment(p);
}

export function argumentList(p: Parser, node: Node): void {
  const callee = node.parent?.parts[0];
  const name = callee instanceof Node ? callee.textAt(0) || callee.token.text : "";
  if ((name === "import" || name === "require") && isWholeString(p)) {
    moduleSpecifier(p);
    if (!p.isAtEnd) p.expect(",");
  }
  commaList(p, "arguments", argument);
}

function isWholeString(p: Parser): boolean {
  const isString = p.token.kind === "string" || p.token.kind === "template";
  return isString && (p.peek().kind === "end" || p.peek().text === ",");
}

export function arrayElements(p: Parser): void {
  commaList(p, "array", argument, true);
}

export function arrayTargets(p: Parser): void {
  commaList(p, null, () => void (trySpread(p, target) || withDefault(p, target)), true);
}

export function objectProperties(p: Parser): void {
  commaList(p, "object", property);
}

export function objectTargets(p: Parser): void {
  commaList(p, null, () => destructuredProperty(p, "reference", target));
}

function property(p: Parser): void {
  if (trySpread(p, assignment)) return;
  if (p.at(":member")) return p.capture("object");
  const after = p.peek();
  if (p.token.kind === "ident" && (after.kind === "end" || after.text === ","))
    return shorthand(p, "reference");
  const start = p.start();
  const isMethod = methodPrefix(p);
  if (p.at("#")) p.fail("a property");
  key(p);
  if (isMethod || p.at("(") || p.at("<")) {
    callable(p, true);
  } else {
    p.expect(":");
    assignment(p);
  }
  p.finish("property", start);
}

/** A property of an object pattern, or of an object that is assigned to. */
export function destructuredProperty(
  p: Parser,
  kind: "binding" | "reference",
  value: GrammarRule,
): void {
  if (trySpread(p, value)) return;
  const length = callLength(p);
  if (length > 0 && kind === "binding" && p.peek(length).text === "=") {
    return withDefault(p, () => takeCall(p, length, "object-pattern"));
  }
  if (p.token.kind === "ident" && p.peek().text !== ":" && length === 0) {
    return withDefault(p, () => shorthand(p, kind));
  }
  const start = p.start();
  key(p);
  p.expect(":");
  withDefault(p, value);
  p.finish("property", start);
}

function shorthand(p: Parser, kind: "binding" | "reference"): void {
  p.parts.push(new Node("shorthand", [new Node(kind, NO_PARTS, p.token)]));
  p.skip();
}

export function templateParts(p: Parser, role: "substitution" | "type-substitution"): void {
  while (!p.isAtEnd) {
    if (p.token.kind === "text") p.next();
    else p.group(role);
  }
}

export function followsOnLine(p: Parser, text: string): boolean {
  const next = p.peek();
  return next.text === text && !hasBreak(next);
}
