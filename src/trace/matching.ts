// Tells how a call fared with each rule. The rules run a second time for this, and only for the
// steps that are shown, so the expander records nothing while it matches.

import type { Macro } from "../model/macro.ts";
import type { Rule } from "../rules/definition.ts";
import type { Capture } from "../rules/matcher/captures.ts";
import { comparePaths, mismatchOf, Progress } from "../rules/matcher/mismatch.ts";
import { match } from "../rules/matcher/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { Budget, placeLimit } from "../syntax/limits.ts";
import { ParserDriver } from "../syntax/parser/driver.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import { locationsOfCapture } from "./capture-locations.ts";
import type { Bounds, MatchedRule, Matching, TriedRule } from "./entries.ts";
import { excerptOf, excerptOfCapture, locationOf } from "./excerpts.ts";

/** How many tokens tell where in the input a rule stopped. */
const CONTEXT = 5;

interface Attempt {
  readonly rule: Rule;
  readonly number: number;
  readonly progress: Progress;
  readonly captures: Capture[] | null;
}

/** `null` if the definition is broken, or if matching costs more than the bounds allow. */
export function matchingOf(
  macro: Macro,
  expansion: Expansion,
  input: Token,
  bounds: Bounds,
): Matching | null {
  const attempts = attemptsOf(macro, expansion, input, bounds);
  if (attempts === null) return null;
  const matched = attempts.find(({ captures }) => captures !== null);
  const failed = attempts.filter((attempt) => attempt !== matched);
  const byProgress = failed.toSorted((a, b) => comparePaths(b.progress.path, a.progress.path));
  const listed = byProgress.slice(0, bounds.failedRules).sort((a, b) => a.number - b.number);
  const isFurthest = ({ progress }: Attempt): boolean =>
    comparePaths(progress.path, byProgress[0].progress.path) === 0;
  const hasFurthest = matched === undefined && !failed.every(isFurthest);
  return {
    failed: listed.map((attempt) => {
      const { token, expected } = mismatchOf([attempt.progress], [attempt.rule.token]);
      return {
        ...triedRule(attempt, bounds),
        reason: `expected ${expected}, found ${whatWasFound(attempt.progress, input)}`,
        stoppedAt: locationOf(token),
        cameFurthest: hasFurthest && isFurthest(attempt),
      };
    }),
    moreFailed: failed.length - listed.length,
    matched: matched?.captures ? matchedRule(matched, matched.captures, bounds) : null,
  };
}

function matchedRule(attempt: Attempt, captures: Capture[], bounds: Bounds): MatchedRule {
  return {
    ...triedRule(attempt, bounds),
    captures: Array.from(attempt.rule.matcher.variables.values(), ({ name, slot }) => ({
      name,
      value: excerptOfCapture(captures[slot], bounds.tokens),
      took: locationsOfCapture(captures[slot]),
    })),
  };
}

function attemptsOf(
  macro: Macro,
  expansion: Expansion,
  input: Token,
  bounds: Bounds,
): Attempt[] | null {
  const { limits } = macro.module.parser.budget;
  const work = Math.min(bounds.work, limits.work);
  const parser = new ParserDriver(new Budget({ ...limits, work }));
  const attempts: Attempt[] = [];
  try {
    for (const [index, rule] of macro.compile().entries()) {
      if (rule.kind !== expansion.kind) continue;
      const progress = new Progress();
      const captures = match(rule.matcher, input, parser, progress);
      attempts.push({ rule, number: index + 1, progress, captures });
      if (captures !== null) break;
    }
    return attempts;
  } catch (error) {
    if (placeLimit(error, limits, input, null) instanceof CompileError) return null;
    throw error;
  }
}

function triedRule({ rule, number }: Attempt, bounds: Bounds): TriedRule {
  // What an attribute's arguments must be stands before its matcher.
  const [first] = rule.matcher.program;
  const args = rule.kind === "attr" && first.op === "tree" ? first.token : null;
  const show = (token: Token): string => excerptOf(TokenStream.of([token]), 2 * bounds.tokens);
  return {
    number,
    matcher: args === null ? show(rule.token) : `attr${show(args)} ${show(rule.token)}`,
    at: locationOf(rule.token),
  };
}

function whatWasFound({ path, token, found }: Progress, input: Token): string {
  const isOpaque = token.kind === "opaque";
  const what = isOpaque ? `${found} (\`${excerptOf(token.inside, CONTEXT)}\`)` : found;
  let bracket = input;
  for (const index of path.slice(0, -1)) {
    const inner = bracket.inside.at(index);
    if (inner.trees === null) return what;
    bracket = inner;
  }
  const index = path.at(-1) ?? 0;
  if (index === 0)
    return bracket === input
      ? what
      : `${what} in \`${excerptOf(TokenStream.of([bracket]), CONTEXT)}\``;
  const trees = bracket.inside;
  // Punctuation alone tells little.
  let from = Math.max(0, index - (trees.at(index - 1).kind === "punct" ? 2 : 1));
  while (from > 0 && trees.slice(from - 1, index).size <= CONTEXT) from--;
  const before = excerptOf(trees.slice(from, index), 2 * CONTEXT);
  return `${what} after \`${from > 0 ? "… " : ""}${before}\``;
}
