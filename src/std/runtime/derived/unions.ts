// A derive cannot see the fields of `Circle` in `Circle | Square`. So the union calls the function
// of each member in turn, and a derived function backs out if the value is not of its type.

import { definedKeys } from "./objects.ts";

const MISFIT = Symbol("misfit");

/** An exact trial also turns down a value with fields that the member does not have. */
let trial: "exact" | "loose" | undefined;

/** Outside a trial it does nothing. */
export function checkFit<T>(
  values: readonly T[],
  fits: (value: T) => boolean,
  keys?: readonly string[],
): void {
  if (trial === undefined) return;
  const allowed = trial === "exact" ? keys : undefined;
  trial = "loose";
  for (const value of values) {
    if (!fits(value)) throw MISFIT;
    if (allowed && definedKeys(value as object).some((key) => !allowed.includes(key))) throw MISFIT;
  }
}

export function firstFit<T>(attempts: readonly (() => T)[], otherwise: () => T = noMember): T {
  const outer = trial;
  for (const kind of ["exact", "loose"] as const) {
    for (const attempt of attempts) {
      try {
        trial = kind;
        return attempt();
      } catch (error) {
        if (error !== MISFIT) throw error;
      } finally {
        trial = outer;
      }
    }
  }
  return otherwise();
}

function noMember(): never {
  throw trial === undefined ? new TypeError("the value is of none of the union's types") : MISFIT;
}
