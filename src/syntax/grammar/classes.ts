import type { Parser } from "../parser/parser.ts";
import { attributed } from "./attributes.ts";
import { tryMembersCall } from "./calls.ts";
import {
  atModifier,
  eatTypeToken,
  key,
  methodPrefix,
  semicolon,
  terminatedCapture,
  types,
} from "./common.ts";
import { assignment, leftHandSide } from "./expressions.ts";
import { callable } from "./functions.ts";
import { bindingName } from "./patterns.ts";
import { atIndexSignature, indexSignature } from "./type-members.ts";
import { optionalAnnotation, optionalTypeParameters, typeArguments, typeList } from "./types.ts";

const TYPE_MODIFIERS = new Set([
  "public",
  "protected",
  "private",
  "readonly",
  "override",
  "abstract",
  "declare",
]);

export function decorators(p: Parser): void {
  while (p.at("@")) {
    const start = p.start();
    p.next();
    p.descend();
    leftHandSide(p, "decorator");
    p.ascend();
    p.finish("decorator", start);
  }
}

export function classExpression(p: Parser): void {
  const start = p.start();
  decorators(p);
  classRest(p, false);
  p.finish("class", start);
}

export function classDeclaration(p: Parser, start: number, needsName: boolean): void {
  eatTypeToken(p, "abstract");
  classRest(p, needsName);
  p.finish("class-declaration", start);
}

function classRest(p: Parser, needsName: boolean): void {
  p.expect("class");
  if (needsName || !["{", "<", "extends", "implements"].includes(p.token.text)) bindingName(p);
  const start = p.start();
  optionalTypeParameters(p);
  if (p.at("extends")) heritage(p);
  if (p.at("implements")) types(p, heritageTypes);
  p.expectGroup("{", "class-body");
  p.finish("generic-scope", start);
}

function heritage(p: Parser): void {
  const start = p.start();
  const { inHeritage } = p;
  p.next();
  p.inHeritage = true;
  p.descend();
  leftHandSide(p);
  p.ascend();
  p.inHeritage = inHeritage;
  if (p.at("<")) types(p, typeArguments);
  p.finish("heritage", start);
}

/** `implements A, B`, or an interface's `extends A, B`. */
export function heritageTypes(p: Parser): void {
  const start = p.start();
  const { inHeritage } = p;
  p.next();
  p.inHeritage = true;
  typeList(p, "{");
  p.inHeritage = inHeritage;
  p.finish("type-list", start);
}

export function classMembers(p: Parser): void {
  while (!p.isAtEnd) {
    if (!p.eat(";")) attributed(p, classMember);
  }
}

export function classMember(p: Parser): void {
  if (p.at(":member")) return terminatedCapture(p, "class-body");
  if (tryMembersCall(p, "class-body")) return;
  const start = p.start();
  if (p.at("static") && p.peek().text === "{") {
    p.next();
    p.group("function-body");
    p.finish("static-block", start);
    return;
  }
  decorators(p);
  const isDeclared = modifiers(p);
  const isCode = memberAfterModifiers(p);
  p.finish("class-member", start);
  if (isDeclared || !isCode) p.finish("types", start);
}

/** Returns whether they say that the member exists only as a type. */
function modifiers(p: Parser): boolean {
  let isDeclared = false;
  let isStatic = false;
  for (;;) {
    const { text } = p.token;
    if (TYPE_MODIFIERS.has(text) && atModifier(p, false)) {
      eatTypeToken(p, text);
      isDeclared ||= text === "abstract" || text === "declare";
    } else if (text === "static" && !isStatic && atModifier(p, true)) {
      isStatic = p.eat(text);
    } else if (text === "accessor" && atModifier(p, false)) {
      p.next();
    } else {
      return isDeclared;
    }
  }
}

/** Returns false for an overload or an index signature, which leave no code. */
function memberAfterModifiers(p: Parser): boolean {
  if (p.at(":member")) {
    terminatedCapture(p, "class-body");
    return true;
  }
  if (atIndexSignature(p)) {
    indexSignature(p);
    semicolon(p);
    return false;
  }
  const isMethod = methodPrefix(p);
  key(p);
  if (!eatTypeToken(p, "?") && p.atOnLine("!")) eatTypeToken(p, "!");
  if (isMethod || p.at("(") || p.at("<")) {
    if (callable(p, false)) return true;
    semicolon(p);
    return false;
  }
  optionalAnnotation(p);
  if (p.eat("=")) assignment(p);
  semicolon(p);
  return true;
}
