// Expands the scripts of a Vue or Svelte component, and leaves the rest of it as it is.

import type { SourceMapGenerator } from "source-map-js";
import type { Range } from "../../inspection/segments.ts";
import type { Expanded, Expander } from "../../project/expander.ts";
import { sourceMapJs } from "../../project/lazy-imports.ts";
import type { Resolve } from "../../project/loader.ts";
import { type AnySourceMap, readMap } from "../../project/source-maps.ts";
import { Source } from "../../syntax/source.ts";
import { type Scripts, scriptsOf } from "./component-scripts.ts";

export interface Transformed extends Omit<Expanded, "map" | "edits"> {
  readonly map: AnySourceMap | null;
}

/** An offset in the output, and the one in the component that it maps to. */
type Mapping = readonly [output: number, source: number];

const MARKUP_TOKEN = /[\w$]+|\S/g;
/** In an expansion this can only be within a literal or a comment, and would end the script there. */
const SCRIPT_END = /(?<=<)(?=\/script)/gi;

export async function expandComponent(
  expander: Expander,
  text: string,
  file: string,
  resolve: Resolve,
): Promise<Transformed> {
  const component = new Source(file, file, text);
  const scripts = scriptsOf(component.text);
  const expansion = await expander.expand(scripts.module, file, resolve, {
    embedding: scripts.embedding,
  });
  if (expansion.map === null) return { ...expansion, code: text };

  const mapped = mappingsOf(expansion.code, expansion.map, component);
  const mappings: Mapping[] = [];
  let code = "";
  let done = 0;
  const copyMarkupUpTo = (end: number): void => {
    const markup = component.text.slice(done, end);
    for (const { index } of markup.matchAll(MARKUP_TOKEN))
      mappings.push([code.length + index, done + index]);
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
      for (const [output, source] of mapped)
        if (start <= output && output < start + piece.length)
          mappings.push([code.length + output - start, source]);
      code += piece;
      start += piece.length;
    }
    done = range.end;
  }
  copyMarkupUpTo(component.text.length);
  return { ...expansion, code, map: mapOf(mappings, code, component) };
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

function mappingsOf(code: string, map: AnySourceMap, component: Source): Mapping[] {
  const { lineStarts } = new Source("", "", code);
  const mappings: Mapping[] = [];
  readMap(map).eachMapping(({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
    const source = component.lineStarts[originalLine! - 1] + originalColumn!;
    mappings.push([lineStarts[generatedLine - 1] + generatedColumn, source]);
  });
  return mappings;
}

function mapOf(mappings: readonly Mapping[], code: string, component: Source): AnySourceMap {
  const output = new Source("", "", code);
  const placeIn = (text: Source, offset: number): { line: number; column: number } => {
    const { line, column } = text.locate(offset);
    return { line, column: column - 1 };
  };
  const generator: SourceMapGenerator = new (sourceMapJs().SourceMapGenerator)();
  for (const [to, from] of mappings)
    generator.addMapping({
      generated: placeIn(output, to),
      original: placeIn(component, from),
      source: "0",
    });
  return {
    version: 3,
    sources: [component.path],
    sourcesContent: [component.text],
    names: [],
    mappings: generator.toJSON().mappings,
  };
}
