// Expands the scripts of a Vue, Svelte or Astro component, and leaves the rest of it as it is.

import { MacroError } from "../../diagnostics/diagnostic.ts";
import type { Exclusion } from "../../expansion/unexpanded-calls.ts";
import type { Range } from "../../inspection/segments.ts";
import type { Expanded, ExpandRequest } from "../../project/expander.ts";
import { sourceMapJs } from "../../project/lazy-imports.ts";
import { type AnySourceMap, type MapPosition, readMap } from "../../project/source-maps.ts";
import { Source } from "../../syntax/source.ts";
import { IN_MARKUP, markupCallsOf } from "./component-markup.ts";
import { modulesOf, type Scripts } from "./component-scripts.ts";

export interface Transformed extends Pick<
  Expanded,
  "code" | "dependencies" | "rivals" | "variables" | "warnings" | "facts" | "ranBuildTimeCode"
> {
  readonly map: AnySourceMap | null;
}

export type ExpandScript = (code: string, request: ExpandRequest) => Promise<Expanded>;

/** An offset in the output, and where it maps to. The component is source 0. */
type Mapping = readonly [output: number, source: number, original: MapPosition];

type MappedFiles = Required<Pick<AnySourceMap, "sources" | "sourcesContent">>;

interface ExpandedScript {
  /** Where it stands in the component. */
  readonly range: Range;
  /** The expansion of its module, its own part of that, and the way back. */
  readonly code: string;
  readonly part: Range;
  readonly mappings: readonly Mapping[];
}

/** For esbuild and Bun. */
export const LOADED_BY_ANOTHER: Exclusion = {
  reason: "this host lets only one plugin load a component, so it is not expanded",
  help: "call it in a module that the component imports",
};

const MARKUP_TOKEN = /[\w$]+|\S/g;
/** In an expansion this can only be within a literal or a comment, and would end the script there. */
const SCRIPT_END = /(?<=<)(?=\/script)/gi;

export async function expandComponent(
  component: Source,
  expandScript: ExpandScript,
  wanted: Pick<ExpandRequest, "exclusion" | "mapDetail" | "publicFiles">,
): Promise<Transformed> {
  const { text, path } = component;
  const modules = modulesOf(text, path);
  const expansions: Expanded[] = [];
  const expand = async (code: string, request: ExpandRequest): Promise<Expanded> => {
    const expansion = await expandScript(code, request).catch((error) => {
      throw error instanceof MacroError ? withLinesOf(component, error) : error;
    });
    expansions.push(expansion);
    return expansion;
  };

  const markupCalls = markupCallsOf(text, path, modules[0]);
  if (markupCalls !== null) {
    const embedding = { ...modules[0].embedding, dialect: { typescript: true, jsx: false } };
    await expand(markupCalls, { embedding, exclusion: IN_MARKUP });
  }
  const expanded: ExpandedScript[] = [];
  const files: MappedFiles = { sources: [path], sourcesContent: [text] };
  for (const scripts of modules) {
    const { code, map } = await expand(scripts.module, { ...wanted, embedding: scripts.embedding });
    if (map === null) continue;
    const mappings = mappingsOf(code, map, files.sources.length - 1);
    files.sources.push(...map.sources.slice(1));
    files.sourcesContent.push(...map.sourcesContent.slice(1));
    for (const [i, part] of partsOf(code, scripts).entries())
      expanded.push({ range: scripts.ranges[i], code, part, mappings });
  }
  const output = expanded.length === 0 ? undefined : withScripts(component, expanded);
  const mappings = wanted.mapDetail === "none" ? [] : output?.mappings;
  return {
    code: output?.code ?? text,
    map: output && mappings ? mapOf(mappings, output.code, files) : null,
    dependencies: expansions.flatMap(({ dependencies }) => dependencies),
    rivals: expansions.flatMap(({ rivals }) => rivals),
    variables: new Map(expansions.flatMap(({ variables }) => [...variables])),
    facts: expansions.flatMap(({ facts }) => facts),
    ranBuildTimeCode: expansions.some(({ ranBuildTimeCode }) => ranBuildTimeCode),
    warnings: expansions.flatMap(({ warnings }) => warnings),
  };
}

/** The expander has seen blanks in place of the markup. */
function withLinesOf(component: Source, { diagnostics, dependencies }: MacroError): MacroError {
  const shown = diagnostics.map((each) =>
    each.file === component.path ? { ...each, lineText: component.lineText(each.line) } : each,
  );
  return new MacroError(shown, dependencies);
}

function withScripts(
  component: Source,
  scripts: readonly ExpandedScript[],
): { code: string; mappings: Mapping[] } {
  const mappings: Mapping[] = [];
  let code = "";
  let done = 0;
  const copyMarkupUpTo = (end: number): void => {
    const markup = component.text.slice(done, end);
    for (const { index } of markup.matchAll(MARKUP_TOKEN))
      mappings.push([code.length + index, 0, positionIn(component, done + index)]);
    code += markup;
  };
  for (const script of scripts) {
    copyMarkupUpTo(script.range.start);
    let { start } = script.part;
    for (const [i, piece] of script.code
      .slice(start, script.part.end)
      .split(SCRIPT_END)
      .entries()) {
      if (i > 0) code += "\\";
      for (const [output, ...origin] of script.mappings)
        if (start <= output && output < start + piece.length)
          mappings.push([code.length + output - start, ...origin]);
      code += piece;
      start += piece.length;
    }
    done = script.range.end;
  }
  copyMarkupUpTo(component.text.length);
  return { code, mappings };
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

/** @param earlierFiles How many files of templates the component's other modules have listed. */
function mappingsOf(code: string, map: AnySourceMap, earlierFiles: number): Mapping[] {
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
        source === "0" ? 0 : Number(source) + earlierFiles,
        { line, column },
      ]);
  });
  return mappings;
}

function positionIn(text: Source, offset: number): MapPosition {
  const { line, column } = text.locate(offset);
  return { line, column: column - 1 };
}

function mapOf(mappings: readonly Mapping[], code: string, files: MappedFiles): AnySourceMap {
  const output = new Source("", "", code);
  const generator = new (sourceMapJs().SourceMapGenerator)();
  for (const [offset, source, original] of mappings)
    generator.addMapping({ generated: positionIn(output, offset), original, source: `${source}` });
  const encoded = generator.toJSON();
  return {
    version: 3,
    sources: encoded.sources.map((index) => files.sources[Number(index)]),
    sourcesContent: encoded.sources.map((index) => files.sourcesContent[Number(index)]),
    names: [],
    mappings: encoded.mappings,
  };
}
