import type { Diagnostic, Place } from "../../diagnostics/diagnostic.ts";

import type { Range } from "../../inspection/segments.ts";
import type { PageProblem } from "../messages.ts";
import { button, byId, type Child, element, fill, prose } from "./dom.ts";

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 60;

/** `select` takes the user to a place in the source. */
export function showProblems(
  problems: readonly PageProblem[],
  select: (range: Range) => void,
): void {
  const linkTo = (place: Place | undefined, range: Range | null): Child => {
    if (place === undefined) return null;
    if (range === null) return element("span", "place", `${place.name}:${place.line}`);
    return button("place", () => select(range), `line ${place.line}`);
  };
  const articles = problems.map(({ diagnostic, range, noteRanges }) => {
    const { severity, code, message, label, notes } = diagnostic;
    const title = element("strong", "", `${severity}[${code}]`);
    return element(
      "article",
      `problem ${severity}`,
      element("h3", "", title, " ", ...prose(message), " ", linkTo(diagnostic, range)),
      frameOf(diagnostic),
      label !== undefined && element("p", "expected", ...prose(label)),
      ...notes.map((note, i) =>
        element(
          "p",
          "",
          element("b", "", note.kind),
          " ",
          ...prose(note.message),
          " ",
          linkTo(note.place, noteRanges[i]),
        ),
      ),
    );
  });
  fill(byId("problems"), articles);
}

function frameOf({ lineText, column, length, severity }: Diagnostic): HTMLElement {
  const start = column - 1;
  const end = start + Math.min(length, CONTEXT);
  return element(
    "pre",
    "",
    start > CONTEXT && "…",
    lineText.slice(Math.max(0, start - CONTEXT), start).trimStart(),
    element("span", `mark-${severity}`, lineText.slice(start, end)),
    lineText.slice(end, end + CONTEXT),
    lineText.length > end + CONTEXT && "…",
  );
}

export function showCrash(message: string): void {
  const title = element("h3", "", element("strong", "", "The expander stopped"), " ", message);
  fill(byId("problems"), [element("article", "problem error", title)]);
}
