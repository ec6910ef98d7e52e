// A view, in the form in which TypeScript 7 takes it.

import { dialectOf } from "../../syntax/source.ts";
import { lengthOf } from "../view/ranges.ts";
import type { ViewSpan } from "../view/spans.ts";
import type { View } from "../view/view.ts";
import { type Directives, directivesOf } from "./directives.ts";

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
const Feature = { none: 0, definition: 8, formatting: 2048, all: 1_048_575 } as const;

export function outputOf(view: View): MappedOutput {
  const made = new Set(
    view.declared.filter((each) => !each.isAuthors && each.isTopLevel).map((each) => each.printed),
  );
  const segmentOf = (span: ViewSpan): MapperSegment => {
    const { output, source } = span;
    const place = [output.start, lengthOf(output), source.start, lengthOf(source)] as const;
    switch (span.kind) {
      case "verbatim":
        return [...place, Kind.verbatim, Feature.all - (span.isCopied ? 0 : Feature.formatting)];
      case "renamed":
        return [...place, Kind.alias, Feature.all - Feature.formatting];
      default:
        // Go to definition on a name that a macro has made ends at the call.
        return made.has(view.code.slice(output.start, output.end))
          ? [output.start, lengthOf(output), source.end, 0, Kind.atom, Feature.definition]
          : [...place, Kind.atom, Feature.none];
    }
  };
  return {
    text: view.code,
    extension: dialectOf(view.file).jsx ? ".tsx" : ".ts",
    mappings: view.spans.map(segmentOf),
    diagnosticDirectives: directivesOf(view),
  };
}
