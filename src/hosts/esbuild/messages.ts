import { resolve } from "node:path";
import type { Message, OnLoadResult, PartialMessage, PluginBuild } from "esbuild";
import { type Diagnostic, MacroError, type Place } from "../../diagnostics/diagnostic.ts";
import { summaryOf } from "../../diagnostics/summary.ts";
import { pathFrom } from "../../project/paths.ts";
import { type AnySourceMap, originalPlace, withInlineMap } from "../../project/source-maps.ts";
import { Source } from "../../syntax/source.ts";
import type { Outcome } from "../shared/outcome.ts";

/** The answer to `onLoad`. There is none for a file that stays as it is, so other plugins get a turn. */
export function loadResultOf(outcome: Outcome, build: PluginBuild): OnLoadResult | undefined {
  const { output, error, warnings } = outcome;
  const watched = {
    watchFiles: [...outcome.watchFiles, ...outcome.missingFiles],
    watchDirs: [...outcome.watchFolders],
  };
  if (error instanceof MacroError) return { errors: error.diagnostics.map(messageOf), ...watched };
  if (error) return { errors: [{ text: error.message }], ...watched };
  if (output === undefined) return undefined;
  const contents = build.initialOptions.sourcemap
    ? withInlineMap(output.code, output.map)
    : output.code;
  return { contents, loader: "default", warnings: warnings.map(messageOf), ...watched };
}

export function messageOf(diagnostic: Diagnostic): PartialMessage {
  return { id: diagnostic.code, text: summaryOf(diagnostic), location: locationOf(diagnostic) };
}

/** esbuild counts columns from 0, in UTF-8 bytes. */
function locationOf({
  file,
  line,
  column,
  length,
  lineText,
}: Omit<Place, "name">): PartialMessage["location"] {
  const start = column - 1;
  return {
    file,
    namespace: "file",
    line,
    column: Buffer.byteLength(lineText.slice(0, start)),
    length: Buffer.byteLength(lineText.slice(start, start + length)),
    lineText,
  };
}

/** esbuild's own messages point into the expansion. This leads them back to the source. */
export function relocate(
  message: Message,
  directory: string,
  maps: ReadonlyMap<string, AnySourceMap>,
): void {
  for (const { location } of [message, ...message.notes]) {
    const map = location && maps.get(resolve(directory, location.file.replace(/\?.*/, "")));
    if (!location || !map) continue;
    const column = Buffer.from(location.lineText).toString("utf8", 0, location.column).length;
    const place = originalPlace(map, { line: location.line, column });
    if (place === undefined) continue;
    const file = place.file === map.sources[0] ? location.file : pathFrom(directory, place.file);
    const lineText = new Source(file, file, place.text).lineText(place.line);
    const original = { file, line: place.line, column: place.column + 1, length: 1, lineText };
    Object.assign(location, locationOf(original));
  }
}
