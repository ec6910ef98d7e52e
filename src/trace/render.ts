// Draws a trace as text.

import { type Paint, type Style, visible } from "../diagnostics/render.ts";
import type { TraceEntry, Location, Matching, StepOutcome, Step, TriedRule } from "./entries.ts";
import { count } from "./wording.ts";

export interface Screen {
  readonly paint: Paint;
  /** Where lines are wrapped. */
  readonly columns: number;
}

/** A line of a step. If `text` is wrapped, it stays clear of `lead`. */
interface Line {
  readonly lead: string;
  readonly style: Style;
  readonly text: string;
  readonly textStyle?: Style;
}

const NARROWEST = 30;
const NOTHING = "(nothing)";

/** Yields the text of each entry. */
export function* renderTrace(entries: Iterable<TraceEntry>, screen: Screen): Generator<string> {
  /** For each level above the step at hand, the line that goes on to later steps, or space. */
  const guides: string[] = [];
  let isFirst = true;
  for (const entry of entries) {
    const lines =
      entry.kind === "step" ? drawStep(entry, guides, screen) : drawOutcome(entry, screen);
    const startsTree = entry.kind === "step" && entry.link === "root" && !isFirst;
    yield `${startsTree ? "\n" : ""}${lines.join("\n")}\n`;
    isFirst = false;
  }
}

function drawStep(step: Step, guides: string[], screen: Screen): string[] {
  const { level, link, skipped, hasChildren } = step;
  const isBranch = link === "branch" || link === "last-branch";
  guides.length = level;
  if (isBranch) guides[level - 1] = link === "branch" ? "│ " : "  ";
  const own = guides.join("");
  const above = isBranch ? own.slice(0, -2) : own;
  const corner = isBranch ? (link === "branch" ? "├─" : "└─") : "";
  const inside = own + (hasChildren ? "│ " : "  ");
  const gap = `${count(skipped, "step")} left out; --full shows all`;
  const title: Line = { lead: "", style: "gutter", text: step.call, textStyle: "title" };
  return [
    ...(skipped > 0 ? draw({ lead: "┊ ", style: "warning", text: gap }, above, above, screen) : []),
    ...draw(title, `${above}${corner}● `, inside, screen),
    ...linesOf(step).flatMap((line) => draw(line, inside, inside, screen)),
  ];
}

function linesOf(step: Step): Line[] {
  const { number, hiddenParent, at, remark, matching, result, hasFailed } = step;
  const parent = hiddenParent === null ? "" : ` (in step ${count(hiddenParent)})`;
  const place = `step ${count(number)}${parent} at ${placeOf(at)}${remark ? `, ${remark}` : ""}`;
  const lines: Line[] = [{ lead: "", style: "gutter", text: place, textStyle: "gutter" }];
  if (matching !== null) lines.push(...linesOfMatching(matching));
  if (result !== null) lines.push({ lead: "→ ", style: "help", text: result || NOTHING });
  if (hasFailed) {
    const text = matching?.matched === null ? "no rule matches" : "the error is in this step";
    lines.push({ lead: "✗ ", style: "error", text, textStyle: "error" });
  }
  return lines;
}

function linesOfMatching({ failed, moreFailed, matched }: Matching): Line[] {
  const rule = (sign: string, style: Style, { number, matcher }: TriedRule): Line => ({
    lead: `${sign} rule ${number}  `,
    style,
    text: matcher,
  });
  const lines = failed.flatMap((each): Line[] => [
    rule("✗", "warning", each),
    {
      lead: "    ",
      style: "gutter",
      text: each.reason + (each.cameFurthest ? " (came furthest)" : ""),
      textStyle: each.cameFurthest ? "title" : undefined,
    },
  ]);
  if (moreFailed > 0) {
    const text = `${count(moreFailed, "more rule")}, which came no further`;
    lines.push({ lead: "✗ ", style: "warning", text });
  }
  if (matched === null) return lines;
  const width = matched.captures.reduce((most, { name }) => Math.max(most, name.length), 0);
  const captures = matched.captures.map(({ name, value }): Line => ({
    lead: `    ${name.padEnd(width)} = `,
    style: "help",
    text: value || NOTHING,
  }));
  return [...lines, rule("✓", "note", matched), ...captures];
}

function drawOutcome({ lines }: StepOutcome, screen: Screen): string[] {
  const isEmpty = lines.length === 1 && lines[0] === "";
  return (isEmpty ? [NOTHING] : lines).flatMap((text, i) =>
    draw({ lead: i === 0 ? "= " : "  ", style: "note", text }, "", "", screen),
  );
}

function placeOf({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** `first` stands before the first row of the line, and `later` before the others. */
function draw(line: Line, first: string, later: string, { paint, columns }: Screen): string[] {
  const { lead, style, text, textStyle } = line;
  const painted = (how: Style | undefined, part: string): string =>
    how === undefined || part.trim() === "" ? part : paint(how, part);
  const width = Math.max(NARROWEST, columns - first.length - lead.length);
  return wrap(visible(text), width).map(
    (row, i) =>
      painted("gutter", i === 0 ? first : later) +
      (i === 0 ? painted(style, lead) : " ".repeat(lead.length)) +
      painted(textStyle, row),
  );
}

function wrap(text: string, width: number): string[] {
  const rows: string[] = [];
  let from = 0;
  while (text.length - from > width) {
    const space = text.lastIndexOf(" ", from + width);
    const end = space > from ? space : text.indexOf(" ", from + width);
    if (end < 0) break;
    rows.push(text.slice(from, end));
    from = end + 1;
  }
  return [...rows, text.slice(from)];
}
