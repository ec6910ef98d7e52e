// Turning tokens back into text.

import { isWordCharacter } from "../lexer/lexer.ts";
import type { Budget } from "../limits.ts";
import { normalizeLineBreaks } from "./literals.ts";
import type { TokenStream } from "./token-stream.ts";
import { areNeighbours, IMPLICIT, JOINT, openingText, type Token, touches } from "./token.ts";

/** Two characters that would be read as one token, or as the start of a comment. */
const MERGING_PAIRS = new Set(
  "++ -- ** // /* && || ?? ?. .. << <! -> => == <= >= != += -= *= /= %= &= |= ^= ?=".split(" "),
);

/** Whether `text` needs a space after `before`, so that they stay two tokens. */
export function wouldMerge(before: Token, text: string): boolean {
  if (before.kind === "text" || text === "${") return false;
  const last = openingText(before);
  const endsWord = isWordCharacter(last.charCodeAt(last.length - 1));
  if (isWordCharacter(text.charCodeAt(0)))
    return endsWord || before.kind === "regex" || before.kind === "number";
  return !endsWord && MERGING_PAIRS.has(last.slice(-1) + text[0]);
}

/** The trees spaced as they were written, with each run of space and comments as one space. */
export function spell(trees: TokenStream, budget?: Budget): string {
  let text = "";
  let before: Token | null = null;
  /** The opaque capture that has just been entered. Its spacing counts for its first token. */
  let lead: Token | null = null;
  const pending = trees.toArray().reverse();
  for (let token = pending.pop(); token !== undefined; token = pending.pop()) {
    const isUnseen = token.kind === "opaque" || (token.flags & IMPLICIT) !== 0;
    if (token.close !== null && !isUnseen) pending.push(token.close);
    for (let i = (token.trees?.length ?? 0) - 1; i >= 0; i--) pending.push(token.inside.at(i));
    if (isUnseen) {
      lead ??= token;
      continue;
    }
    const own = openingText(token);
    const isTight = token.kind === "text" || (token.flags & JOINT) !== 0;
    if (before !== null && !isTight) {
      if (!touches(lead ?? token) || (!areNeighbours(before, token) && wouldMerge(before, own)))
        text += " ";
    }
    budget?.spendOnText(own);
    text += own;
    before = token;
    lead = null;
  }
  return normalizeLineBreaks(text);
}
