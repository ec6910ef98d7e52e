// What a trace says. It is plain data, which the command prints and the playground draws.

import type { Range } from "../inspection/segments.ts";
import type { LineColumn } from "../syntax/source.ts";

export interface Location extends Range, LineColumn {
  /** The path from the project's root. */
  readonly file: string;
}

/** Some code on one line. `…` stands for what is left out, and `«…»` encloses an opaque capture. */
export type Excerpt = string;

export interface TriedRule {
  /** Its place in the definition, from 1. */
  readonly number: number;
  readonly matcher: Excerpt;
  readonly at: Location;
}

export interface FailedRule extends TriedRule {
  /** Such as ``expected `,`, found `;` after `a` ``. */
  readonly reason: string;
  readonly stoppedAt: Location;
  /** No rule matched, and this one came further than some, and no less far than any. */
  readonly cameFurthest: boolean;
}

export interface TracedCapture {
  readonly name: string;
  /** The rounds of a repetition are in `⟨…⟩`, except those of `$($name:tt)*`. */
  readonly value: Excerpt;
  /** Where its tokens were written. An accumulator's come from many places. */
  readonly took: readonly Location[];
}

export interface MatchedRule extends TriedRule {
  readonly captures: readonly TracedCapture[];
}

export interface Matching {
  readonly failed: readonly FailedRule[];
  /** How many more rules failed, none of them later than those that are listed. */
  readonly moreFailed: number;
  readonly matched: MatchedRule | null;
}

/**
 * How a step hangs on the tree. A `recursion` is the last call of its parent, and stays at the
 * parent's level, so that a muncher reads straight down.
 */
export type TraceLink = "root" | "branch" | "last-branch" | "recursion";

export interface TracePosition {
  /** How far it is indented. */
  readonly level: number;
  readonly link: TraceLink;
  readonly hasChildren: boolean;
}

/** One call. */
export interface Step extends TracePosition {
  readonly kind: "step";
  /** Counts the steps in the order in which they were taken, from 1. */
  readonly number: number;
  /** How many steps are left out just before it. */
  readonly skipped: number;
  /** The number of the step that led to it, if the tree does not show that. */
  readonly hiddenParent: number | null;
  readonly call: Excerpt;
  readonly at: Location;
  /** The call that the file's author wrote, and that led here. */
  readonly sourceCall: Location;
  /** What there is to say of a macro that is not plain to see, such as "built in". */
  readonly remark: string | null;
  /** `null` for a macro whose rules are not shown. */
  readonly matching: Matching | null;
  /** `null` if it did not come that far. The calls in it are the next steps. */
  readonly result: Excerpt | null;
  readonly hasFailed: boolean;
}

/** The code that the steps before it have become in the end. */
export interface StepOutcome {
  readonly kind: "outcome";
  readonly lines: readonly string[];
}

export type TraceEntry = Step | StepOutcome;

/** How much a trace shows. */
export interface Bounds {
  /** The steps at the start and at the end of what one of the file's calls leads to. */
  readonly firstSteps: number;
  readonly lastSteps: number;
  /** After this many steps, only the last ones of the file are kept. */
  readonly steps: number;
  readonly failedRules: number;
  /** The tokens of an excerpt. */
  readonly tokens: number;
  /** The lines of an outcome. */
  readonly lines: number;
  /** What matching one step again may cost. */
  readonly work: number;
  /** Whether the rules and the own calls of `macro-rules/std` are shown. */
  readonly opensStandard: boolean;
}

export const READABLE: Bounds = {
  firstSteps: 30,
  lastSteps: 20,
  steps: 500,
  failedRules: 12,
  tokens: 48,
  lines: 16,
  work: 2_000_000,
  opensStandard: false,
};

export const FULL: Bounds = {
  firstSteps: Infinity,
  lastSteps: 0,
  steps: Infinity,
  failedRules: Infinity,
  tokens: Infinity,
  lines: Infinity,
  work: Infinity,
  opensStandard: true,
};
