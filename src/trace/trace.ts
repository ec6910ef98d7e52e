// From recorded calls to the entries of a trace. They are made one at a time, since a full trace may
// not fit in memory.

import type { Edit } from "../emit/print/edits.ts";
import { comptime } from "../expansion/built-ins/comptime.ts";
import { builtInOf } from "../expansion/built-ins/table.ts";
import { Macro } from "../model/macro.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Bounds, Excerpt, Step, StepOutcome, TraceEntry } from "./entries.ts";
import { clip, excerptOf, locationOf } from "./excerpts.ts";
import { matchingOf } from "./matching.ts";
import { type Recorder, spanOfCall, type TracedCall } from "./recorder.ts";
import { layOut, type Placed } from "./tree.ts";
import { count } from "./wording.ts";

const CHARACTERS_PER_TOKEN = 8;

/** `edits` are those of the finished expansion; there are none if it failed. */
export function* traceOf(recorder: Recorder, edits: readonly Edit[]): Generator<TraceEntry> {
  const { calls, bounds } = recorder;
  const skipped = new Map(
    calls.map((call, i) => [call, call.number - (calls[i - 1]?.number ?? 0) - 1]),
  );
  let edit: Edit | undefined;
  let previous: Step | undefined;
  for (const placed of layOut(calls)) {
    const { call, link } = placed;
    const next = link === "root" ? editAround(call, edits) : edit;
    if (next !== edit) yield* outcomeOf(edit, previous, bounds);
    edit = next;
    yield (previous = stepOf(placed, skipped.get(call)!, recorder));
  }
  yield* outcomeOf(edit, previous, bounds);
}

function stepOf(placed: Placed, skipped: number, { bounds, failedCall }: Recorder): Step {
  const { call, showsParent, ...position } = placed;
  const { number, expansion, macro, parent } = call;
  const { input, result } = call.tokens!;
  const isByRules = macro instanceof Macro && macro.kind === "rules";
  const isClosed = isStandard(call) && !bounds.opensStandard;
  const matching = isByRules && !isClosed ? matchingOf(macro, expansion, input, bounds) : null;
  const remarks = remarksOn(call, isClosed);
  const hasFailed = call === failedCall;
  if (isByRules && !isClosed && matching === null && !hasFailed)
    remarks.push("too long to be matched again");
  return {
    kind: "step",
    ...position,
    number,
    skipped,
    hiddenParent: showsParent ? null : parent!.number,
    call: excerptOfCall(expansion, input, bounds.tokens),
    at: locationOf(spanOfCall(expansion)),
    sourceCall: locationOf(call.sourceCall),
    remark: remarks.length === 0 ? null : remarks.join("; "),
    matching,
    result: result === null || isComptime(call) ? null : excerptOf(result, 2 * bounds.tokens),
    hasFailed,
  };
}

function excerptOfCall({ kind, name }: Expansion, input: Token, most: number): Excerpt {
  if (kind === "call")
    return `${name}!${input.text === "{" ? " " : ""}${excerptOf(TokenStream.of([input]), most)}`;
  const [args, item] = [0, 1].map((index) => excerptOf(input.inside.at(index).inside, most));
  const attribute = kind === "derive" ? `derive(${name})` : args === "" ? name : `${name}(${args})`;
  return `#[${attribute}] ${item}`;
}

function remarksOn(call: TracedCall, isClosed: boolean): string[] {
  const { macro, parent, sourceCall, standardCalls } = call;
  if (!(macro instanceof Macro)) return ["built in"];
  if (isComptime(call)) return ["runs at build time"];
  const { file, line } = locationOf(macro.name);
  const home = isStandard(call) ? "macro-rules/std" : `${file}:${line}`;
  if (macro.kind === "procedural") return [`a procedural macro from ${home}`];
  if (isClosed && standardCalls > 0)
    return [`from ${home}, which takes ${count(standardCalls, "more step")}`];
  const isAtHand = macro.name.source === sourceCall.source || macro === parent?.macro;
  return isAtHand ? [] : [`from ${home}`];
}

function isStandard({ macro }: TracedCall): boolean {
  return macro instanceof Macro && macro.name.source.isStandard;
}

function isComptime({ macro }: TracedCall): boolean {
  return builtInOf(macro)?.expand === comptime;
}

/** A call in another's expansion has no code of its own in the end. */
function editAround(
  { expansion, sourceCall }: TracedCall,
  edits: readonly Edit[],
): Edit | undefined {
  if (expansion.parent !== null) return undefined;
  return edits.find(({ start, end }) => start <= sourceCall.start && sourceCall.start < end);
}

/** There is none if it would only repeat the last result. */
function outcomeOf(edit: Edit | undefined, last: Step | undefined, bounds: Bounds): StepOutcome[] {
  if (edit === undefined) return [];
  const { result, link } = last!;
  const essence = (code: string): string => code.replace(/[\s;«»]/g, "");
  if (link === "root" && result !== null && essence(result) === essence(edit.text)) return [];
  const all = edit.text.split(/\r\n?|[\n\u2028\u2029]/);
  // The first line starts where the call did, and the others are indented as they are in the file.
  const indent = all
    .slice(1)
    .map((line) => line.search(/\S/))
    .reduce((least, own) => (own < 0 ? least : Math.min(least, own)), Infinity);
  const lines = all
    .slice(0, bounds.lines)
    .map((line, i) =>
      clip(i === 0 ? line : line.slice(indent), CHARACTERS_PER_TOKEN * bounds.tokens),
    );
  if (all.length > lines.length) lines.push(`… ${count(all.length - lines.length, "more line")}`);
  return [{ kind: "outcome", lines }];
}
