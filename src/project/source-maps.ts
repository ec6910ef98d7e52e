import type { RawSourceMap, SourceMapConsumer } from "source-map-js";
import { sourceMapJs } from "./lazy-imports.ts";

/** A source map from any tool. */
export interface AnySourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  sourceRoot?: string;
  names: string[];
  mappings: string;
}

/** One map for two steps: `later` leads back to the text that `earlier` leads back from. */
export function composeMaps(later: AnySourceMap, earlier: AnySourceMap): AnySourceMap {
  const origins = readMap(earlier);
  const generator = new (sourceMapJs().SourceMapGenerator)({ skipValidation: true });
  readMap(later).eachMapping(
    ({ generatedLine, generatedColumn, originalLine, originalColumn, name }) => {
      const generated = { line: generatedLine, column: generatedColumn };
      const original =
        originalLine === null
          ? undefined
          : origins.originalPositionFor({ line: originalLine, column: originalColumn! });
      generator.addMapping(
        original?.source == null
          ? { generated }
          : { generated, original, source: original.source, name: original.name ?? name },
      );
    },
  );
  const { sources, names, mappings } = generator.toJSON();
  const { sourceRoot, sourcesContent } = earlier;
  return {
    version: 3,
    ...(sourceRoot && { sourceRoot }),
    sources: sources.map((index) => earlier.sources[Number(index)]),
    ...(sourcesContent && {
      sourcesContent: sources.map((index) => sourcesContent[Number(index)]),
    }),
    names,
    mappings,
  };
}

/** Where a place came from. Lines count from 1, columns from 0. */
export function originalPlace(
  map: AnySourceMap,
  place: { line: number; column: number },
): { line: number; column: number } | undefined {
  const original = readMap(map).originalPositionFor(place);
  return original.source === null ? undefined : original;
}

/** The code with its map, of one source, in a comment. */
export function withInlineMap(code: string, map: AnySourceMap, sourceUrl: string): string {
  const data = Buffer.from(JSON.stringify({ ...map, sources: [sourceUrl] })).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}

/** Sources are numbered here, since the library rewrites their names as if they were URLs. */
export function readMap({ version, sources, names, mappings }: AnySourceMap): SourceMapConsumer {
  const numbered = { version, sources: sources.map((_, index) => `${index}`), names, mappings };
  return new (sourceMapJs().SourceMapConsumer)(numbered as unknown as RawSourceMap);
}
