// All that the grammar knows of macros: the shapes of a call, a definition and an attribute.

import { PREFIX_WORDS } from "../lexer/expression-start.ts";
import type { Parser } from "../parser/parser.ts";
import type { TokenStream } from "../tokens/token-stream.ts";
import { END, hasBreak, isBracket, isWord, SEALED, type Token } from "../tokens/token.ts";
import type { Position } from "../tree/kinds.ts";

/** These are operands, so a `!` after them is a non-null assertion. */
const OPERAND_WORDS = new Set(["this", "super", "null", "true", "false"]);

export function canNameMacro(name: string): boolean {
  return !PREFIX_WORDS.has(name) && !OPERAND_WORDS.has(name);
}

interface Lookahead {
  peek(ahead: number): Token;
}

/** The number of tokens in `name!(…)` or `ns.name!(…)` if that comes next, else 0. */
function lengthOfCall(tokens: Lookahead): number {
  const first = tokens.peek(0);
  if (!isWord(first) || (first.flags & SEALED) !== 0) return 0;
  let at = 1;
  while (first.kind === "ident" && tokens.peek(at).text === "." && isWord(tokens.peek(at + 1)))
    at += 2;
  const bang = tokens.peek(at);
  if (bang.text !== "!" || hasBreak(bang) || (at === 1 && !canNameMacro(first.text))) return 0;
  const input = tokens.peek(at + 1);
  return isBracket(input) && !(input.text === "{" && hasBreak(input)) ? at + 2 : 0;
}

/** The length of the call that starts at `index` of the trees, or 0. */
export function callLengthAt(trees: TokenStream, index: number): number {
  const before = index > 0 ? trees.at(index - 1).text : "";
  if (before === "." || before === "?." || before === "#") return 0;
  return lengthOfCall({ peek: (ahead) => trees.at(index + ahead) });
}

export function callLength(p: Parser, skipped = 0): number {
  if (skipped > 0) return lengthOfCall({ peek: (ahead) => p.peek(skipped + ahead) });
  return p.startsWithAssertion && p.index === 0 ? 0 : lengthOfCall(p);
}

export function takeCall(p: Parser, length: number, position: Position): void {
  const start = p.start();
  for (let i = 0; i < length; i++) p.next();
  p.finish("call", start).role = position;
}

export function tryCall(p: Parser, position: Position): boolean {
  const length = callLength(p);
  if (length > 0) takeCall(p, length, position);
  return length > 0;
}

/** Takes a call that is a whole item of a list that commas separate. */
export function tryListCall(p: Parser, position: Position, closer = ""): boolean {
  const length = callLength(p);
  if (length === 0) return false;
  const after = p.peek(length);
  if (after !== END && after.text !== "," && after.text !== closer) return false;
  takeCall(p, length, position);
  return true;
}

/** Takes a call that stands for members, as against one that is a member's name. */
export function tryMembersCall(p: Parser, position: Position): boolean {
  const length = callLength(p);
  if (length === 0) return false;
  const after = p.peek(length);
  if (["(", "<", "=", ":", "?", "!"].includes(after.text) && !hasBreak(after)) return false;
  const start = p.start();
  takeCall(p, length, position);
  if (!p.eat(";") && position === "type-members") p.eat(",");
  p.finish("call-statement", start);
  return true;
}

export function atDefinition(p: Parser): boolean {
  return p.at("macro_rules") && p.peek().text === "!" && isWord(p.peek(2)) && !hasBreak(p.peek());
}

export function definition(p: Parser): void {
  const start = p.start();
  for (let i = 0; i < 3; i++) p.next();
  if (isBracket(p.token)) p.next();
  else p.fail("the macro's rules in brackets");
  if (p.atOnLine(";")) p.next();
  p.finish("definition", start);
}

function atAttribute(p: Parser): boolean {
  return p.at("#") && p.peek(p.peek().text === "!" ? 2 : 1).text === "[";
}

/** Reads an item with `rule`, and any `#[…]` before it. `#![…]` stands alone. */
export function attributed(p: Parser, rule: (p: Parser) => void): void {
  if (!atAttribute(p)) return rule(p);
  const start = p.start();
  let isInner = false;
  while (!isInner && atAttribute(p)) {
    const attribute = p.start();
    p.next();
    isInner = p.eat("!");
    p.next();
    p.finish("attribute", attribute);
  }
  if (!isInner) rule(p);
  p.finish("attributed", start);
}
