// Imports and exports.

import type { Parser } from "../parser/parser.ts";
import { isWord } from "../tokens/token.ts";
import { callLength } from "./calls.ts";
import { commaList, semicolon, terminatedCapture, word } from "./common.ts";
import { declaration, tryDeclaration } from "./declarations.ts";
import { assignment, expression } from "./expressions.ts";
import { atFunction } from "./functions.ts";
import { bindingName } from "./patterns.ts";

const DEFAULT_DECLARATIONS = new Set(["class", "abstract", "interface", "@", "macro_rules"]);

export function moduleSpecifier(p: Parser): void {
  const start = p.start();
  if (p.token.kind === "string") p.next();
  else if (p.token.kind === "template") p.group("template");
  else p.fail("a module's name in quotes");
  p.finish("module-specifier", start);
}

export function importDeclaration(p: Parser): void {
  const start = p.start();
  p.next();
  const isTypeOnly = p.at("type") && importsAfterModifier(p);
  if (isTypeOnly || ((p.at("defer") || p.at("source")) && importsAfterModifier(p))) p.next();
  if (p.token.kind === "string") {
    moduleAndAttributes(p);
  } else if (p.peek().text === "=") {
    bindingName(p);
    p.next();
    importAlias(p);
  } else {
    importClause(p);
    p.expect("from");
    moduleAndAttributes(p);
  }
  semicolon(p);
  p.finish("import", start);
  if (isTypeOnly) p.finish("types", start);
}

/** Tells `import type A from "a"` from `import type from "a"`. */
function importsAfterModifier(p: Parser): boolean {
  const next = p.peek();
  if (next.text === "{" || next.text === "*") return true;
  return next.kind === "ident" && (next.text !== "from" || p.peek(2).kind !== "string");
}

function importClause(p: Parser): void {
  if (!p.at("{") && !p.at("*")) {
    bindingName(p);
    if (!p.eat(",")) return;
  }
  if (p.eat("*")) {
    p.expect("as");
    bindingName(p);
  } else {
    p.expectGroup("{", "import-list");
  }
}

function importAlias(p: Parser): void {
  if (p.at("require")) return expression(p);
  if (p.token.kind === "ident") p.name("export-reference");
  else p.fail("a name");
  while (p.eat(".")) word(p);
}

function moduleAndAttributes(p: Parser): void {
  moduleSpecifier(p);
  if (!p.at("with") && !p.atOnLine("assert")) return;
  if (p.peek().text !== "{") return;
  p.next();
  p.next();
}

/** `local` says which side of `a as b` is a name in this file; `null` if neither is. */
export function specifiers(p: Parser, local: "binding" | "export-reference" | null): void {
  commaList(p, null, () => {
    const start = p.start();
    const isTypeOnly = atTypeModifier(p);
    if (isTypeOnly) p.next();
    const isRenamed = p.peek().text === "as";
    specifierName(p, !isRenamed || local === "export-reference" ? local : null);
    if (isRenamed) {
      p.next();
      specifierName(p, local === "binding" ? local : null);
    }
    p.finish("specifier", start);
    if (isTypeOnly) p.finish("types", start);
  });
}

/** A specifier has one or three words, so with two or four the first is a modifier. */
function atTypeModifier(p: Parser): boolean {
  if (!p.at("type")) return false;
  let length = 1;
  while (length < 4 && p.peek(length).kind !== "end" && p.peek(length).text !== ",") length++;
  return length % 2 === 0;
}

function specifierName(p: Parser, kind: "binding" | "export-reference" | null): void {
  if (kind === "binding" && p.token.kind === "keyword") p.fail("a name that is not reserved");
  else if (kind !== null && isWord(p.token)) p.name(kind);
  else if (kind === null && p.token.kind === "string") p.next();
  else word(p);
}

export function exportDeclaration(p: Parser): void {
  const start = p.start();
  p.next();
  const isTypeOnly = p.at("type") && (p.peek().text === "{" || p.peek().text === "*");
  if (isTypeOnly) p.next();
  if (p.at("*") || (p.at("{") && p.peek().text === "from" && p.peek(2).kind === "string")) {
    reExport(p);
    p.finish("re-export", start);
  } else {
    exported(p);
    p.finish("export", start);
  }
  if (isTypeOnly) p.finish("types", start);
}

function reExport(p: Parser): void {
  if (!p.eat("*")) p.group("re-export-list");
  else if (p.eat("as")) specifierName(p, null);
  p.expect("from");
  moduleAndAttributes(p);
  semicolon(p);
}

function exported(p: Parser): void {
  if (p.at("{")) {
    p.group("export-list");
  } else if (p.eat("default") || p.eat("=")) {
    if (p.at(":item")) return terminatedCapture(p, "statements");
    const mayDeclare =
      callLength(p) === 0 && (atFunction(p) || DEFAULT_DECLARATIONS.has(p.token.text));
    if (mayDeclare && tryDeclaration(p, false)) return;
    assignment(p);
    if (p.lastNode?.kind === "reference") p.lastNode.kind = "export-reference";
  } else if (p.eat("as")) {
    p.expect("namespace");
    word(p);
  } else {
    return declaration(p);
  }
  semicolon(p);
}
