import { inspect } from "./inspect.ts";

/** The end of the message of a failed `assert_eq!`. */
export function bothSides(left: unknown, right: unknown): string {
  return `\n  left: ${inspect(left)}\n right: ${inspect(right)}`;
}
