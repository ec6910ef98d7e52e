import type { TextSpan } from "typescript";
import type { Range } from "../../inspection/segments.ts";
import { lengthOf, rangeAt } from "../view/ranges.ts";
import type { View } from "../view/view.ts";

export function textSpanOf(range: Range): TextSpan {
  return { start: range.start, length: lengthOf(range) };
}

/** Volar puts a blank copy of the source before the code, so that lines and columns stay valid. */
export function rangeInCode(view: View, { start, length }: TextSpan): Range {
  return rangeAt(Math.max(0, start - view.source.length), length);
}
