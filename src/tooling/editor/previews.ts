// The texts of "Show Expansion" and "Trace". A call is shown even if others in its file fail.

import { type Diagnostic, MacroError } from "../../diagnostics/diagnostic.ts";
import { render } from "../../diagnostics/render.ts";
import { inspect, type InspectRequest, observe } from "../../inspection/inspect.ts";
import { Inspector } from "../../inspection/inspector.ts";
import { READABLE } from "../../trace/entries.ts";
import { Recorder } from "../../trace/recorder.ts";
import { renderTrace } from "../../trace/render.ts";
import { traceOf } from "../../trace/trace.ts";
import { overlap, rangeAt } from "../view/ranges.ts";
import { recover } from "../view/recovery.ts";
import { expansionOf, NO_CALL, siteAt } from "./call-expansion.ts";
import { addImport, applyEdit } from "./import-list.ts";
import type { EditorAnswer } from "./protocol.ts";

const COLUMNS = 80;

export function expansionOfFile(request: InspectRequest): EditorAnswer {
  const result = inspect(request);
  return result.error === null ? { kind: "text", text: result.code } : failure(result.error);
}

export function expansionOfCall(whole: InspectRequest, cursor: number): EditorAnswer {
  const [request, offset] = withOthersRepaired(whole, cursor);
  const { source } = request;
  const inspector = new Inspector();
  const result = inspect({ ...request, inspector });
  if (result.error !== null) return failure(result.error);
  const site = siteAt(inspector, offset);
  if (site === undefined || !result.edits.some((edit) => overlap(edit, site)))
    return { kind: "refusal", reason: NO_CALL };

  const { edit, imports, declarations } = expansionOf(source, site, result);
  const indent = /^[ \t]*/.exec(source.slice(source.lastIndexOf("\n", edit.start) + 1))?.[0];
  const head = imports.reduce((text, name) => applyEdit(text, addImport(text, name)), "");
  const code = edit.text.replaceAll(`\n${indent}`, "\n") || "// It expands to nothing.";
  const parts = [head, code, ...declarations.map(({ text }) => text)].map((part) => part.trim());
  return { kind: "text", text: `${parts.filter((part) => part !== "").join("\n\n")}\n` };
}

/** As `macro-rules expand --trace --line` prints it. */
export function traceOfLine(whole: InspectRequest, cursor: number): EditorAnswer {
  const [request, offset] = withOthersRepaired(whole, cursor);
  const recorder = new Recorder(READABLE, {
    line: request.source.slice(0, offset).split("\n").length,
  });
  const result = observe(request, { observer: recorder });
  const hasFailed = result instanceof MacroError;
  const screen = { paint: (_: unknown, text: string) => text, columns: COLUMNS };
  const steps = [...renderTrace(traceOf(recorder, hasFailed ? [] : result.edits), screen)].join("");
  const text = [steps, hasFailed ? result.message : ""].filter(Boolean).join("\n");
  return text === "" ? { kind: "refusal", reason: NO_CALL } : { kind: "text", text };
}

function failure(error: Diagnostic): EditorAnswer {
  return { kind: "refusal", reason: render(error) };
}

/** The request for a text in which only the call at the cursor can fail, and the cursor in that. */
function withOthersRepaired(request: InspectRequest, cursor: number): [InspectRequest, number] {
  const { patched } = recover(request, cursor);
  const kept = patched
    .keptIn(rangeAt(0, patched.text.length))
    .findLast(({ from }) => from <= cursor);
  const offset = kept === undefined ? 0 : Math.min(kept.end, kept.start + cursor - kept.from);
  return [{ ...request, source: patched.text }, offset];
}
