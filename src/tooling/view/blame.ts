// Says where in the source, if anywhere, each of TypeScript's diagnostics about a view belongs.

import type { FileRange, Range } from "../../inspection/segments.ts";
import { directivesOverCalls } from "./directives.ts";
import { contains, indexAtOutput, lengthOf, overlap, rangeAt } from "./ranges.ts";
import { wordAt } from "./rough-tokens.ts";
import type { ViewSpan } from "./spans.ts";
import { isVarying } from "./varying.ts";
import type { View } from "./view.ts";

/** A diagnostic, with its range in the view's code. */
export interface Finding extends Range {
  readonly code: number;
  readonly message: string;
}

export interface Blame extends Range {
  /** Set if the fault is a template's. The range is then that of the call. */
  readonly macro?: string | undefined;
  readonly template?: FileRange | undefined;
}

/** Declarations, labels and statements that are never used or reached. */
const NEEDLESS = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205, 7027, 7028]);
/** Conditions whose outcome is known. */
const FOREGONE = new Set([2367, 2678, 2869, 2871, 2872, 2873]);

const UNUSED_EXPECT_ERROR = 2578;

/** Those of `findings` that are to be shown, each once. */
export function blame<F extends Finding>(view: View, findings: readonly F[]): [F, Blame][] {
  if (findings.length === 0) return [];
  const shown: [F, Blame][] = [];
  const firstAt = new Map<string, Finding>();
  const directives = directivesOverCalls(view);
  const fulfilled: Range[] = [];
  for (const finding of findings.toSorted((a, b) => a.start - b.start)) {
    const spans = spansIn(view, finding);
    const place = sourceOf(view, finding, spans);
    if (finding.start > view.checkedLength || isArtifact(view, finding, place, spans)) continue;
    const directive = directives.find(({ line }) => contains(line, rangeAt(place.start, 0)));
    if (directive !== undefined) {
      fulfilled.push(directive.comment);
      continue;
    }
    // An argument that is used twice has its fault twice, and not always under one code.
    const { template } = place;
    const key = `${place.start} ${place.end} ${template?.file} ${template?.start}`;
    if (!firstAt.has(key)) firstAt.set(key, finding);
    if (firstAt.get(key)!.start === finding.start) shown.push([finding, place]);
  }
  return shown.filter(
    ([{ code }, place]) =>
      code !== UNUSED_EXPECT_ERROR || !fulfilled.some((comment) => overlap(comment, place)),
  );
}

/** A message that names the macro at fault on its first line. */
export function namingMacro(message: string, { macro }: Blame): string {
  return macro === undefined
    ? message
    : message.replace(/$/m, () => ` In the expansion of ${macro}.`);
}

/** The smallest range of the source that holds all that a range of the view's code came from. */
export function sourceOf(view: View, output: Range, spans = spansIn(view, output)): Blame {
  const placed = spans.filter(({ kind }) => kind !== "generated");
  if (placed.length === 0) {
    const start = spans[0]?.source.start ?? 0;
    return rangeAt(start, wordAt(view.source, start).length);
  }
  let [start, end] = [Infinity, 0];
  for (const { kind, source, output: own } of placed) {
    const cut = (length: number): number =>
      kind === "verbatim" ? Math.min(Math.max(0, length), lengthOf(own)) : 0;
    start = Math.min(start, source.start + cut(output.start - own.start));
    end = Math.max(end, source.end - cut(own.end - output.end));
  }
  const culprit = placed.find(
    ({ kind, source }) => kind === "template" && contains(source, { start, end }),
  );
  return { start, end, macro: culprit?.macro, template: culprit?.template };
}

/** The spans that a range of the view's code touches, or else the one before it. */
function spansIn({ spans }: View, { start, end }: Range): readonly ViewSpan[] {
  const low = indexAtOutput(spans, start);
  let high = low;
  while (high < spans.length && spans[high].output.start < Math.max(end, start + 1)) high++;
  return spans.slice(low < high ? low : Math.max(0, low - 1), high);
}

/** Whether it comes of how the view was made, and not of what the author wrote. */
function isArtifact(
  view: View,
  { code, message }: Finding,
  place: Blame,
  spans: readonly ViewSpan[],
): boolean {
  if (view.silent.some((range) => range.start <= place.start && place.start <= range.end))
    return true;
  if (FOREGONE.has(code)) {
    const isNamed = ({ output }: ViewSpan): boolean =>
      message.includes(`'${view.code.slice(output.start, output.end)}'`);
    return spans.some(isVarying) || view.spans.some((span) => isVarying(span) && isNamed(span));
  }
  if (!NEEDLESS.has(code)) return false;
  const name = view.source.slice(place.start, place.end).replace("#", "");
  return (
    spans[0].kind === "template" ||
    spans[0].kind === "generated" ||
    view.usedElsewhere.some((range) => overlap(range, place)) ||
    (isMember(view.source, place) && view.leftOut.some(({ text }) => text === name))
  );
}

function isMember(source: string, { start }: Range): boolean {
  const before = source.slice(Math.max(0, start - 40), start);
  return source[start] === "#" || /\bprivate\s+(?:\w+\s+)*$/.test(before);
}
