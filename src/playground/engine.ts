// Expands one input, and gathers all that the page shows of it. It uses nothing of Node's or the DOM's.

import type { Diagnostic, Note, Place } from "../diagnostics/diagnostic.ts";
import { diagnose, diagnoseWarnings } from "../diagnostics/report.ts";
import type { Emitted } from "../emit/emit.ts";
import { type Range, segmentsOf } from "../inspection/segments.ts";
import type { Module } from "../model/module.ts";
import type { Run, Task } from "../model/run.ts";
import { mayUseMacros, Pipeline } from "../pipeline.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { Source } from "../syntax/source.ts";
import { firstToken } from "../syntax/tree/node.ts";
import { type Bounds, READABLE } from "../trace/entries.ts";
import { traceOf } from "../trace/trace.ts";
import type { Input, PageProblem, PageReport } from "./messages.ts";
import { LIMITS, OutOfReach, Sandbox, type StandardSources } from "./sandbox.ts";
import { SwitchRecorder } from "./switches.ts";

/** The page shows one step at a time, so it has room for more than a terminal has. */
const BOUNDS: Bounds = {
  ...READABLE,
  firstSteps: 200,
  lastSteps: 100,
  steps: 600,
  failedRules: 30,
  tokens: 96,
  lines: 40,
};

const MAX_PROBLEMS = 50;

export function expandInput(
  { name, source: text, cfg }: Input,
  standard: StandardSources,
): PageReport {
  const source = new Source(name, name, text);
  const sandbox = new Sandbox(standard, cfg);
  const recorder = new SwitchRecorder(BOUNDS);
  let run: Run | undefined;
  const report = (
    emitted: Pick<Emitted, "code" | "edits"> | null,
    diagnostics: Diagnostic[],
  ): PageReport => ({
    output: emitted && { code: emitted.code, segments: segmentsOf(source, emitted.edits) },
    problems: diagnostics.slice(0, MAX_PROBLEMS).map((each) => problemOf(each, source)),
    trace: [...traceOf(recorder, emitted?.edits ?? [])],
    switches: run === undefined ? null : recorder.switchesOf(run.module.file.trees),
  });
  const untouched = { code: source.text, edits: [] };
  if (!mayUseMacros(source.text)) return { ...report(untouched, []), switches: [] };

  try {
    const pipeline = new Pipeline(source, {
      target: { kind: "bundle" },
      limits: LIMITS,
      environment: sandbox,
      observer: recorder,
      tracksTokens: true,
    });
    run = pipeline.run;
    sandbox.walk = run.walk;
    const emitted = pipeline.finish(sandbox) ?? untouched;
    // A key that nothing sets is a switch that is off.
    const warnings = run.warnings.filter(({ code }) => code !== "unknown-cfg");
    return report(emitted, diagnoseWarnings(warnings));
  } catch (error) {
    const task = run?.walk.tasks.at(-1);
    const fault = error instanceof OutOfReach && task ? outOfReach(error, task) : error;
    if (!(fault instanceof CompileError)) throw error;
    recorder.failed(fault);
    const diagnostic = diagnose(fault, "error");
    const notes = [...diagnostic.notes, ...notesOnPlayground(diagnostic, sandbox, run?.module)];
    return report(null, [{ ...diagnostic, notes }]);
  }
}

/** Without this, `name!(…)` would pass for a non-null assertion, and stay. */
function outOfReach({ specifier }: OutOfReach, { node, within }: Task): CompileError {
  return new CompileError(
    "unknown-macro",
    `the playground cannot read "${specifier}", where this macro is from`,
    firstToken(node),
    {
      notes: [{ message: 'it has only this file and "macro-rules/std"' }],
      help: "copy the definition here in place of its import, or use `macro-rules expand --trace`",
      within,
    },
  );
}

/** What a build's message would leave the user to guess. */
function notesOnPlayground({ code }: Diagnostic, sandbox: Sandbox, module?: Module): Note[] {
  const notes: Note[] = [];
  const add = (message: string): number => notes.push({ kind: "note", message });
  if (code === "limit") add("the playground's limits are fixed, and no higher than a build's");
  if (code === "bad-input" && sandbox.hasReadVariable)
    add("no environment variable is set in the playground");
  if (module !== undefined && module.definitions.procedures.size > 0)
    add("this file is build-time code, which does not run in the playground");
  return notes;
}

function problemOf(diagnostic: Diagnostic, source: Source): PageProblem {
  const rangeOf = (place: Place | undefined): Range | null => {
    if (place?.file !== source.path) return null;
    const start = source.lineStarts[place.line - 1] + place.column - 1;
    return { start, end: start + place.length };
  };
  const noteRanges = diagnostic.notes.map(({ place }) => rangeOf(place));
  return { diagnostic, range: rangeOf(diagnostic), noteRanges };
}
