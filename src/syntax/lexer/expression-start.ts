// Whether an expression could start next, judged by the trees read so far. The reader needs to
// know before any grammar has run: it decides what `/` and `<` mean.

import { GROUP, NONE, PUNCT, type Tape } from "../tokens/tape.ts";
import { BREAK, SPACE } from "../tokens/token.ts";

/** Words after which an operand comes. `name!(…)` is valid TypeScript with these as the name. */
export const PREFIX_WORDS: ReadonlySet<string> = new Set(
  "await case default delete do else in instanceof return throw typeof void yield".split(" "),
);
const OTHER_WORDS_BEFORE_EXPRESSIONS = new Set(["break", "continue", "debugger", "extends", "new"]);
const STATEMENT_HEADS = new Set(["if", "while", "for", "with"]);
/** After these, braces may be a block, and a statement may follow them. */
const BEFORE_BLOCKS = new Set([";", ":", "=>", ">"]);

/** `inTemplate`: the trees are part of a macro's template, where a repetition ends an operand. */
export function expressionMayStart(tape: Tape, inTemplate: boolean): boolean {
  let last = tape.last;
  // These are prefix or postfix, so they leave things as they were; but never postfix after a break.
  for (; isPrefixOrPostfix(tape.textAt(last)); last = tape.before(last)) {
    if (hasBreak(tape, last)) return true;
  }
  if (last === NONE) return true;
  const text = tape.textAt(last);
  const before = tape.before(last);
  if (tape.isWordAt(last)) {
    if (text === "of") return before !== NONE && tape.kindAt(before) !== PUNCT;
    const takesOperand = PREFIX_WORDS.has(text) || OTHER_WORDS_BEFORE_EXPRESSIONS.has(text);
    return takesOperand && !isPropertyName(tape, last);
  }
  if (tape.kindAt(last) === PUNCT) return !(inTemplate && endsRepetition(tape, last));
  if (tape.kindAt(last) !== GROUP) return false;
  if (text === "[") return isAttributeSign(tape, before);
  return text === "(" ? isStatementHead(tape, before) : text === "{" && mayBeBlock(tape, last);
}

/** In `f<T> / 2` the `>` closes type arguments, where an operator would have space around it. */
export function mayCloseTypeArguments(tape: Tape, index: number): boolean {
  return tape.textAt(index) === ">" && (tape.flagsAt(index) & (SPACE | BREAK)) === 0;
}

function hasBreak(tape: Tape, index: number): boolean {
  return (tape.flagsAt(index) & BREAK) !== 0;
}

function isPrefixOrPostfix(text: string): boolean {
  return text === "!" || text === "++" || text === "--";
}

function isPropertyName(tape: Tape, index: number): boolean {
  const before = tape.textAt(tape.before(index));
  return before === "." || before === "?." || before === "#";
}

/** Whether it is the `#` of `#[…]`, or the `!` of `#![…]`. */
function isAttributeSign(tape: Tape, index: number): boolean {
  return tape.textAt(tape.textAt(index) === "!" ? tape.before(index) : index) === "#";
}

function isStatementHead(tape: Tape, index: number): boolean {
  if (tape.textAt(index) === "await") index = tape.before(index);
  return STATEMENT_HEADS.has(tape.textAt(index)) && !isPropertyName(tape, index);
}

function mayBeBlock(tape: Tape, index: number): boolean {
  const before = tape.before(index);
  if (before === NONE) return true;
  const text = tape.textAt(before);
  if (text === "$") return false;
  if (text === "!") return hasBreak(tape, index);
  return tape.kindAt(before) !== PUNCT || BEFORE_BLOCKS.has(text);
}

function endsRepetition(tape: Tape, index: number): boolean {
  const text = tape.textAt(index);
  const isRepetition = (group: number): boolean =>
    tape.textAt(group) === "(" && tape.textAt(tape.before(group)).endsWith("$");
  const before = tape.before(index);
  if (text === "?") return isRepetition(before);
  return (
    (text === "*" || text === "+") && (isRepetition(before) || isRepetition(tape.before(before)))
  );
}
