// Expands the scripts of a Vue or Svelte component, and leaves the rest of it as it is.

import type { SourceMap } from "../../emit/print/source-map.ts";
import type { Range } from "../../inspection/segments.ts";
import type { MapDetail } from "../../model/run.ts";
import type { Expanded, Expander } from "../../project/expander.ts";
import { sourceMapJs } from "../../project/lazy-imports.ts";
import type { Resolve } from "../../project/loader.ts";
import { type AnySourceMap, type MapPosition, readMap } from "../../project/source-maps.ts";
import { Source } from "../../syntax/source.ts";
import { type Scripts, scriptsOf } from "./component-scripts.ts";

export interface Transformed extends Omit<Expanded, "map" | "edits"> {
  readonly map: AnySourceMap | null;
}

/** An offset in the output, and where it maps to. The component is source 0. */
type Mapping = readonly [output: number, source: number, original: MapPosition];

const MARKUP_TOKEN = /[\w$]+|\S/g;
/** In an expansion this can only be within a literal or a comment, and would end the script there. */
const SCRIPT_END = /(?<=<)(?=\/script)/gi;

export async function expandComponent(
  expander: Expander,
  text: string,
  file: string,
  resolve: Resolve,
  mapDetail: MapDetail | undefined,
): Promise<Transformed> {
  const component = new Source(file, file, text);
  const scripts = scriptsOf(component.text);
  const expansion = await expander.expand(scripts.module, file, resolve, {
    embedding: scripts.embedding,
    mapDetail,
  });
  if (expansion.map === null) return { ...expansion, code: text };

  const mapped = mappingsOf(expansion.code, expansion.map);
  const mappings: Mapping[] = [];
  let code = "";
  let done = 0;
  const copyMarkupUpTo = (end: number): void => {
    const markup = component.text.slice(done, end);
    for (const { index } of markup.matchAll(MARKUP_TOKEN))
      mappings.push([code.length + index, 0, positionIn(component, done + index)]);
    code += markup;
  };
  const parts = partsOf(expansion.code, scripts);
  for (const [i, range] of scripts.ranges.entries()) {
    copyMarkupUpTo(range.start);
    let { start } = parts[i];
    for (const [j, piece] of expansion.code
      .slice(start, parts[i].end)
      .split(SCRIPT_END)
      .entries()) {
      if (j > 0) code += "\\";
      for (const [output, ...origin] of mapped)
        if (start <= output && output < start + piece.length)
          mappings.push([code.length + output - start, ...origin]);
      code += piece;
      start += piece.length;
    }
    done = range.end;
  }
  copyMarkupUpTo(component.text.length);
  const map =
    mapDetail === "none" ? expansion.map : mapOf(mappings, code, component, expansion.map);
  return { ...expansion, code, map };
}

/** Where each script is in the expansion. `#![cfg]` may have dropped the later ones. */
function partsOf(code: string, { ranges, divider }: Scripts): Range[] {
  let next = 0;
  return ranges.map(() => {
    const start = next;
    const found = code.indexOf(divider, start);
    next = found < 0 ? code.length : found + divider.length;
    return { start, end: found < 0 ? code.length : found };
  });
}

function mappingsOf(code: string, map: AnySourceMap): Mapping[] {
  const { lineStarts } = new Source("", "", code);
  const mappings: Mapping[] = [];
  readMap(map).eachMapping((each) => {
    const {
      generatedLine,
      generatedColumn,
      source,
      originalLine: line,
      originalColumn: column,
    } = each;
    if (line !== null && column !== null)
      mappings.push([
        lineStarts[generatedLine - 1] + generatedColumn,
        Number(source),
        { line, column },
      ]);
  });
  return mappings;
}

function positionIn(text: Source, offset: number): MapPosition {
  const { line, column } = text.locate(offset);
  return { line, column: column - 1 };
}

function mapOf(
  mappings: readonly Mapping[],
  code: string,
  component: Source,
  ofScripts: SourceMap,
): AnySourceMap {
  const output = new Source("", "", code);
  const generator = new (sourceMapJs().SourceMapGenerator)();
  for (const [offset, source, original] of mappings)
    generator.addMapping({ generated: positionIn(output, offset), original, source: `${source}` });
  const texts = ofScripts.sourcesContent.with(0, component.text);
  const encoded = generator.toJSON();
  return {
    version: 3,
    sources: encoded.sources.map((index) => ofScripts.sources[Number(index)]),
    sourcesContent: encoded.sources.map((index) => texts[Number(index)]),
    names: [],
    mappings: encoded.mappings,
  };
}
