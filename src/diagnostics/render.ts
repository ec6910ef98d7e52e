import type { Diagnostic, Place } from "./diagnostic.ts";

export type Style = "error" | "warning" | "note" | "help" | "gutter" | "title";

/** Gives `text` the colour of a style. */
export type Paint = (style: Style, text: string) => string;

const plain: Paint = (_style, text) => text;

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 80;
const TAB = "    ";
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}]/u;

/** The whole diagnostic, laid out as rustc does. */
export function render(diagnostic: Diagnostic, paint: Paint = plain): string {
  const { severity, code, message } = diagnostic;
  const lines = [
    paint(severity, `${severity}[${code}]`) + paint("title", `: ${message}`),
    renderPlace(diagnostic, paint),
    renderFrame(diagnostic, paint),
  ];
  if (diagnostic.notes.length > 0) lines.push(renderNotes(diagnostic, paint));
  return lines.join("\n");
}

/** The source line with the place marked under it. */
export function renderFrame(diagnostic: Diagnostic, paint: Paint = plain): string {
  const { line, column, length, lineText, label, severity } = diagnostic;
  const start = column - 1;
  const end = start + Math.min(length, CONTEXT);
  const before = visible(
    (start > CONTEXT ? "…" : "") + lineText.slice(Math.max(0, start - CONTEXT), start),
  );
  const marked = visible(lineText.slice(start, end));
  const after = visible(
    lineText.slice(end, end + CONTEXT) + (lineText.length > end + CONTEXT ? "…" : ""),
  );
  const gutter = paint("gutter", `${indentOf(diagnostic)} |`);
  const marker = "^".repeat(Math.max(1, widthOf(marked))) + (label ? ` ${label}` : "");
  return [
    gutter,
    `${paint("gutter", `${line} |`)} ${before}${marked}${after}`.trimEnd(),
    `${gutter} ${" ".repeat(widthOf(before))}${paint(severity, marker)}`,
  ].join("\n");
}

/** The notes, each with its place; empty if there are none. */
export function renderNotes(diagnostic: Diagnostic, paint: Paint = plain): string {
  return diagnostic.notes
    .map(({ kind, message, place }) => {
      const text = `${paint(kind, kind)}: ${message}`;
      return place ? `${text}\n${renderPlace(place, paint)}` : text;
    })
    .join("\n");
}

function renderPlace(place: Place, paint: Paint): string {
  return `${indentOf(place)}${paint("gutter", "-->")} ${place.name}:${place.line}:${place.column}`;
}

function indentOf(place: Place): string {
  return " ".repeat(String(place.line).length);
}

/** Control characters in a user's file must not reach the terminal. */
export function visible(text: string): string {
  return text.replaceAll("\t", TAB).replace(/\p{Cc}/gu, "\uFFFD");
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (!/[\p{Mn}\p{Cf}]/u.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}
