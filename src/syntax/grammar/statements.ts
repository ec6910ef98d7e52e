import type { Parser } from "../parser/parser.ts";
import { BLOCK, hasBreak, isWord } from "../tokens/token.ts";
import type { NodeKind } from "../tree/kinds.ts";
import type { Node } from "../tree/node.ts";
import { attributed } from "./attributes.ts";
import { callLength, takeCall } from "./calls.ts";
import { endsStatement, insertSemicolon, semicolon, terminatedCapture } from "./common.ts";
import { atVariables, tryDeclaration, variables } from "./declarations.ts";
import { assignment, expression } from "./expressions.ts";
import { tryDestructuringTarget } from "./primaries.ts";

export function statementList(p: Parser, item: (p: Parser) => void = statement): void {
  while (!p.isAtEnd) {
    const { index } = p;
    const start = p.start();
    item(p);
    if (p.failure !== null && p.recovers) p.copyUnknown(index, start);
  }
}

/** The inside of a `switch`: its labels and statements, side by side. */
export function caseList(p: Parser, node: Node): void {
  const startsWithClause = p.isAtEnd || ["case", "default", "#"].includes(p.token.text);
  // An expansion may go on with the clause before it.
  if (
    node.kind === "cases" &&
    !startsWithClause &&
    callLength(p) === 0 &&
    p.token.kind !== "opaque"
  )
    p.fail("`case` or `default`");
  statementList(p, () => attributed(p, caseOrStatement));
}

function caseOrStatement(p: Parser): void {
  if (!p.at("case") && !p.at("default")) {
    statement(p);
    const node = p.lastNode;
    if (node?.kind === "call-statement") node.need("call").role = "cases";
    return;
  }
  const start = p.start();
  if (!p.eat("default")) {
    p.next();
    p.awaitsColon = true;
    expression(p);
    p.awaitsColon = false;
  }
  p.expect(":");
  p.finish("case", start);
}

export function statement(p: Parser): void {
  p.descend();
  attributed(p, plainStatement);
  p.ascend();
}

function plainStatement(p: Parser): void {
  const { token } = p;
  if (token.text === ":stmt" || token.text === ":item") return terminatedCapture(p, "statements");
  if (token.text === "{") {
    p.group("block");
    if ((token.flags & BLOCK) !== 0 && p.at(";")) p.skip();
    return;
  }
  const length = callLength(p);
  if (length > 0) return statementStartingWithCall(p, length);
  if (tryDeclaration(p)) return;
  const start = p.start();
  p.finish(statementOfKind(p), start);
}

function statementOfKind(p: Parser): NodeKind {
  const { kind, text } = p.token;
  switch (kind === "ident" ? "" : text) {
    case ";":
      p.next();
      return "empty";
    case "if":
      return ifStatement(p);
    case "for":
      p.next();
      p.eat("await");
      p.expectGroup("(", "for-head");
      statement(p);
      return "for";
    case "while":
    case "with":
      keywordAndCondition(p);
      statement(p);
      return text as "while" | "with";
    case "do":
      p.next();
      statement(p);
      if (p.at("while")) keywordAndCondition(p);
      else p.fail("`while`");
      if (!p.eat(";")) insertSemicolon(p);
      return "do";
    case "switch":
      keywordAndCondition(p);
      p.expectGroup("{", "cases");
      return "switch";
    case "try":
      return tryStatement(p);
    case "return":
    case "throw":
      p.next();
      if (!endsStatement(p)) expression(p);
      else if (text === "throw") p.fail("an expression on the line of `throw`");
      semicolon(p);
      return text as "return" | "throw";
    case "break":
    case "continue":
      p.next();
      if (p.token.kind === "ident" && !hasBreak(p.token)) p.name("label-reference");
      semicolon(p);
      return "jump";
    case "debugger":
      p.next();
      semicolon(p);
      return "debugger";
    default:
      if (kind === "ident" && p.peek().text === ":") {
        p.name("label");
        p.next();
        statement(p);
        return "labelled";
      }
      expression(p);
      semicolon(p);
      return "expression-statement";
  }
}

/** The call is the whole statement, unless an operator continues it. */
function statementStartingWithCall(p: Parser, length: number): void {
  const start = p.start();
  const hasBraces = p.peek(length - 1).text === "{";
  const after = p.peek(length).text;
  if (hasBraces && after !== "." && after !== "?.") takeCall(p, length, "statements");
  else expression(p);
  const call = p.lastNode;
  if (call?.kind !== "call") {
    semicolon(p);
    p.finish("expression-statement", start);
    return;
  }
  call.role = "statements";
  if (hasBraces || isWord(p.token)) {
    if (!p.eat(";")) insertSemicolon(p);
  } else {
    semicolon(p);
  }
  p.finish("call-statement", start);
}

function keywordAndCondition(p: Parser): void {
  p.next();
  p.expectGroup("(", "condition");
}

/** A chain of `else if` is read in a loop, since generated code has long ones. */
function ifStatement(p: Parser): NodeKind {
  const inner: number[] = [];
  for (;;) {
    keywordAndCondition(p);
    statement(p);
    if (!p.eat("else")) break;
    if (!p.at("if") || callLength(p) > 0) {
      statement(p);
      break;
    }
    inner.push(p.start());
  }
  while (inner.length > 0) p.finish("if", inner.pop()!);
  return "if";
}

function tryStatement(p: Parser): NodeKind {
  p.next();
  p.expectGroup("{", "block");
  if (!p.at("catch") && !p.at("finally")) p.fail("`catch` or `finally`");
  if (p.at("catch")) {
    const start = p.start();
    p.next();
    if (p.at("(")) p.group("catch-parameter");
    p.expectGroup("{", "block");
    p.finish("catch", start);
  }
  if (p.eat("finally")) p.expectGroup("{", "block");
  return "try";
}

export function forHead(p: Parser): void {
  p.forbidsIn = true;
  if (atVariables(p) && !(p.at("using") && p.peek().text === "of" && p.peek(2).text !== "="))
    variables(p);
  else if (!p.at(";") && !tryDestructuringTarget(p, "of") && !tryDestructuringTarget(p, "in"))
    expression(p);
  p.forbidsIn = false;
  if (p.eat("of")) return assignment(p);
  if (p.eat("in")) return expression(p);
  p.expect(";");
  if (!p.at(";")) expression(p);
  p.expect(";");
  if (!p.isAtEnd) expression(p);
}
