import { dirname, extname, posix } from "node:path";
import { pathFrom } from "../../project/paths.ts";
import { type AnySourceMap, composeMaps } from "../../project/source-maps.ts";
import type { OutputFile } from "../check/compiler.ts";

/** A file as the compiler is given it: expanded, with its specifiers mended. */
export interface PlainModule {
  readonly origin: string;
  /** Whether it is from another package, so that its source is not where the compiler thinks. */
  readonly isCopy: boolean;
  readonly source: string;
  readonly code: string;
  /** From `code` to `source`, if they differ. */
  readonly map: AnySourceMap | null;
}

const INLINE_MAP = /(?<=\n\/\/# sourceMappingURL=data:application\/json;base64,)\S+(?=\s*$)/;

/** The compiler's maps lead to the expansion, which is on no disk. */
export function withMapToSource(output: OutputFile, module: PlainModule): OutputFile {
  if (output.path.endsWith(".map")) return { ...output, text: mapToSource(output.text, module) };
  const text = output.text.replace(INLINE_MAP, (data) =>
    Buffer.from(mapToSource(Buffer.from(data, "base64").toString(), module)).toString("base64"),
  );
  return { ...output, text };
}

function mapToSource(json: string, { origin, isCopy, source, map }: PlainModule): string {
  const emitted: AnySourceMap = JSON.parse(json);
  const composed = map === null ? emitted : composeMaps(emitted, map);
  const own = emitted.sources[0].replace(/\.\w+$/, extname(origin));
  // With `mapTemplates`, the files of templates follow.
  const templates = composed.sources
    .slice(1)
    .map((file) => posix.join(posix.dirname(own), pathFrom(dirname(origin), file)));
  const holdsTexts = emitted.sourcesContent !== undefined || isCopy || templates.length > 0;
  return JSON.stringify({
    ...emitted,
    sources: [own, ...templates],
    ...(holdsTexts && { sourcesContent: [source, ...(composed.sourcesContent?.slice(1) ?? [])] }),
    names: composed.names,
    mappings: composed.mappings,
  });
}
