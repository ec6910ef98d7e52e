// A view, in the form in which TypeScript 7 takes it.

import type { Range } from "../../inspection/segments.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { dialectOf } from "../../syntax/source.ts";
import { Landings } from "../view/landings.ts";
import { contains, lengthOf, rangeAt } from "../view/ranges.ts";
import type { ViewSpan } from "../view/spans.ts";
import type { View } from "../view/view.ts";
import { type Directives, directivesOf } from "./directives.ts";
import type { Projection } from "./hints.ts";

type MapperSegment = [
  outputStart: number,
  outputLength: number,
  sourceStart: number,
  sourceLength: number,
  kind: number,
  features: number,
];

export interface MappedOutput {
  readonly text: string;
  readonly extension: ".ts" | ".tsx";
  readonly mappings: readonly MapperSegment[];
  readonly diagnosticDirectives: Directives;
}

const Kind = { verbatim: 0, atom: 1, alias: 2 } as const;
const Feature = {
  none: 0,
  hover: 1,
  completion: 4,
  definition: 8,
  formatting: 2048,
  all: 1_048_575,
} as const;

export function outputOf(view: View, projections: readonly Projection[]): MappedOutput {
  const landings = new Landings(view);
  const projectionsAt = new Map<number, Projection[]>();
  for (const each of projections)
    getOrInsert(projectionsAt, each.source.start, () => []).push(each);
  const segmentOf = (span: ViewSpan): MapperSegment => {
    const { kind, output, source, isCopied } = span;
    if (kind === "template" || kind === "generated") {
      return landings.isTopLevelName(span)
        ? segment(output, rangeAt(landings.of(span).start, 0), Kind.atom, Feature.definition)
        : segment(output, source, Kind.atom, Feature.none);
    }
    // TypeScript joins the answers of all the segments at a place, so a stub's are turned off. Not so in
    // an import: if its segment were cut at the name, "Organize Imports" could no longer edit it.
    let features = Feature.all & ~(isCopied ? 0 : Feature.formatting);
    for (const projection of projectionsAt.get(source.start) ?? [])
      if (contains(projection.source, source)) features &= ~Feature[projection.feature];
    return segment(output, source, kind === "verbatim" ? Kind.verbatim : Kind.alias, features);
  };
  return {
    text: view.code,
    extension: dialectOf(view.file).jsx ? ".tsx" : ".ts",
    mappings: [
      ...view.spans.map(segmentOf),
      ...projections.map(({ output, source, feature }) =>
        segment(output, source, Kind.verbatim, Feature[feature]),
      ),
    ],
    diagnosticDirectives: directivesOf(view),
  };
}

function segment(output: Range, source: Range, kind: number, features: number): MapperSegment {
  return [output.start, lengthOf(output), source.start, lengthOf(source), kind, features];
}
