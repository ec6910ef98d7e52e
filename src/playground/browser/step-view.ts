// All that there is to say of one step.

import type {
  FailedRule,
  Location,
  MatchedRule,
  StepOutcome,
  Step,
  TracedCapture,
} from "../../trace/entries.ts";
import { count } from "../../trace/wording.ts";
import { type Child, element, prose } from "./dom.ts";
import type { Highlight } from "./editor.ts";
import { coloured } from "./language.ts";

export interface LocatedMark extends Location {
  readonly style: Highlight["style"];
}

/** Shows places in the source. The first of them is brought into view. */
export interface Marker {
  /** They stay marked until others are chosen, or the input changes. */
  chose(marks: readonly LocatedMark[], step: Step): void;
  /** They are marked as well, while the pointer stays. */
  pointed(marks: readonly LocatedMark[]): void;
}

export function marksOf({ at, matching, hasFailed }: Step): LocatedMark[] {
  const call: LocatedMark = { ...at, style: "call" };
  if (matching?.matched) {
    const { at: matcher, captures } = matching.matched;
    const taken = captures.flatMap(({ took }) => styled(took, "captured"));
    return [{ ...matcher, style: "matched" }, call, ...taken];
  }
  const furthest = hasFailed ? (matching?.failed ?? []).filter((rule) => rule.cameFurthest) : [];
  return [...furthest.flatMap(marksOfFailure), call];
}

export function viewOf(step: Step, outcome: StepOutcome | undefined, marker: Marker): Child[] {
  const { call, remark, matching, result, hasFailed } = step;
  const marking = (view: HTMLElement, chosen: LocatedMark[], pointed = chosen): HTMLElement => {
    view.tabIndex = 0;
    view.addEventListener("focus", () => marker.chose(chosen, step));
    // `mouseenter` also comes when an edit draws the step anew under a mouse that rests.
    view.addEventListener("mousemove", () => marker.pointed(pointed));
    view.addEventListener("mouseleave", () => marker.pointed([]));
    return view;
  };
  const failedRules = (matching?.failed ?? []).map((rule) =>
    marking(failedRuleView(rule), marksOfFailure(rule)),
  );
  const captures = (matching?.matched?.captures ?? []).map((capture) =>
    marking(captureView(capture), styled(capture.took, "captured"), styled(capture.took, "piece")),
  );
  const more = matching?.moreFailed ?? 0;
  const failure = matching?.matched === null ? "No rule matches." : "The error is in this step.";
  return [
    row("", "call", coloured(call), remark !== null && element("span", "aside", remark)),
    ...failedRules,
    more > 0 && row("failed", "✗", `${count(more, "more rule")}, which came no further`),
    matching?.matched ? matchedRuleView(matching.matched, captures) : null,
    result !== null && row("", "gives", codeOrNothing(result)),
    hasFailed && row("error", "error", failure),
    outcome !== undefined && row("", "in the end", codeOrNothing(outcome.lines.join("\n"))),
  ];
}

function marksOfFailure({ at, stoppedAt }: FailedRule): LocatedMark[] {
  return styled([at, stoppedAt], "failed");
}

function styled(locations: readonly Location[], style: LocatedMark["style"]): LocatedMark[] {
  return locations.map((location) => ({ ...location, style }));
}

function failedRuleView({ number, matcher, reason, cameFurthest }: FailedRule): HTMLElement {
  const badge = cameFurthest && element("span", "badge", "came furthest");
  const why = element("span", "reason", ...prose(reason), badge);
  return row("failed", `✗ rule ${number}`, coloured(matcher), why);
}

function captureView({ name, value }: TracedCapture): HTMLElement {
  const pair = [element("dt", "", coloured(name)), element("dd", "", codeOrNothing(value))];
  return element("div", "capture", ...pair);
}

function matchedRuleView({ number, matcher }: MatchedRule, captures: HTMLElement[]): HTMLElement {
  const list = captures.length > 0 && element("dl", "", ...captures);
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
