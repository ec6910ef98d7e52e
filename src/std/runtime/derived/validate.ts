// The checks of `#[validate(…)]`. Each gives its value back. `null` and `undefined` pass, as does
// what has failed already.

import { readWith } from "./deserialize.ts";
import { isOverflow, type Key, mismatch, DataProblem, report } from "./problems.ts";

type Bound = number | bigint | undefined;
type Sized = string | readonly unknown[] | { readonly size: number };

/** `false` or a message refuses the value, and so does throwing. */
type Custom<T> = (value: T) => unknown;

export function checkRange<T extends Bound | null>(value: T, key: Key, min: Bound, max?: Bound): T {
  if (value != null && !isBetween(value, min, max)) mismatch(value, key, spell(min, max));
  return value;
}

export function checkLength<T extends Sized | null | undefined>(
  value: T,
  key: Key,
  min: Bound,
  max?: Bound,
): T {
  if (value != null && !hasLength(value, min, max))
    report(
      new DataProblem(
        "type",
        key,
        `expected a length of ${spell(min, max)}, found ${lengthOf(value)}`,
      ),
    );
  return value;
}

export function checkInteger<T>(value: T, key: Key): T {
  if (typeof value === "number" && !Number.isInteger(value)) mismatch(value, key, "an integer");
  return value;
}

export function checkPattern<T>(value: T, key: Key, pattern: RegExp): T {
  if (typeof value === "string" && !pattern.test(value))
    mismatch(value, key, `text that matches ${pattern}`);
  return value;
}

export function checkCustom<T>(value: T, key: Key, custom: Custom<T & {}>, name: string): T {
  const verdict = value == null ? true : readWith(value, key, custom);
  if (verdict === false) mismatch(value, key, `a value that ${name} accepts`);
  else if (typeof verdict === "string") report(new DataProblem("type", key, verdict));
  return value;
}

export function isBetween(value: number | bigint, min: Bound, max?: Bound): boolean {
  return (min === undefined || value >= min) && (max === undefined || value <= max);
}

export function hasLength(value: Sized, min: Bound, max?: Bound): boolean {
  return isBetween(lengthOf(value), min, max);
}

export function passes<T>(value: T, custom: Custom<T>): boolean {
  try {
    const verdict = custom(value);
    return verdict !== false && typeof verdict !== "string";
  } catch (error) {
    if (isOverflow(error)) throw error;
    return false;
  }
}

/** Text is counted in code points, as JSON Schema counts it. */
function lengthOf(value: Sized): number {
  if (typeof value !== "string") return "size" in value ? value.size : value.length;
  return value.length - (value.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

function spell(min: Bound, max: Bound): string {
  if (min === undefined) return `at most ${max}`;
  return max === undefined ? `at least ${min}` : min === max ? `${min}` : `${min} to ${max}`;
}
