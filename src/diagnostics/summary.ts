import type { Diagnostic } from "./diagnostic.ts";
import { renderNotes } from "./render.ts";

/**
 * A diagnostic for a host that draws the frame itself. It leaves nothing else out, since many tools
 * show only an error's message.
 */
export function summaryOf(diagnostic: Diagnostic): string {
  const { code, message, label, name, line, column } = diagnostic;
  const headline = `[${code}] ${message}${label ? ` (${label})` : ""}`;
  return `${headline}\n --> ${name}:${line}:${column}\n${renderNotes(diagnostic)}`.trimEnd();
}
