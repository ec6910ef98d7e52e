// Shows tokens as one line of bounded length, at a cost that does not grow with their number.

import { type Capture, TokenRun } from "../rules/matcher/captures.ts";
import type { Span } from "../syntax/compile-error.ts";
import { innermostTrees, isPath } from "../syntax/tokens/opaque.ts";
import { spell } from "../syntax/tokens/spelling.ts";
import { SPACE, type Token, touches } from "../syntax/tokens/token.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Excerpt, Location } from "./entries.ts";
import { count } from "./wording.ts";

const ELLIPSIS = "…";
const CHARACTERS_PER_TOKEN = 3;
/** Even an excerpt that is not bounded ends here, since it is made by recursion. */
const DEEPEST = 500;

export function locationOf({ source, start, end }: Span): Location {
  return { file: source.name, start, end, ...source.locate(start) };
}

/** About `most` tokens, from the start and the end of each bracket. */
export function excerptOf(trees: TokenStream, most: number): Excerpt {
  return oneLine(spell(new Abridger(most).trees(trees, most, 0))).trimStart();
}

export function excerptOfCapture(capture: Capture, most: number): Excerpt {
  if (capture instanceof TokenRun) return excerptOf(capture.trees, most);
  if (!Array.isArray(capture))
    return excerptOf(
      innermostTrees(capture instanceof TokenStream ? capture : TokenStream.of([capture])),
      most,
    );
  const shown = Math.min(capture.length, Math.max(2, Math.floor(most / 4)));
  const each = Math.max(4, Math.floor(most / shown));
  const round = (index: number): string => `⟨${excerptOfCapture(capture[index], each)}⟩`;
  const isWhole = shown === capture.length;
  const first = Array.from({ length: isWhole ? shown : shown - 1 }, (_, index) => round(index));
  const rest = isWhole
    ? []
    : [`… ${count(capture.length - shown)} more …`, round(capture.length - 1)];
  return [...first, ...rest].join(" ");
}

export function clip(text: string, most: number): string {
  return text.length <= most
    ? text
    : text.slice(0, most).replace(/[\ud800-\udbff]$/, "") + ELLIPSIS;
}

function oneLine(text: string): string {
  return text.replace(/[\n\u2028\u2029]/g, "↵");
}

class Abridger {
  readonly #longestText: number;

  constructor(most: number) {
    this.#longestText = Math.max(24, most * CHARACTERS_PER_TOKEN);
  }

  trees(trees: TokenStream, room: number, depth: number): TokenStream {
    if (trees.length === 0) return trees;
    if (room < 1 || depth > DEEPEST) return TokenStream.of([ellipsisFor(trees.at(0))]);
    // One long bracket, such as an accumulator, must not crowd out what stands beside it.
    const share = trees.size <= room ? room : shareOf(trees, room);
    const sizeAt = (index: number): number => 1 + Math.min(share, trees.at(index).trees?.size ?? 0);
    let from = 0;
    let to = trees.length;
    for (let front = 0, back = 0; from < to && front + back < room;) {
      if (front <= 2 * back) front += sizeAt(from++);
      else back += sizeAt(--to);
    }
    if (to === from + 1) from++;
    const abridged = (start: number, end: number): Token[] =>
      trees
        .slice(start, end)
        .toArray()
        .flatMap((token) => this.#token(token, share, depth));
    const gap = from < to ? [ellipsisFor(trees.at(from)).withSpacing(SPACE)] : [];
    const end = abridged(to, trees.length);
    if (gap.length > 0 && end.length > 0) end[0] = end[0].withSpacing(SPACE);
    return TokenStream.of([...abridged(0, from), ...gap, ...end]);
  }

  #token(token: Token, room: number, depth: number): Token[] {
    if (token.trees === null) {
      const text = clip(token.text, this.#longestText);
      return [text === token.text ? token : token.respell(token.kind, text)];
    }
    const isOpaque = token.kind === "opaque";
    const inside = isOpaque ? innermostTrees(token.trees) : token.trees;
    const abridged = token.withTrees(this.trees(inside, room, depth + 1));
    // Without the marks, `$x * 2` with `1 + 2` would read as `1 + 2 * 2`.
    if (!isOpaque || inside.length < 2 || isPath(inside)) return [abridged];
    // As `text`, they are spelled without any space but their own.
    const opener = token.respell("text", touches(token) ? "«" : " «");
    return [opener, abridged.withSpacing(0), token.respell("text", "»")];
  }
}

/** The most that each bracket may show, if the small ones are to be whole and all are to fit. */
function shareOf(trees: TokenStream, room: number): number {
  const least = Math.floor(room / 4);
  if (trees.length >= room) return least;
  const sizes = trees
    .toArray()
    .map((token) => token.trees?.size ?? 0)
    .sort((a, b) => a - b);
  let left = room - sizes.length;
  for (const [index, size] of sizes.entries()) {
    const share = Math.floor(left / (sizes.length - index));
    if (size > share) return Math.max(least, share);
    left -= size;
  }
  return room;
}

function ellipsisFor(token: Token): Token {
  return token.respell("punct", ELLIPSIS);
}
