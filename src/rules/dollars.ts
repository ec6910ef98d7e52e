// What matchers and templates share: both are read from tokens that were cut by JavaScript's rules,
// where `$` is a letter and `*=` is one operator, and both must cut some of them again.

import { Lexer } from "../syntax/lexer/lexer.ts";
import { Source } from "../syntax/source.ts";
import { areNeighbours, END, JOINT, Token, wordKind } from "../syntax/tokens/token.ts";

export type RepetitionOperator = "*" | "+" | "?";

export interface RepetitionSuffix {
  /** Empty if there is none; several tokens for `>>` and its kin. */
  readonly separator: readonly Token[];
  readonly operator: RepetitionOperator;
}

function startsWithOperator({ kind, text }: Token, operators: string): boolean {
  return kind === "punct" && operators.includes(text[0]);
}

/** The separator and operator at `index`, right after the `)` of `$(…)`, or `null`. */
export function repetitionSuffix(tokens: readonly Token[], index: number): RepetitionSuffix | null {
  const first = tokens[index] ?? END;
  let end = index + 1;
  while (end < tokens.length && (tokens[end].flags & JOINT) !== 0) end++;
  const isOperator = first.text.length === 1 && startsWithOperator(first, "*+?");
  const maySeparate =
    !isOperator && (first.trees === null || first.kind === "opaque") && first.text !== "$";
  if (maySeparate && startsWithOperator(tokens[end] ?? END, "*+")) {
    return {
      separator: tokens.slice(index, end),
      operator: tokens[end].text[0] as RepetitionOperator,
    };
  }
  return startsWithOperator(first, "*+?")
    ? { separator: [], operator: first.text[0] as RepetitionOperator }
    : null;
}

/**
 * Removes the suffix at `index`. What is left of the operator's token is read again with the
 * punctuation that touches it, so `*=>` leaves `=>`.
 */
export function removeSuffix(
  tokens: Token[],
  index: number,
  { separator }: RepetitionSuffix,
): void {
  const at = index + separator.length;
  const operator = tokens[at];
  let end = at + 1;
  if (operator.text.length > 1) {
    while (
      tokens[end]?.kind === "punct" &&
      areNeighbours(tokens[end - 1], tokens[end]) &&
      tokens[end].gap === tokens[end].start
    ) {
      end++;
    }
  }
  tokens.splice(index, end - index, ...operatorsAfter(operator, tokens[end - 1].end));
}

/** The operators from the second character of `first` up to the offset `end`. */
function operatorsAfter(first: Token, end: number): Token[] {
  if (first.text.length === 1) return [];
  const { source, mark, origin } = first;
  const offset = first.start + 1;
  const lexer = new Lexer(new Source("", "", source.text.slice(offset, end)));
  const operators: Token[] = [];
  for (let code = lexer.skipTrivia(); code >= 0; code = lexer.skipTrivia()) {
    const start = offset + lexer.position;
    const index = lexer.token(code);
    const [text, flags] = [lexer.tape.textAt(index), lexer.tape.flagsAt(index)];
    const token = new Token("punct", text, flags, source, start, start, start + text.length);
    operators.push(Object.assign(token, { mark, origin }));
  }
  return operators;
}

/** A stretch of an identifier, as a token of its own. */
export function piece(
  word: Token,
  from: number,
  to: number,
  text = word.text.slice(from, to),
): Token {
  if (from === 0 && text === word.text) return word;
  const start = Math.min(word.start + from, word.end);
  const end = Math.min(word.start + to, word.end);
  const [flags, gap] = from === 0 ? [word.flags, word.gap] : [0, start];
  const token = new Token(wordKind(text), text, flags, word.source, gap, start, end);
  token.mark = word.mark;
  token.origin = word.origin;
  return token;
}

/** Where the piece of `text` that starts at `from` ends: before the next `$`. */
export function endOfPiece(text: string, from: number): number {
  const next = text.indexOf("$", from + 1);
  return next < 0 ? text.length : next;
}
