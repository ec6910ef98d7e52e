// All that there is to say of one step.

import type { FailedRule, Location, MatchedRule, StepOutcome, Step } from "../../trace/entries.ts";
import { count } from "../../trace/wording.ts";
import { type Child, element, prose } from "./dom.ts";
import type { Highlight } from "./editor.ts";
import { coloured } from "./language.ts";

export interface LocatedMark extends Location {
  readonly style: Highlight["style"];
}

export function marksOf({ at, matching, hasFailed }: Step): LocatedMark[] {
  const call: LocatedMark = { ...at, style: "call" };
  if (matching?.matched) return [{ ...matching.matched.at, style: "matched" }, call];
  const furthest = hasFailed ? (matching?.failed ?? []).filter((rule) => rule.cameFurthest) : [];
  return [...furthest.flatMap(marksOfFailure), call];
}

/** `mark` shows places in the source; with `null`, the step's own. */
export function viewOf(
  step: Step,
  outcome: StepOutcome | undefined,
  mark: (marks: LocatedMark[] | null) => void,
): Child[] {
  const { call, remark, matching, result, hasFailed } = step;
  const failedRules = (matching?.failed ?? []).map((rule) => {
    const view = failedRuleView(rule);
    view.tabIndex = 0;
    for (const type of ["mouseenter", "focus"])
      view.addEventListener(type, () => mark(marksOfFailure(rule)));
    for (const type of ["mouseleave", "blur"]) view.addEventListener(type, () => mark(null));
    return view;
  });
  const more = matching?.moreFailed ?? 0;
  const failure = matching?.matched === null ? "No rule matches." : "The error is in this step.";
  return [
    row("", "call", coloured(call), remark !== null && element("span", "aside", remark)),
    ...failedRules,
    more > 0 && row("failed", "✗", `${count(more, "more rule")}, which came no further`),
    matching?.matched ? matchedRuleView(matching.matched) : null,
    result !== null && row("", "gives", codeOrNothing(result)),
    hasFailed && row("error", "error", failure),
    outcome !== undefined && row("", "in the end", codeOrNothing(outcome.lines.join("\n"))),
  ];
}

function marksOfFailure({ at, stoppedAt }: FailedRule): LocatedMark[] {
  return [at, stoppedAt].map((location) => ({ ...location, style: "failed" }));
}

function failedRuleView({ number, matcher, reason, cameFurthest }: FailedRule): HTMLElement {
  const badge = cameFurthest && element("span", "badge", "came furthest");
  const why = element("span", "reason", ...prose(reason), badge);
  return row("failed", `✗ rule ${number}`, coloured(matcher), why);
}

function matchedRuleView({ number, matcher, captures }: MatchedRule): HTMLElement {
  const pairs = captures.flatMap(({ name, value }) => [
    element("dt", "", coloured(name)),
    element("dd", "", codeOrNothing(value)),
  ]);
  const list = pairs.length > 0 && element("dl", "", ...pairs);
  return row("matched", `✓ rule ${number}`, coloured(matcher), list);
}

function codeOrNothing(code: string): HTMLElement {
  return code === "" ? element("span", "nothing", "nothing") : coloured(code);
}

function row(className: string, title: string, ...content: Child[]): HTMLElement {
  return element(
    "div",
    `row ${className}`,
    element("b", "", title),
    element("div", "", ...content),
  );
}
