// Some macros give a literal in this build and another in the next. The checker must not conclude
// from one build that a comparison is pointless, or that a branch is dead.

import type { Segment } from "../../inspection/segments.ts";
import { lengthOf, rangeAt } from "./ranges.ts";
import type { ViewSpan } from "./spans.ts";

/** Has the type `string | undefined`, in JavaScript too. */
const OPTIONAL_STRING = '["", undefined][0]';

export function isVarying({ varies }: ViewSpan): boolean {
  return varies !== undefined;
}

/** The expansion, with each `option_env!` as something that may be set or not. */
export function withOptionalVariables(
  code: string,
  segments: readonly Segment[],
): [code: string, segments: readonly Segment[]] {
  const isOptional = ({ varies, output }: Segment): boolean =>
    varies === "optional" && /^(?:"|undefined$)/.test(code.slice(output.start, output.end));
  if (!segments.some(isOptional)) return [code, segments];
  let written = "";
  let done = 0;
  const moved = segments.map((segment) => {
    const { start, end } = segment.output;
    written += code.slice(done, start);
    const length = isOptional(segment) ? OPTIONAL_STRING.length : lengthOf(segment.output);
    const output = rangeAt(written.length, length);
    written += isOptional(segment) ? OPTIONAL_STRING : code.slice(start, end);
    done = end;
    return { ...segment, output };
  });
  return [written + code.slice(done), moved];
}
