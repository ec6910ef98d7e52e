// Whether an expression could start next, judged by the trees read so far. The reader needs to
// know before any grammar has run: it decides what `/` and `<` mean.

import { hasBreak, type Token, touches } from "./token.ts";

/** Words after which an operand comes. `name!(…)` is valid TypeScript with these as the name. */
export const PREFIX_WORDS: ReadonlySet<string> = new Set(
  "await case default delete do else in instanceof return throw typeof void yield".split(" "),
);
const OTHER_WORDS_BEFORE_EXPRESSIONS = new Set(["break", "continue", "debugger", "extends", "new"]);
const STATEMENT_HEADS = new Set(["if", "while", "for", "with"]);
/** After these, braces may be a block, and a statement may follow them. */
const BEFORE_BLOCKS = new Set([";", ":", "=>", ">"]);

/** `inTemplate`: the trees are part of a macro's template, where a repetition ends an operand. */
export function expressionMayStart(trees: readonly Token[], inTemplate: boolean): boolean {
  let index = trees.length - 1;
  // These are prefix or postfix, so they leave things as they were; but never postfix after a break.
  for (; index >= 0 && isPrefixOrPostfix(trees[index]); index--) {
    if (hasBreak(trees[index])) return true;
  }
  if (index < 0) return true;
  const last = trees[index];
  switch (last.kind) {
    case "punct":
      return !(inTemplate && endsRepetition(trees, index));
    case "ident":
    case "keyword":
      if (last.text === "of") return index > 0 && trees[index - 1].kind !== "punct";
      if (!PREFIX_WORDS.has(last.text) && !OTHER_WORDS_BEFORE_EXPRESSIONS.has(last.text))
        return false;
      return !isPropertyName(trees, index);
    case "group":
      if (last.text === "(") return isStatementHead(trees, index - 1);
      return last.text === "{" && mayBeBlock(trees, index);
    default:
      return false;
  }
}

/** In `f<T> / 2` the `>` closes type arguments, where an operator would have space around it. */
export function mayCloseTypeArguments(token: Token | undefined): boolean {
  return token !== undefined && token.text === ">" && touches(token);
}

function isPrefixOrPostfix({ text }: Token): boolean {
  return text === "!" || text === "++" || text === "--";
}

function isPropertyName(trees: readonly Token[], index: number): boolean {
  const before = trees[index - 1]?.text;
  return before === "." || before === "?." || before === "#";
}

function isStatementHead(trees: readonly Token[], index: number): boolean {
  if (trees[index]?.text === "await") index--;
  return index >= 0 && STATEMENT_HEADS.has(trees[index].text) && !isPropertyName(trees, index);
}

function mayBeBlock(trees: readonly Token[], index: number): boolean {
  if (index === 0) return true;
  const before = trees[index - 1];
  if (before.text === "$") return false;
  if (before.text === "!") return hasBreak(trees[index]);
  return before.kind !== "punct" || BEFORE_BLOCKS.has(before.text);
}

function endsRepetition(trees: readonly Token[], index: number): boolean {
  const { text } = trees[index];
  const opensAt = (at: number): boolean =>
    at >= 0 && trees[at].text.endsWith("$") && trees[at + 1].text === "(";
  if (text === "?") return opensAt(index - 2);
  return (text === "*" || text === "+") && (opensAt(index - 2) || opensAt(index - 3));
}
