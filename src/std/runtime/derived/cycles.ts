// How `is!` tests a value that holds itself. Keeping track of each object would make all other values
// slow, so that is done only in a second attempt, once the first has overflowed the stack.

import { isOverflow } from "./problems.ts";

type Test = (value: unknown) => boolean;
type Verdicts = Map<unknown, boolean>;

interface Attempt {
  readonly verdicts: Map<Test, Verdicts>;
  /** A value passes while it is being tested, so what passes meanwhile may rest on that. */
  readonly passed: [Verdicts, unknown][];
  /** The next call is that of `retrace`, and must do the work. */
  isEntering: boolean;
}

let attempt: Attempt | undefined;

export function testAgain(error: unknown, test: Test, value: unknown): boolean {
  if (attempt !== undefined || !isOverflow(error)) throw error;
  attempt = { verdicts: new Map(), passed: [], isEntering: false };
  try {
    return test(value);
  } finally {
    attempt = undefined;
  }
}

/** Whether a test must leave its value to `retrace`. */
export function isRetracing(): boolean {
  if (attempt === undefined) return false;
  const { isEntering } = attempt;
  attempt.isEntering = false;
  return !isEntering;
}

export function retrace(test: Test, value: unknown): boolean {
  const current = attempt!;
  const verdicts = current.verdicts.get(test) ?? new Map<unknown, boolean>();
  const known = verdicts.get(value);
  if (known !== undefined) return known;
  current.verdicts.set(test, verdicts.set(value, true));
  const start = current.passed.push([verdicts, value]);
  current.isEntering = true;
  if (test(value)) return true;
  for (const [others, other] of current.passed.splice(start - 1)) others.delete(other);
  verdicts.set(value, false);
  return false;
}
