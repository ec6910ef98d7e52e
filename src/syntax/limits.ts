import { CompileError, type ErrorDetails, type Span } from "./compile-error.ts";
import type { Expansion } from "./tokens/origin.ts";

/** Bounds on the expansion of one file. */
export interface Limits {
  /** Depth of calls within calls. */
  readonly depth: number;
  /** Calls expanded. */
  readonly calls: number;
  /** Tokens in one expansion, or in the output. */
  readonly tokens: number;
  /** Tokens matched and copied, and the length of joined names and strings. */
  readonly work: number;
  /** Depth of brackets, or of constructs within one bracket, in a file that uses macros. */
  readonly nesting: number;
  /** Milliseconds for one run of build-time code. */
  readonly time: number;
}

export const DEFAULT_LIMITS: Limits = {
  depth: 10_000,
  calls: 500_000,
  tokens: 5_000_000,
  work: 100_000_000,
  nesting: 1_000,
  time: 10_000,
};

type CountedLimit = Exclude<keyof Limits, "time">;

const WHAT_EXCEEDS: Record<CountedLimit, (bound: string) => string> = {
  depth: (bound) => `calls are nested more than ${bound} deep`,
  calls: (bound) => `more than ${bound} calls were expanded`,
  tokens: (bound) => `the expansion has more than ${bound} tokens`,
  work: (bound) => `expanding takes more than ${bound} steps`,
  nesting: (bound) => `code is nested more than ${bound} deep`,
};

export function limitError(
  limits: Limits,
  limit: CountedLimit,
  span: Span,
  details?: ErrorDetails,
): CompileError {
  const what = WHAT_EXCEEDS[limit](limits[limit].toLocaleString("en-US"));
  return new CompileError(
    "limit",
    `${what}; the option \`limits.${limit}\` raises this`,
    span,
    details,
  );
}

/** Thrown from deep inside a phase. Whoever knows the call at hand makes a `CompileError` of it. */
export class LimitReached {
  readonly limit: CountedLimit;
  /** A better place than the call. */
  readonly span: Span | null;

  constructor(limit: CountedLimit, span: Span | null = null) {
    this.limit = limit;
    this.span = span;
  }
}

/** Counts the work done for one file. It is never timed, so the same input always fares the same. */
export class Budget {
  readonly limits: Limits;
  work = 0;

  constructor(limits: Limits) {
    this.limits = limits;
  }

  /** For a string that an expansion makes. */
  spendOnText(text: string): void {
    this.spend(1 + (text.length >> 1));
  }

  spend(work: number): void {
    this.work += work;
    if (this.work > this.limits.work) throw new LimitReached("work");
  }
}

/** The limits of JavaScript itself, which only the message of a `RangeError` tells apart. */
const ENGINE_LIMITS = [
  [/call stack/i, "code is nested too deeply to be expanded"],
  [/string length/i, "the expansion is longer than a string can be"],
] as const;

/** What to throw for `error`: a `limit` error at `place` if it says that one was reached, or else itself. */
export function placeLimit(
  error: unknown,
  limits: Limits,
  place: Span,
  within: Expansion | null,
): unknown {
  if (error instanceof LimitReached)
    return limitError(limits, error.limit, error.span ?? place, { within });
  const reached =
    error instanceof RangeError && ENGINE_LIMITS.find(([sign]) => sign.test(error.message));
  return reached ? new CompileError("limit", reached[1], place, { within }) : error;
}
