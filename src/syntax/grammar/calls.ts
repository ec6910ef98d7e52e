// The shapes of a call and of a definition. With `attributes.ts`, it is all that the grammar knows of macros.

import { PREFIX_WORDS } from "../lexer/expression-start.ts";
import type { Parser } from "../parser/parser.ts";
import { bare } from "../tokens/opaque.ts";
import { TokenStream } from "../tokens/token-stream.ts";
import { END, hasBreak, isBracket, isWord, SEALED, SPACE, type Token } from "../tokens/token.ts";
import type { Position } from "../tree/kinds.ts";

/** These are operands, so a `!` after them is a non-null assertion. */
const OPERAND_WORDS = new Set(["this", "super", "null", "true", "false"]);

const TYPE_PUNCTUATION = new Set("< > , . | & => ? : - ! #".split(" "));
/** So that a long list of comparisons takes linear time. */
const MAX_TYPE_ARGUMENT_TOKENS = 2000;

export function canNameMacro(name: string): boolean {
  return !PREFIX_WORDS.has(name) && !OPERAND_WORDS.has(name);
}

interface Lookahead {
  peek(ahead: number): Token;
}

/** The number of tokens in the call that comes next, else 0: `ns.name!(…)`, `name!<T>(…)` or ``name!`…` ``. */
function lengthOfCall(tokens: Lookahead): number {
  const first = tokens.peek(0);
  if (!isWord(first) || (first.flags & SEALED) !== 0) return 0;
  let at = 1;
  while (first.kind === "ident" && tokens.peek(at).text === "." && isWord(tokens.peek(at + 1)))
    at += 2;
  const bang = tokens.peek(at);
  if (bang.text !== "!" || hasBreak(bang) || (at === 1 && !canNameMacro(first.text))) return 0;
  const input = tokens.peek(at + 1);
  if (input.text === "<") return endOfGenericCall(tokens, at + 1);
  if (bare(input).kind === "template") return at + 2;
  return isBracket(input) && !(input.text === "{" && hasBreak(input)) ? at + 2 : 0;
}

/** The index after the `(…)` of `<A, B>(…)`, or 0. It must not take `a! < b && c > (d)` for one. */
function endOfGenericCall(tokens: Lookahead, open: number): number {
  let depth = 0;
  let isConditional = false;
  for (let at = open; at < open + MAX_TYPE_ARGUMENT_TOKENS; at++) {
    const { kind, text } = tokens.peek(at);
    isConditional ||= text === "extends";
    if (text === "<") depth++;
    else if (text === ">" && --depth === 0)
      return tokens.peek(at + 1).text === "(" || bare(tokens.peek(at + 1)).kind === "template"
        ? at + 2
        : 0;
    else if (kind === "end" || ((text === "?" || text === ":") && !isConditional)) break;
    else if (kind === "punct" && !TYPE_PUNCTUATION.has(text)) break;
  }
  return 0;
}

/** The tokens of any call as those of `name!(input)`, which is the one form that macros see. */
export function normalizeCall(tokens: readonly Token[]): readonly Token[] {
  const last = bare(tokens[tokens.length - 1]);
  const bang = tokens.findIndex(({ text }) => text === "!");
  const head = tokens.slice(0, bang + 1);
  if (last.kind === "template") {
    const input = last.respell("group", "(").withTrees(TokenStream.of([last.withSpacing(0)]));
    input.close = last.closer;
    return normalizeCall([...tokens.slice(0, -1), input]);
  }
  if (bang === tokens.length - 2) return tokens;
  const types = tokens.slice(bang + 1, -2);
  // In `name!<A<B>>(…)` the last `>` must not make a `>>` with the one before it.
  const close = tokens[tokens.length - 2].withSpacing(0);
  const inside = last.inside
    .toArray()
    .map((token, i) => (i === 0 ? token.withSpacing(token.flags | SPACE) : token));
  return [...head, last.withTrees(TokenStream.of([...types, close, ...inside]))];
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
