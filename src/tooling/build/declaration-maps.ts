// The compiler's map leads from the declarations as it wrote them to the view. Imports have been taken out
// of those since, and the view is on no disk.

import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { diffLines } from "diff";
import { sourceMapCodec } from "../../project/lazy-imports.ts";
import type { AnySourceMap } from "../../project/source-maps.ts";
import { Source } from "../../syntax/source.ts";
import { Landings } from "../view/landings.ts";
import { indexAtOutput, lengthOf } from "../view/ranges.ts";
import type { View } from "../view/view.ts";

type Lines = SourceMapSegment[][];

/** `view` is that of the source, if it has macros. */
export function declarationMap(
  json: string,
  texts: { readonly emitted: string; readonly written: string },
  view: View | undefined,
): string {
  const { decode, encode } = sourceMapCodec();
  const map: AnySourceMap = JSON.parse(json);
  const lines = afterEdits(decode(map.mappings), texts.emitted, texts.written);
  return JSON.stringify({
    ...map,
    file: map.file?.replace(/\.tsmx?(?=\.d\.ts$)/, ""),
    sources: map.sources.map((name) => name.replace(/(?<=\.tsmx?)\.tsx?$/, "")),
    mappings: encode(view === undefined ? lines : intoSource(lines, view)),
  });
}

/** Within a line only specifiers change, and those stand after the name that the line declares. */
function afterEdits(lines: Lines, before: string, after: string): Lines {
  const result: Lines = [];
  let replaced: Lines = [];
  let next = 0;
  for (const { added, removed, count } of diffLines(before, after)) {
    const own = added ? replaced.slice(-count) : lines.slice(next, (next += count));
    replaced = removed ? own : [];
    if (!removed) for (let i = 0; i < count; i++) result.push(own[i] ?? []);
  }
  return result;
}

function intoSource(lines: Lines, view: View): Lines {
  const [code, source] = [view.code, view.source].map((text) => new Source("", "", text));
  const landings = new Landings(view);
  const trace = (segment: SourceMapSegment): SourceMapSegment[] => {
    if (segment.length === 1) return [segment];
    const offset = code.lineStarts[segment[2]] + segment[3];
    const span = view.spans.at(indexAtOutput(view.spans, offset));
    if (span === undefined) return [];
    const inside = Math.min(Math.max(0, offset - span.output.start), lengthOf(span.source));
    const isAuthors = span.kind === "verbatim" || span.kind === "renamed";
    const place = isAuthors ? span.source.start + inside : landings.of(span).start;
    const { line, column } = source.locate(place);
    return [[segment[0], 0, line - 1, column - 1]];
  };
  return lines.map((line) => line.flatMap(trace));
}
