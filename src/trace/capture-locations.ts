// Finds where the tokens of a capture were written, so that the playground can mark them.

import { type Capture, TokenRun } from "../rules/matcher/captures.ts";
import type { Span } from "../syntax/compile-error.ts";
import { openingText, type Token } from "../syntax/tokens/token.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Location } from "./entries.ts";
import { locationOf } from "./excerpts.ts";

/** A runaway's captures are huge. A bracket that stands as it was written counts as one token. */
const MAX_TOKENS = 1000;

/** Tokens that were written side by side give one location. */
export function locationsOfCapture(capture: Capture): Location[] {
  const spans: Span[] = [];
  const add = ({ source, origin, gap, start }: Token, end: number): void => {
    const last = spans.at(-1);
    if (last?.source === source && last.end === gap) spans[spans.length - 1] = { ...last, end };
    else spans.push({ source, origin, start, end });
  };
  let left = MAX_TOKENS;
  const visit = (part: Capture): void => {
    if (part instanceof TokenRun) visit(part.trees);
    else if (Array.isArray(part) || part instanceof TokenStream)
      for (let i = 0; i < part.length && left > 0; i++) visit(part.at(i) ?? []);
    else {
      left--;
      const { kind, origin, trees, close, start, end } = part;
      // What a template's bracket holds, as in `[$($done)* $key]`, comes from elsewhere.
      if (trees === null || (origin === null && kind !== "opaque")) return add(part, end);
      if (kind !== "opaque") add(part, start + openingText(part).length);
      visit(trees);
      if (kind !== "opaque" && close !== null) add(close, close.end);
    }
  };
  visit(capture);
  // A template's token is there once for each time that the template was used.
  const distinct = new Map(
    spans.map((span) => [`${span.source.path} ${span.start} ${span.end}`, span]),
  );
  return Array.from(distinct.values(), locationOf);
}
