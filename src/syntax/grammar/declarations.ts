import type { Parser } from "../parser/parser.ts";
import { hasBreak, isWord, type Token } from "../tokens/token.ts";
import { isNode } from "../tree/node.ts";
import { atDefinition, callLength, definition } from "./calls.ts";
import { classDeclaration, decorators, heritageTypes } from "./classes.ts";
import {
  commaList,
  eatTypeToken,
  type GrammarRule,
  isValueCapture,
  key,
  semicolon,
  terminatedCapture,
  types,
  word,
} from "./common.ts";
import { assignment } from "./expressions.ts";
import { atFunction, functionDeclaration } from "./functions.ts";
import { exportDeclaration, importDeclaration } from "./modules.ts";
import { bindingName, bindingTarget } from "./patterns.ts";
import { followsOnLine } from "./primaries.ts";
import { optionalAnnotation, optionalTypeParameters, type } from "./types.ts";

/** Reads a declaration, import or export, if one starts here. After `export default` it needs no name. */
export function tryDeclaration(p: Parser, needsName = true): boolean {
  const start = p.start();
  switch (p.token.text) {
    case "const":
      if (p.peek().text === "enum") return enumDeclaration(p);
      return variableStatement(p);
    case "let":
    case "var":
    case "using":
    case "await":
      return atVariables(p) && variableStatement(p);
    case "async":
    case "function":
      if (!atFunction(p)) return false;
      functionDeclaration(p, needsName);
      return true;
    case "abstract":
    case "class":
      if (p.at("abstract") && !followsOnLine(p, "class")) return false;
      classDeclaration(p, start, needsName);
      return true;
    case "@":
      decorated(p, needsName);
      return true;
    case "enum":
      return enumDeclaration(p);
    case "interface":
      return (nameFollows(p) || !needsName) && typeDeclaration(p, interfaceBody);
    case "type":
      return nameFollows(p) && typeDeclaration(p, aliasBody);
    case "namespace":
    case "module":
      return (nameFollows(p) || p.peek().kind === "string") && !hasBreak(p.peek()) && namespace(p);
    case "global":
      return (followsOnLine(p, "{") || isDeclared(p)) && namespace(p);
    case "declare":
      return isWord(p.peek()) && !hasBreak(p.peek()) && !isInfixWord(p.peek()) && ambient(p);
    case "import":
      if (p.peek().text === "(" || p.peek().text === ".") return false;
      importDeclaration(p);
      return true;
    case "export":
      exportDeclaration(p);
      return true;
    case "macro_rules":
      if (!atDefinition(p)) return false;
      definition(p);
      return true;
    default:
      return false;
  }
}

/** A declaration after `export`, `declare` or decorators, where it may also be a capture. */
export function declaration(p: Parser): void {
  p.descend();
  if (p.at(":item") || p.at(":stmt")) terminatedCapture(p, "statements");
  else if (callLength(p) > 0)
    p.fail("a declaration (a call's template must write the word before it)");
  else if (!tryDeclaration(p)) p.fail("a declaration");
  p.ascend();
}

function isInfixWord({ text }: Token): boolean {
  return text === "in" || text === "instanceof" || text === "as" || text === "satisfies";
}

function nameFollows(p: Parser, ahead = 1): boolean {
  const next = p.peek(ahead);
  if (hasBreak(next) || (next.kind !== "ident" && !isValueCapture(next))) return false;
  return !isInfixWord(next) || ["=", "<", "{"].includes(p.peek(ahead + 1).text);
}

export function atVariables(p: Parser): boolean {
  const next = p.peek();
  switch (p.token.text) {
    case "const":
    case "var":
      return true;
    case "let":
      return (
        next.kind === "ident" || next.text === "[" || next.text === "{" || isValueCapture(next)
      );
    case "using":
      return nameFollows(p);
    case "await":
      return followsOnLine(p, "using") && nameFollows(p, 2);
    default:
      return false;
  }
}

export function variables(p: Parser): void {
  const start = p.start();
  p.eat("await");
  p.next();
  do declarator(p);
  while (p.eat(","));
  p.finish("variables", start);
}

function declarator(p: Parser): void {
  const start = p.start();
  bindingTarget(p);
  if (p.atOnLine("!")) eatTypeToken(p, "!");
  optionalAnnotation(p);
  if (p.eat("=")) assignment(p);
  p.finish("declarator", start);
}

function variableStatement(p: Parser): true {
  const start = p.start();
  variables(p);
  semicolon(p);
  p.finish("variable-statement", start);
  return true;
}

function decorated(p: Parser, needsName: boolean): void {
  const start = p.start();
  decorators(p);
  if (p.at("class") || p.at("abstract")) return classDeclaration(p, start, needsName);
  if (p.at("export") || mayHoldClass(p.token)) declaration(p);
  else p.fail("`class`");
  p.finish("decorated", start);
}

function mayHoldClass(capture: Token): boolean {
  return (
    capture.kind === "opaque" &&
    capture.inside.toArray().some((token) => token.text === "class" || mayHoldClass(token))
  );
}

function enumDeclaration(p: Parser): true {
  const start = p.start();
  p.eat("const");
  p.next();
  bindingName(p);
  p.expectGroup("{", "enum-body");
  p.finish("enum", start);
  return true;
}

export function enumMembers(p: Parser): void {
  commaList(p, "enum-body", () => {
    const start = p.start();
    if (p.token.kind === "ident" && callLength(p) === 0) p.name("binding");
    else if (p.at("#")) p.fail("a name");
    else key(p);
    if (p.eat("=")) assignment(p);
    p.finish("enum-member", start);
  });
}

function typeDeclaration(p: Parser, body: GrammarRule): true {
  const start = p.start();
  p.next();
  bindingName(p);
  const generic = p.start();
  optionalTypeParameters(p);
  body(p);
  p.finish("generic-scope", generic);
  p.finish("type-declaration", start);
  p.finish("types", start);
  return true;
}

function interfaceBody(p: Parser): void {
  if (p.at("extends")) heritageTypes(p);
  p.expectGroup("{", "type-members");
}

function aliasBody(p: Parser): void {
  p.expect("=");
  type(p);
  semicolon(p);
}

function isDeclared({ parts }: Parser): boolean {
  const last = parts.at(-1);
  return !isNode(last) && last?.text === "declare";
}

function namespace(p: Parser): true {
  const start = p.start();
  const isGlobal = p.at("global");
  p.next();
  const isModule = p.token.kind === "string";
  if (isModule) p.next();
  else if (!isGlobal) bindingName(p);
  while (p.eat(".")) word(p);
  if (isModule && !p.at("{")) semicolon(p);
  else p.expectGroup("{", "namespace-body");
  p.finish("namespace", start);
  return true;
}

function ambient(p: Parser): true {
  types(p, () => {
    const start = p.start();
    p.next();
    declaration(p);
    p.finish("ambient", start);
  });
  return true;
}
