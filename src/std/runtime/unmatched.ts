import { inspect } from "./inspect.ts";

/** The error of a `match!` without an arm for the value. A call is a type error unless that cannot happen. */
export function unmatched<_Coverage extends true>(value: unknown): Error {
  return new Error(`no arm of match! fits ${inspect(value)}`);
}
