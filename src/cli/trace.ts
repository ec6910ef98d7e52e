import { MacroError } from "../diagnostics/diagnostic.ts";
import { painterFor, printDiagnostics } from "../hosts/shared/terminal.ts";
import { observe } from "../inspection/inspect.ts";
import type { Options } from "../project/config/options.ts";
import { projectHere } from "../project/config/project-here.ts";
import { FULL, READABLE } from "../trace/entries.ts";
import { type Focus, Recorder } from "../trace/recorder.ts";
import { renderTrace } from "../trace/render.ts";
import { traceOf } from "../trace/trace.ts";

export interface TraceRequest {
  readonly source: string;
  readonly filename: string;
  readonly options: Options;
  readonly focus: Focus;
  readonly isFull: boolean;
}

/** @throws {MacroError} once the steps up to the error are printed. */
export async function printTrace(request: TraceRequest): Promise<void> {
  const { stdout } = process;
  const recorder = new Recorder(request.isFull ? FULL : READABLE, request.focus);
  const { source, filename: file, options } = request;
  const result = observe({ project: projectHere(options), file, source }, { observer: recorder });
  const hasFailed = result instanceof MacroError;
  const screen = { paint: painterFor(stdout.fd), columns: stdout.columns || Infinity };
  for (const text of renderTrace(traceOf(recorder, hasFailed ? [] : result.edits), screen)) {
    // Waiting keeps a long trace out of memory, and the error after it.
    if (await new Promise((done) => stdout.write(text, done))) break;
  }
  if (recorder.calls.length === 0) console.error(nothingTraced(request.focus));
  if (hasFailed || result.warnings.length > 0) console.error();
  if (hasFailed) throw result;
  printDiagnostics(result.warnings);
}

function nothingTraced({ line, macro }: Focus): string {
  const what = macro === undefined ? "No call" : `No call of \`${macro}\``;
  return `${what} was expanded${line === undefined ? "" : ` on line ${line}`}.`;
}
