import { inspect } from "./inspect.ts";

/** What the arms have left of a type must be nothing. Lengths of arrays, and `any`, cannot be followed. */
type Covered<Rest> = 0 extends 1 & Rest
  ? unknown
  : [Rest] extends [readonly unknown[]]
    ? unknown
    : never;

/** The error of a `match!` without an arm for the value. A call is a type error unless that cannot happen. */
export function unmatched<Rest>(caseWithoutArm: Rest & Covered<Rest>): Error {
  return new Error(`no arm of match! fits ${inspect(caseWithoutArm)}`);
}
