// The places in attributes where a name stands or could be typed. `#[validate(range(min = 1), )]` has
// those of `validate`, `range` and `min`, and an empty one after the comma.

import type { Range } from "../../inspection/segments.ts";
import { closes, closingIndex, opens, type RoughToken } from "../view/rough-tokens.ts";

export interface Slot {
  /** The names around it, outermost first: for `min`, `validate` and `range`. */
  readonly parents: readonly string[];
  /** The words of `a.b.name`. One that is yet to be typed is empty. */
  readonly path: readonly string[];
  /** The last of those words. */
  readonly word: Range;
  /** Where the cursor counts as being at the word, which includes the space before it. */
  readonly area: Range;
}

export function slotsIn(tokens: readonly RoughToken[]): Slot[] {
  const slots: Slot[] = [];

  /** Reads the item after the token at `at`, and gives the index of the token that follows it. */
  function readItem(at: number, parents: readonly string[]): number {
    const path: string[] = [];
    let start: number;
    let word: RoughToken | undefined;
    do {
      start = tokens[at++].end;
      word = tokens[at]?.kind === "word" ? tokens[at++] : undefined;
      path.push(word?.text ?? "");
    } while (word !== undefined && tokens[at]?.text === ".");
    const end = word?.end ?? tokens[at]?.start ?? start;
    slots.push({ parents, path, word: word ?? { start: end, end }, area: { start, end } });

    if (tokens[at]?.text === "(") return readList(at, [...parents, path.join(".")]);
    if (tokens[at]?.text !== "=") return at;
    while (at < tokens.length && tokens[at].text !== "," && !closes(tokens[at].text))
      at = (opens(tokens[at].text) ? closingIndex(tokens, at) : at) + 1;
    return at;
  }

  function readList(opener: number, parents: readonly string[]): number {
    let at = readItem(opener, parents);
    // After its predicate, `cfg_attr` takes whole attributes.
    const later = parents.at(-1) === "cfg_attr" ? [] : parents;
    while (tokens[at]?.text === ",") at = readItem(at, later);
    return tokens[at]?.text === ")" ? at + 1 : at;
  }

  tokens.forEach(({ text }, index) => {
    const bracket = index + (tokens[index + 1]?.text === "!" ? 2 : 1);
    if (text === "#" && tokens[bracket]?.text === "[") readItem(bracket, []);
  });
  return slots;
}
