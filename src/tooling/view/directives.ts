import type { Range } from "../../inspection/segments.ts";
import { contains, rangeAt } from "./ranges.ts";
import type { View } from "./view.ts";

export interface Directive {
  readonly comment: Range;
  /** The line that it is about. */
  readonly line: Range;
  readonly expectsError: boolean;
}

const DIRECTIVE = /\/[/*]+\s*@ts-(ignore|expect-error)\b.*/g;
const NEXT_LINE_OF_CODE = /(?:\s|\/\/.*)*(.*)/dy;

/**
 * `@ts-ignore` and `@ts-expect-error` are about the next line. If that has a call, it may have
 * become many, and TypeScript alone would apply them to the first.
 */
export function directivesOverCalls({ source, calls }: View): Directive[] {
  return [...source.matchAll(DIRECTIVE)].flatMap(({ 0: text, 1: kind, index }) => {
    const comment = rangeAt(index, text.length);
    NEXT_LINE_OF_CODE.lastIndex = comment.end;
    const [start, end] = NEXT_LINE_OF_CODE.exec(source)!.indices![1]!;
    const line = { start, end };
    const hasCall = calls.some(({ name }) => contains(line, name));
    return hasCall ? { comment, line, expectsError: kind !== "ignore" } : [];
  });
}
