import { pathToFileURL } from "node:url";
import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { RawSourceMap, SourceMapConsumer } from "source-map-js";
import { sourceMapCodec, sourceMapJs } from "./lazy-imports.ts";

/** A source map from any tool. */
export interface AnySourceMap {
  version: number;
  file?: string;
  sources: string[];
  sourcesContent?: string[];
  sourceRoot?: string;
  names: string[];
  mappings: string;
}

/** Lines count from 1, columns from 0. */
export interface MapPosition {
  readonly line: number;
  readonly column: number;
}

export interface OriginalPlace extends MapPosition {
  readonly file: string;
  /** All of the file, if the map has it. */
  readonly text: string;
}

/**
 * One map for two steps: `earlier` leads on from the first source of `later`. Any others are the
 * files of templates, which the earlier step has not touched.
 *
 * A build does this for every token of every `.tsm` file, so segments stay arrays of numbers. With an
 * object for each, as the general libraries make, it takes longer than compiling the file.
 */
export function composeMaps(later: AnySourceMap, earlier: AnySourceMap): AnySourceMap {
  const { decode, encode } = sourceMapCodec();
  const origins = decode(earlier.mappings);
  const trace = (segment: SourceMapSegment): SourceMapSegment => {
    if (segment.length === 1) return segment;
    const column = segment[0];
    const isInFirst = segment[1] === 0;
    const origin = isInFirst ? segmentAt(origins[segment[2]] ?? [], segment[3]) : segment;
    if (origin === undefined || origin.length === 1) return [column];
    const source = isInFirst ? origin[1] : earlier.sources.length + origin[1] - 1;
    if (isInFirst && origin.length === 5)
      return [column, source, origin[2], origin[3], later.names.length + origin[4]];
    return segment.length === 5
      ? [column, source, origin[2], origin[3], segment[4]]
      : [column, source, origin[2], origin[3]];
  };
  const { sourceRoot, sourcesContent } = earlier;
  return {
    version: 3,
    ...(sourceRoot && { sourceRoot }),
    sources: [...earlier.sources, ...later.sources.slice(1)],
    ...(sourcesContent && {
      sourcesContent: [...sourcesContent, ...(later.sourcesContent?.slice(1) ?? [])],
    }),
    names: [...later.names, ...earlier.names],
    mappings: encode(decode(later.mappings).map((line) => line.map(trace))),
  };
}

/** The last segment of a line that starts at or before `column`. */
function segmentAt(
  line: readonly SourceMapSegment[],
  column: number,
): SourceMapSegment | undefined {
  let low = 0;
  for (let high = line.length; low < high;) {
    const middle = (low + high) >> 1;
    if (line[middle][0] <= column) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? undefined : line[low - 1];
}

/** Where a position came from. */
export function originalPlace(map: AnySourceMap, position: MapPosition): OriginalPlace | undefined {
  const { source, line, column } = readMap(map).originalPositionFor(position);
  if (source === null) return undefined;
  const index = Number(source);
  return { file: map.sources[index], text: map.sourcesContent?.[index] ?? "", line, column };
}

/** The code with its map in a comment. `nameOf` gives what the map's reader knows a file by. */
export function withInlineMap(
  code: string,
  map: AnySourceMap,
  nameOf = (file: string): string => pathToFileURL(file).href,
): string {
  const named = { ...map, sources: map.sources.map((file) => nameOf(file)) };
  const data = Buffer.from(JSON.stringify(named)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}

/** Sources are numbered here, since the library rewrites their names as if they were URLs. */
export function readMap({ version, sources, names, mappings }: AnySourceMap): SourceMapConsumer {
  const numbered = { version, sources: sources.map((_, index) => `${index}`), names, mappings };
  return new (sourceMapJs().SourceMapConsumer)(numbered as unknown as RawSourceMap);
}
