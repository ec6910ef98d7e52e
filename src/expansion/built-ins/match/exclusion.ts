// Whether two tests can hold for one value. In doubt they can.

import { boundOf } from "./patterns.ts";
import type { Test } from "./tests.ts";

/**
 * `Level.Low` and `Level.Default` may be one value, so arms cannot pass each other on the strength
 * of those. Where it only saves trying a guard twice on the same bindings, they are taken to differ.
 */
type Assumption = "none" | "paths-differ";

export function areExclusive(
  these: readonly Test[],
  those: readonly Test[],
  assumption: Assumption = "none",
): boolean {
  return these.some((a) => those.some((b) => excludes(a, b, assumption)));
}

function excludes(a: Test, b: Test, assumption: Assumption): boolean {
  if (a.kind === "either") return a.options.every((tests) => areExclusive(tests, [b], assumption));
  if (b.kind === "either") return excludes(b, a, assumption);
  if (a.place.id !== b.place.id || a.id === b.id) return false;
  if (a.kind === "equals" && b.kind === "equals") {
    const areKnown = a.constant.kind === "literal" && b.constant.kind === "literal";
    return areKnown || assumption === "paths-differ";
  }
  if (a.kind === "length" && b.kind === "length")
    return (a.isExact && a.length < b.length) || (b.isExact && b.length < a.length);
  const [typeOfA, typeOfB] = [typeAskedBy(a), typeAskedBy(b)];
  if (typeOfA !== null && typeOfB !== null) return typeOfA !== typeOfB;
  return isBelow(a, b) || isBelow(b, a);
}

function typeAskedBy(test: Test): string | null {
  if (test.kind === "object" || test.kind === "array") return "object";
  if (test.kind === "typeof") return test.type;
  return test.kind === "equals" && test.constant.kind === "literal"
    ? typeof test.constant.value
    : null;
}

/** Whether each number that passes `a` is less than each that passes `b`. */
function isBelow(a: Test, b: Test): boolean {
  const high = boundOf(a.kind === "range" ? a.range.to : a.kind === "equals" ? a.constant : null);
  const low = boundOf(b.kind === "range" ? b.range.from : b.kind === "equals" ? b.constant : null);
  if (high === null || low === null) return false;
  return a.kind === "range" && !a.range.isInclusive ? high <= low : high < low;
}
