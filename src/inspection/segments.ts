// Says of each stretch of an expansion where it came from. A source map only has starts, and does
// not tell the author's tokens from a template's.

import type { Edit } from "../emit/print/edits.ts";
import type { WrittenToken } from "../emit/print/writer.ts";
import { BUILT_INS } from "../expansion/built-ins/table.ts";
import type { BuiltIn } from "../model/built-in.ts";
import type { Source } from "../syntax/source.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";

/** Offsets count UTF-16 units, in a text without its byte order mark. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface FileRange extends Range {
  /** The absolute path. */
  readonly file: string;
}

export interface Segment {
  /**
   * - `copied`: a stretch that no macro has touched.
   * - `written`: a token of the author's, printed anew. It may occur any number of times.
   * - `template`: a token that a macro wrote. Its source is the source call.
   * - `generated`: the expander's own code, or a name that it has changed. Its source is empty.
   */
  readonly kind: "copied" | "written" | "template" | "generated";
  readonly output: Range;
  readonly source: Range;
  /** For a `template`: the source call's macro as a message names it, such as `` `vec!` ``. */
  readonly macro?: string;
  /** For a `template`: set if the source call is of a built-in that may give another literal in the next build. */
  readonly varies?: BuiltIn["varies"];
  /** For a `template`: where the token stands in the definition. */
  readonly template?: FileRange;
}

/** The segments in the order of the output. Space, `;` and `(` that the printer adds are in none. */
export function segmentsOf(source: Source, edits: readonly Edit[]): Segment[] {
  const segments: Segment[] = [];
  const sourceCalls = new Map<Expansion, Expansion>();
  let copiedTo = 0;
  let shift = 0;
  const copyUpTo = (end: number): void => {
    if (end === copiedTo) return;
    const output = { start: copiedTo + shift, end: end + shift };
    segments.push({ kind: "copied", output, source: { start: copiedTo, end } });
  };
  for (const { start, end, text, tokens = [] } of edits) {
    copyUpTo(start);
    for (const token of tokens) segments.push(segmentOf(token, start + shift, sourceCalls));
    copiedTo = end;
    shift += text.length - (end - start);
  }
  copyUpTo(source.text.length);
  return segments;
}

function segmentOf(
  { token, origin, start, end }: WrittenToken,
  offset: number,
  sourceCalls: Map<Expansion, Expansion>,
): Segment {
  const output = { start: offset + start, end: offset + end };
  const own = {
    start: token.start,
    end: token.trees === null ? token.end : token.start + end - start,
  };
  if (origin === null)
    return { kind: token.kind === "generated" ? "generated" : "written", output, source: own };
  const call = sourceCallOf(origin, sourceCalls);
  return {
    kind: "template",
    output,
    source: rangeOfCall(call),
    macro: call.label,
    varies: call.builtIn === null ? undefined : BUILT_INS.get(call.builtIn)?.varies,
    template: { file: token.source.path, ...own },
  };
}

/** A recursion is thousands of calls deep, so each is followed back only once. */
function sourceCallOf(expansion: Expansion, known: Map<Expansion, Expansion>): Expansion {
  const passed: Expansion[] = [];
  let call = expansion;
  while (!known.has(call)) {
    passed.push(call);
    const writer = call.bang.origin ?? call.call.origin;
    if (writer === null) known.set(call, call);
    else call = writer;
  }
  const found = known.get(call)!;
  for (const step of passed) known.set(step, found);
  return found;
}

export function rangeOfCall({ call, close }: Expansion): Range {
  const endsThere = close.source === call.source && close.end > call.start;
  return { start: call.start, end: endsThere ? close.end : call.end };
}
