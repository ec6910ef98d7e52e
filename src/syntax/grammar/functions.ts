import type { Parser } from "../parser/parser.ts";
import { BLOCK, hasBreak, isTypeScript, isWord, SEALED } from "../tokens/token.ts";
import { callLength } from "./calls.ts";
import { decorators } from "./classes.ts";
import { commaList, eatTypeToken, isValueCapture, semicolon, types } from "./common.ts";
import { assignment } from "./expressions.ts";
import { bindingName, bindingTarget } from "./patterns.ts";
import { followsOnLine } from "./primaries.ts";
import { optionalAnnotation, optionalReturnType, optionalTypeParameters } from "./types.ts";

const PARAMETER_MODIFIERS = new Set(["public", "protected", "private", "readonly", "override"]);

export function atFunction(p: Parser): boolean {
  return p.at("function") || (p.at("async") && followsOnLine(p, "function"));
}

function functionKeywords(p: Parser): void {
  p.eat("async");
  p.next();
  p.eat("*");
}

export function functionExpression(p: Parser): void {
  const start = p.start();
  functionKeywords(p);
  if (!p.at("(") && !p.at("<")) bindingName(p);
  callable(p, true);
  p.finish("function", start);
}

export function functionDeclaration(p: Parser, needsName: boolean): void {
  const start = p.start();
  functionKeywords(p);
  if (needsName || (!p.at("(") && !p.at("<"))) bindingName(p);
  const hasBody = callable(p, false);
  if (!hasBody) semicolon(p);
  p.finish("function-declaration", start);
  if (!hasBody) p.finish("types", start);
}

/** Type parameters, parameters, return type and body. Returns whether there was a body. */
export function callable(p: Parser, needsBody: boolean): boolean {
  const start = p.start();
  signature(p);
  const hasBody = needsBody || p.at("{");
  if (hasBody) p.expectGroup("{", "function-body");
  p.finish("callable", start);
  return hasBody;
}

export function signature(p: Parser): void {
  optionalTypeParameters(p);
  p.expectGroup("(", "parameters");
  optionalReturnType(p);
}

export function parameterList(p: Parser): void {
  commaList(p, "parameters", parameter);
}

export function parameter(p: Parser): void {
  if (p.at("this") && [":", ",", ""].includes(p.peek().text)) return types(p, thisParameter);
  const start = p.start();
  decorators(p);
  let isProperty = false;
  while (PARAMETER_MODIFIERS.has(p.token.text) && isWord(p.peek()) && !hasBreak(p.peek())) {
    isProperty = eatTypeToken(p, p.token.text);
  }
  const isRest = p.eat("...");
  bindingTarget(p);
  eatTypeToken(p, "?");
  optionalAnnotation(p);
  if (!isRest && p.eat("=")) assignment(p);
  p.finish(isProperty ? "parameter-property" : "parameter", start);
}

function thisParameter(p: Parser): void {
  p.next();
  optionalAnnotation(p);
}

export function tryArrowFunction(p: Parser): boolean {
  const isAsync = p.at("async") && !hasBreak(p.peek()) && p.peek().text !== "=>";
  const head = isAsync ? p.peek() : p.token;
  const isGeneric = head.text === "<";
  if (!isGeneric && head.kind !== "ident" && head.text !== "(" && !isValueCapture(head))
    return false;
  let after = p.peek(isAsync ? 2 : 1);
  if (after.text === "!") after = p.peek(Number(isAsync) + (callLength(p, Number(isAsync)) || 1));
  const start = p.start();
  if (after.text === "=>" && !isGeneric) {
    arrowHead(p);
    arrowBody(p);
  } else if (!isGeneric && (head.text !== "(" || after.text !== ":" || !isTypeScript(after))) {
    return false;
  } else if (p.awaitsColon && !isGeneric) {
    if (!p.attempt(arrowBeforeColon)) return false;
  } else {
    if (!p.attempt(arrowHead)) return false;
    arrowBody(p);
  }
  p.finish("arrow", start);
  return true;
}

function arrowHead(p: Parser): void {
  if (p.peek().text !== "=>") p.eat("async");
  if (p.at("(") || p.at("<")) {
    signature(p);
  } else {
    const start = p.start();
    bindingName(p);
    p.finish("parameter", start);
  }
  p.expect("=>");
}

function arrowBody(p: Parser): void {
  // A block that was captured as an `expr` is a value, not a body.
  const isValue = (p.token.flags & (BLOCK | SEALED)) === (BLOCK | SEALED);
  if (p.at("{") && !isValue) p.group("function-body");
  else assignment(p);
}

/** `a ? (b) : c => d` holds an arrow function with a return type only if another `:` follows. */
function arrowBeforeColon(p: Parser): void {
  arrowHead(p);
  arrowBody(p);
  if (!p.at(":")) p.fail("`:`");
}
