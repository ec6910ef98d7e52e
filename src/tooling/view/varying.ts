// Some macros give a literal in this build and another in the next. The checker must not conclude
// from one build that a comparison is pointless, or that a branch is dead.

import type { Segment } from "../../inspection/segments.ts";
import type { ViewSpan } from "./spans.ts";

/** Has the type `string | undefined`, in JavaScript too. */
const OPTIONAL_STRING = '["", undefined][0]';

export function isVarying({ varies }: ViewSpan): boolean {
  return varies !== undefined;
}

/** The text of a segment, with an `option_env!` as something that may be set or not. */
export function withOptionalVariable(text: string, { varies }: Segment): string {
  return varies === "optional" && /^(?:"|undefined$)/.test(text) ? OPTIONAL_STRING : text;
}
