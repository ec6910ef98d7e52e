// Small rules that several parts of the grammar share.

import type { Parser } from "../parser/parser.ts";
import { CAPTURES } from "../tokens/fragments.ts";
import { hasBreak, isWord, type Token } from "../tokens/token.ts";
import type { Position } from "../tree/kinds.ts";
import { NO_PARTS, Node } from "../tree/node.ts";
import { attributed } from "./attributes.ts";
import { tryCall, tryListCall } from "./calls.ts";

export type GrammarRule = (p: Parser) => void;

/** Reads items and the commas between them, up to the end. A call may stand for several. */
export function commaList(
  p: Parser,
  position: Position | null,
  item: GrammarRule,
  allowsHoles = false,
): void {
  const itemOrCall: GrammarRule = () => {
    if (position === null || !tryListCall(p, position)) item(p);
  };
  while (!p.isAtEnd) {
    if (allowsHoles && p.eat(",")) continue;
    attributed(p, itemOrCall);
    if (p.isAtEnd) return;
    const isPattern = position === "array-pattern" || position === "object-pattern";
    if (isPattern && p.lastNode?.kind === "spread")
      p.fail("the end of the pattern, after its rest");
    p.expect(",");
  }
}

/** Whether a semicolon is inserted before this token, if none is written. */
export function endsStatement(p: Parser): boolean {
  return p.isAtEnd || p.at(";") || hasBreak(p.token);
}

export function semicolon(p: Parser): void {
  if (p.eat(";")) return;
  if (endsStatement(p)) insertSemicolon(p);
  else p.fail("`;`");
}

export function insertSemicolon(p: Parser): void {
  p.parts.push(new Node("semicolon", NO_PARTS, p.token));
}

/** Reads with `rule`, and marks what it read as erasable. */
export function types(p: Parser, rule: GrammarRule): void {
  const start = p.start();
  rule(p);
  p.finish("types", start);
}

/** Takes a token that only TypeScript has, such as `private` or the `?` of an optional member. */
export function eatTypeToken(p: Parser, text: string): boolean {
  if (!p.at(text)) return false;
  const start = p.start();
  p.next();
  p.finish("types", start);
  return true;
}

export function word(p: Parser): void {
  if (isWord(p.token)) p.next();
  else p.fail("a name");
}

/** The name after `.` or `?.`. */
export function memberName(p: Parser): void {
  if (p.eat("#")) privateName(p, "private-reference");
  else word(p);
}

export function privateName(p: Parser, kind: "private-binding" | "private-reference"): void {
  if (isWord(p.token)) p.name(kind);
  else p.fail("a name");
}

/** The name of a member or property. */
export function key(p: Parser): void {
  if (tryCall(p, "key")) return;
  if (p.at("[")) p.group("computed-key");
  else if (p.eat("#")) privateName(p, "private-binding");
  else if (isWord(p.token) || p.token.kind === "string" || p.token.kind === "number") p.next();
  else p.fail("a name");
}

export function startsKey(token: Token): boolean {
  const { kind, text } = token;
  return isWord(token) || kind === "string" || kind === "number" || text === "[" || text === "#";
}

/** Whether the word here modifies the member after it, and is not the member's own name. */
export function atModifier(p: Parser, mayBreak: boolean): boolean {
  const next = p.peek();
  return (
    (startsKey(next) || next.text === "*" || next.text === ":member") &&
    (mayBreak || !hasBreak(next))
  );
}

/** Takes `async`, `*`, `get` or `set` before a method's name. Returns whether there was one. */
export function methodPrefix(p: Parser): boolean {
  const start = p.index;
  if (p.at("async") && atModifier(p, false)) p.next();
  p.eat("*");
  if (p.index === start && (p.at("get") || p.at("set")) && startsKey(p.peek())) p.next();
  return p.index > start;
}

/** Takes a captured statement or member. It brings its own terminator, so one after it is dropped. */
export function terminatedCapture(p: Parser, position: Position): void {
  p.capture(position);
  if (p.at(";") || (position === "type-members" && p.at(","))) p.skip();
}

export function isValueCapture({ kind, text }: Token): boolean {
  return kind === "opaque" && CAPTURES.get(text)?.reading !== "unit";
}
