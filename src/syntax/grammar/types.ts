import type { Parser } from "../parser/parser.ts";
import { hasBreak, isWord, JOINT, type Token } from "../tokens/token.ts";
import {
  atAttribute,
  atAttributesBeforeBar,
  attributed,
  attributedBeforeBar,
} from "./attributes.ts";
import { callLength, tryCall, tryListCall } from "./calls.ts";
import { commaList, type GrammarRule, isValueCapture, memberName, types, word } from "./common.ts";
import { bindingName } from "./patterns.ts";
import { trySpread } from "./primaries.ts";

const KEYWORD_TYPES = new Set(
  "any bigint boolean false intrinsic never null number object string symbol this true undefined unknown void".split(
    " ",
  ),
);
const TYPE_OPERATORS = new Set(["keyof", "readonly", "unique"]);
const TYPE_PARAMETER_MODIFIERS = new Set(["const", "in", "out"]);

export function optionalAnnotation(p: Parser): void {
  if (p.at(":")) types(p, annotation);
}

function annotation(p: Parser): void {
  p.next();
  type(p);
}

export function optionalReturnType(p: Parser): void {
  if (p.at(":")) types(p, returnAnnotation);
}

function returnAnnotation(p: Parser): void {
  p.next();
  returnType(p);
}

/** A type, or a predicate such as `x is T` or `asserts x`. */
export function returnType(p: Parser): void {
  const start = p.start();
  const asserts =
    p.at("asserts") && isSubject(p.peek()) && !hasBreak(p.peek()) && p.peek().text !== "is";
  if (!asserts && !(isSubject(p.token) && p.peek().text === "is" && !hasBreak(p.peek()))) {
    return type(p);
  }
  if (asserts) p.next();
  if (p.at("this")) p.next();
  else p.name("reference");
  if (p.at("is")) {
    p.next();
    type(p);
  }
  p.finish("type-predicate", start);
}

function isSubject(token: Token): boolean {
  return token.kind === "ident" || token.text === "this";
}

/** After a conditional type's `extends`, another conditional type needs parentheses. */
export function type(p: Parser, allowsConditional = true): void {
  p.descend();
  const start = p.start();
  if (atFunctionType(p)) {
    functionType(p);
  } else {
    joined(p, "|", allowsConditional);
    if (allowsConditional && p.atOnLine("extends")) {
      p.next();
      type(p, false);
      p.expect("?");
      type(p);
      p.expect(":");
      type(p);
      p.finish("conditional-type", start);
    }
  }
  p.ascend();
}

function atFunctionType(p: Parser): boolean {
  if (p.at("(")) return p.peek().text === "=>" && startsParameters(p.token);
  return (
    p.at("<") ||
    (p.at("new") && callLength(p) === 0) ||
    (p.at("abstract") && p.peek().text === "new")
  );
}

/** Tells `(a) => b` from the return type in `(x): (A | B) => x`. */
function startsParameters({ inside }: Token): boolean {
  const first = inside.at(0);
  if (first.kind === "end" || first.kind === "opaque" || first.text === "...") return true;
  if (!isWord(first) && first.text !== "{" && first.text !== "[") return false;
  return ["", ":", ",", "?", "=", "!"].includes(inside.at(1).text);
}

function functionType(p: Parser): void {
  const start = p.start();
  p.eat("abstract");
  p.eat("new");
  optionalTypeParameters(p);
  p.expectGroup("(", "parameters");
  p.expect("=>");
  returnType(p);
  p.finish("function-type", start);
}

/** A union or an intersection, which may also start with its operator. */
function joined(p: Parser, operator: "|" | "&", allowsConditional: boolean): void {
  const start = p.start();
  let isJoined = false;
  for (let isFirst = true; ; isFirst = false) {
    if (operator === "|" && atAttributesBeforeBar(p)) {
      attributedBeforeBar(p, () => joined(p, "&", allowsConditional));
      isJoined = true;
      continue;
    }
    if (p.eat(operator)) isJoined = true;
    else if (!isFirst) break;
    if (operator === "&") typeOperator(p, allowsConditional);
    else if (!atAttribute(p)) joined(p, "&", allowsConditional);
    else {
      attributed(p, () => joined(p, "&", allowsConditional));
      isJoined = true;
    }
  }
  if (isJoined) p.finish(operator === "|" ? "union" : "intersection", start);
}

function typeOperator(p: Parser, allowsConditional: boolean): void {
  const start = p.start();
  if (p.at("infer") && !isQualifier(p)) {
    p.next();
    bindingName(p);
    if (p.at("extends")) p.attempt(() => inferConstraint(p, allowsConditional));
    p.finish("infer", start);
  } else if (TYPE_OPERATORS.has(p.token.text) && !isQualifier(p)) {
    p.next();
    p.descend();
    typeOperator(p, allowsConditional);
    p.ascend();
    p.finish("type-operator", start);
  } else {
    primaryType(p);
    while (p.atOnLine("[")) {
      p.group("type-index");
      p.finish("postfix-type", start);
    }
  }
}

/** In `infer T extends U ? X : Y` the `extends` is the conditional type's, where one may stand. */
function inferConstraint(p: Parser, allowsConditional: boolean): void {
  p.next();
  type(p, false);
  if (allowsConditional && p.at("?")) p.fail("the end of the constraint");
}

/** Whether the word here starts the name of a macro or a namespace's member. */
function isQualifier(p: Parser): boolean {
  return p.peek().text === "." || callLength(p) > 0;
}

function primaryType(p: Parser): void {
  const { token } = p;
  const start = p.start();
  if (isValueCapture(token) || callLength(p) > 0) {
    if (!tryCall(p, "type")) p.capture("type");
    if (p.at(".") || p.atOnLine("<")) {
      restOfName(p, word);
      p.finish("named-type", start);
    }
    return;
  }
  if (token.kind === "template") return p.group("template-type");
  if (token.kind === "group") {
    return p.group(
      token.text === "(" ? "parenthesized-type" : token.text === "[" ? "tuple" : "type-members",
    );
  }
  if (token.kind === "string" || token.kind === "number") {
    p.next();
  } else if (token.text === "-" && p.peek().kind === "number") {
    p.next();
    p.next();
  } else if (KEYWORD_TYPES.has(token.text) && p.peek().text !== ".") {
    p.next();
  } else {
    namedType(p);
  }
  p.finish("named-type", start);
}

function namedType(p: Parser): void {
  const isQuery = p.eat("typeof");
  if (p.at("import")) importType(p);
  else if (isQuery && tryCall(p, "expression")) return;
  else if (isQuery && isValueCapture(p.token)) p.capture("expression");
  else if (p.token.kind === "ident") p.name(isQuery ? "reference" : "type-reference");
  else if (!isQuery || !p.eat("this")) p.fail("a type");
  restOfName(p, isQuery ? memberName : word);
}

function restOfName(p: Parser, member: GrammarRule): void {
  while (p.eat(".")) member(p);
  if (p.inHeritage ? p.at("<") : p.atOnLine("<")) typeArguments(p);
}

function importType(p: Parser): void {
  const start = p.start();
  p.next();
  p.finish("literal", start);
  p.expectGroup("(", "arguments");
  p.finish("invocation", start);
}

export function typeArguments(p: Parser): void {
  angled(p, () => typeList(p, ">"));
}

/** The `<T>` before an expression. */
export function assertedType(p: Parser): void {
  angled(p, type);
}

export function typeList(p: Parser, closer: string): void {
  const item: GrammarRule = () => void (tryListCall(p, "type-list", closer) || type(p));
  do attributed(p, item);
  while (p.eat(",") && !p.at(closer) && !p.isAtEnd);
}

export function optionalTypeParameters(p: Parser): void {
  if (p.at("<")) types(p, typeParameters);
}

export function typeParameters(p: Parser): void {
  angled(p, () => typeParameterList(p, ">"));
}

export function typeParameterList(p: Parser, closer: string): void {
  do if (!tryListCall(p, "type-parameters", closer)) typeParameter(p);
  while (p.eat(",") && !p.at(closer) && !p.isAtEnd);
}

function angled(p: Parser, inside: GrammarRule): void {
  const start = p.start();
  p.uncut++;
  // The second piece of `<<` may open type parameters, but `<=` opens nothing.
  if ((p.peek().flags & JOINT) !== 0 && p.peek().text !== "<") p.fail("a type");
  // As in Rust, `<$($name),*>` may have no rounds. It then leaves nothing.
  const isEmpty = p.token.origin !== null && p.peek().text === ">";
  if (isEmpty) p.skip();
  else {
    p.next();
    inside(p);
  }
  p.uncut--;
  if (isEmpty) p.skip();
  else p.expect(">");
  p.finish("type-list", start);
}

function typeParameter(p: Parser): void {
  const start = p.start();
  while (
    TYPE_PARAMETER_MODIFIERS.has(p.token.text) &&
    isWord(p.peek()) &&
    !hasBreak(p.peek()) &&
    p.peek().text !== "extends"
  )
    p.next();
  bindingName(p);
  if (p.eat("extends")) type(p);
  if (p.eat("=")) type(p);
  p.finish("type-parameter", start);
}

export function tupleElements(p: Parser): void {
  commaList(p, "tuple", () => void (trySpread(p, tupleElement) || tupleElement(p)));
}

function tupleElement(p: Parser): void {
  const colon = p.peek().text === "?" ? 2 : 1;
  if (isWord(p.token) && p.peek(colon).text === ":") {
    for (let i = 0; i <= colon; i++) p.next();
    if (!trySpread(p, type)) type(p);
    return;
  }
  const start = p.start();
  type(p);
  if (p.eat("?")) p.finish("postfix-type", start);
}
