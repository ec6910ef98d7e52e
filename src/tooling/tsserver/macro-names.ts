// Hover and go to definition on the name of a macro or in an attribute. TypeScript would show a
// macro's stub, or for a built library its declaration file.

import type TypeScript from "typescript";
import type { Range } from "../../inspection/segments.ts";
import { withSlashes } from "../../project/paths.ts";
import type { Topic } from "../editor/topics.ts";
import { contains, rangeAt } from "../view/ranges.ts";
import type { Served } from "./served-views.ts";
import { displayOf, textSpanOf } from "./text-spans.ts";

export function macroNamesFor(
  { ts, views }: Served,
  mapped: TypeScript.LanguageService,
): Partial<TypeScript.LanguageService> {
  const { getQuickInfoAtPosition, getDefinitionAndBoundSpan, getDefinitionAtPosition } = mapped;
  const { functionElement: kind, unknown } = ts.ScriptElementKind;

  function topicAt(file: string, offset: number): (Topic & { range: Range }) | undefined {
    for (const { range, topic } of views.hintsFor(file)?.subjects() ?? []) {
      const found = contains(range, rangeAt(offset, 0)) ? topic() : undefined;
      if (found !== undefined) return { ...found, range };
    }
    return undefined;
  }

  function definitionAt(
    file: string,
    offset: number,
  ): TypeScript.DefinitionInfoAndBoundSpan | undefined {
    const { range, definition } = topicAt(file, offset) ?? {};
    if (range === undefined || definition === undefined) return undefined;
    const place = { fileName: withSlashes(definition.file), textSpan: textSpanOf(definition) };
    return {
      textSpan: textSpanOf(range),
      definitions: [{ ...place, kind, name: "", containerKind: unknown, containerName: "" }],
    };
  }

  return {
    getQuickInfoAtPosition(file, offset, ...rest) {
      const topic = topicAt(file, offset);
      if (topic === undefined) return getQuickInfoAtPosition(file, offset, ...rest);
      return { kind, kindModifiers: "", textSpan: textSpanOf(topic.range), ...displayOf(topic) };
    },
    getDefinitionAndBoundSpan: (file, offset) =>
      definitionAt(file, offset) ?? getDefinitionAndBoundSpan(file, offset),
    getDefinitionAtPosition: (file, offset, ...rest) =>
      definitionAt(file, offset)?.definitions ?? getDefinitionAtPosition(file, offset, ...rest),
  };
}
