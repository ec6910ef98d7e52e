// Arranges the tests of all arms so that each test is made once for the arms that share it. This is
// a backtracking automaton, as in Le Fessant and Maranget's "Optimizing Pattern Matching": unlike a
// decision tree, it never copies an arm. Where a branch finds no arm, the next one is tried.
//
//     { kind: "a", n: 0 } => 1,        object, has kind
//     { kind: "b" } => 2,                 kind is "a"
//     { kind: "a" } => 3,                    has n, n is 0: 1
//     _ => 4,                                3
//                                         kind is "b": 2
//                                      4
//
// The third arm may pass the second, since no value fits both.

import type { Budget } from "../../../syntax/limits.ts";
import type { Token } from "../../../syntax/tokens/token.ts";
import { areExclusive } from "./exclusion.ts";
import { bindSame, isTag, type PatternBinding, type Test } from "./tests.ts";

/** What an arm does once its pattern fits. */
export interface ArmOutcome {
  readonly guard: Token | null;
  /** An expression, or a `stmt` that throws. */
  readonly result: Token;
}

/** An arm, or one alternative of it, with the tests that are left to make. */
export interface MatchRow {
  readonly tests: readonly Test[];
  readonly bindings: readonly PatternBinding[];
  readonly outcome: ArmOutcome;
}

export type Decision =
  | {
      readonly kind: "branch";
      readonly tests: readonly Test[];
      readonly inner: readonly Decision[];
    }
  /** Neighbouring arms that bind the same names to the same parts. */
  | {
      readonly kind: "arms";
      readonly bindings: readonly PatternBinding[];
      readonly outcomes: ArmOutcome[];
    };

/** Rows that no value can reach are left out. */
export function decide(given: readonly MatchRow[], budget: Budget): Decision[] {
  const decisions: Decision[] = [];
  for (let rows = given; rows.length > 0;) {
    const [first] = rows;
    budget.spend(rows.length);
    if (first.tests.length === 0) {
      const last = decisions.at(-1);
      const { bindings, outcome } = first;
      if (last?.kind === "arms" && bindSame(last, first)) last.outcomes.push(outcome);
      else decisions.push({ kind: "arms", bindings, outcomes: [outcome] });
      rows = outcome.guard === null ? [] : rows.slice(1);
      continue;
    }
    const { sharing, others } = splitBy(first, rows);
    decisions.push(branchOf(sharing, budget));
    rows = others;
  }
  return decisions;
}

function splitBy(
  first: MatchRow,
  rows: readonly MatchRow[],
): Record<"sharing" | "others", MatchRow[]> {
  const [test] = first.tests;
  const sharing = [first];
  const others: MatchRow[] = [];
  // Such an arm's names need braces of their own, and those of its last test will do.
  const keepsBraces =
    first.tests.length === 1 && first.outcome.guard !== null && first.bindings.length > 0;
  let index = 1;
  for (; index < rows.length; index++) {
    const row = rows[index];
    if (row.tests[0]?.id !== test.id) {
      if (!areExclusive([test], row.tests)) break;
      others.push(row);
    } else if (keepsBraces && (row.tests.length > 1 || !bindSame(first, row))) break;
    // Testing for a property takes as long as comparing it many times, so tags do without.
    else if (sharing.length > 1 && sharing.every(startsWithTag) && !startsWithTag(row)) break;
    else sharing.push(row);
  }
  return { sharing, others: others.concat(rows.slice(index)) };
}

function branchOf(rows: readonly MatchRow[], budget: Budget): Decision {
  const [first] = rows;
  const count = rows.length === 1 ? first.tests.length : 1;
  // The test has to be made in full if any of the rows needs that.
  const tests = (rows.find((row) => !startsWithTag(row)) ?? first).tests.slice(0, count);
  const inner = decide(
    rows.map(({ tests, bindings, outcome }) => ({ tests: tests.slice(count), bindings, outcome })),
    budget,
  );
  const [only] = inner;
  return inner.length === 1 && only.kind === "branch"
    ? { kind: "branch", tests: [...tests, ...only.tests], inner: only.inner }
    : { kind: "branch", tests, inner };
}

function startsWithTag({ tests: [test] }: MatchRow): boolean {
  return isTag(test);
}

/** The outcomes that some value may come to. */
export function outcomesIn(decisions: readonly Decision[]): ArmOutcome[] {
  return decisions.flatMap((each) =>
    each.kind === "arms" ? each.outcomes : outcomesIn(each.inner),
  );
}

/** Whether the last decision takes every value that comes to it. */
export function isTotal(decisions: readonly Decision[]): boolean {
  const last = decisions.at(-1);
  return last?.kind === "arms" && last.outcomes.at(-1)?.guard === null;
}
