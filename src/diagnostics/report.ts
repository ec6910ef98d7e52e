// Turns the core's faults into diagnostics.

import type {
  ErrorCode,
  CompileError,
  Span,
  Warning,
  WarningCode,
} from "../syntax/compile-error.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { Diagnostic, Note, Place } from "./diagnostic.ts";

/** How many calls are listed at each end of a long chain. */
const CALLS_AT_EACH_END = 3;

export function diagnose(
  fault: CompileError<ErrorCode | WarningCode>,
  severity: Diagnostic["severity"],
): Diagnostic {
  const { code, message, details } = fault;
  // What goes wrong inside a standard macro is shown at the user's call of it.
  const { source, origin } = fault.span;
  const span = source.isStandard
    ? ((details.within ?? origin)?.sourceCall ?? fault.span)
    : fault.span;
  const within = details.within === undefined ? origin : details.within;
  const explained = code === "bad-expansion" ? within?.explain?.(fault.span) : undefined;
  const notes: Note[] = [...(details.notes ?? []), ...(explained ?? [])].map((note) => ({
    kind: "note",
    message: note.message,
    ...(note.span && { place: placeOf(note.span) }),
  }));
  const template = code === "bad-expansion" && span.origin !== within ? within?.template : null;
  if (template && !template.source.isStandard)
    notes.push({ kind: "note", message: "in this template", place: placeOf(template) });
  notes.push(...callsLeadingTo(within, span));
  if (details.help !== undefined) notes.push({ kind: "help", message: details.help });
  return {
    severity,
    code,
    message,
    ...placeOf(span),
    ...(details.label !== undefined && { label: details.label }),
    notes,
  };
}

/** A template's warning comes up once for each of its expansions. */
export function diagnoseWarnings(warnings: readonly Warning[]): Diagnostic[] {
  const byPlace = new Map<string, Warning>();
  for (const warning of warnings) {
    const { code, span, message } = warning;
    const key = `${code} ${span.start} ${span.source.path} ${code === "proc-macro" ? message : ""}`;
    if (!byPlace.has(key)) byPlace.set(key, warning);
  }
  return [...byPlace.values()].map((warning) => diagnose(warning, "warning"));
}

function placeOf({ source, start, end }: Span): Place {
  const { line, column } = source.locate(start);
  const lineText = source.lineText(line);
  const length = Math.max(0, Math.min(end - start, lineText.length - column + 1));
  return { file: source.path, name: source.name, line, column, length, lineText };
}

/** From the innermost call back to the one that the author wrote. */
function callsLeadingTo(innermost: Expansion | null, span: Span): Note[] {
  const calls: Expansion[] = [];
  for (let expansion = innermost; expansion !== null; expansion = expansion.parent) {
    if (!expansion.call.source.isStandard) calls.push(expansion);
    if (expansion.call === innermost!.sourceCall) break;
  }
  const notes: Note[] = [];
  for (let i = 0; i < calls.length;) {
    const { label, call, close } = calls[i];
    let times = 1;
    while (
      calls[i + times]?.call.start === call.start &&
      calls[i + times].call.source === call.source
    )
      times++;
    // The frame already shows a call that starts on the line of the place, and holds it.
    const holdsPlace =
      span.source === call.source && span.start >= call.start && span.end <= close.end;
    const isShown =
      i === 0 && times === 1 && holdsPlace && placeOf(call).line === placeOf(span).line;
    const message = `in ${times === 1 ? "this call" : `${times.toLocaleString("en-US")} nested calls`} of ${label}`;
    if (!isShown) notes.push({ kind: "note", message, place: placeOf(call) });
    i += times;
  }
  const folded = notes.length - 2 * CALLS_AT_EACH_END;
  if (folded > 1)
    notes.splice(CALLS_AT_EACH_END, folded, {
      kind: "note",
      message: `in ${folded.toLocaleString("en-US")} more calls`,
    });
  return notes;
}
