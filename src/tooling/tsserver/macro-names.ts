// Hover and go to definition on the name of a macro. TypeScript would show its stub, or for a built
// library its declaration file.

import type TypeScript from "typescript";
import type { FileRange, Range } from "../../inspection/segments.ts";
import { withSlashes } from "../../project/paths.ts";
import { builtInNamed, docsBefore } from "../view/macro-docs.ts";
import { contains, rangeAt } from "../view/ranges.ts";
import type { Served } from "./served-views.ts";
import { textSpanOf } from "./text-spans.ts";

type Service = TypeScript.LanguageService;

interface Named {
  readonly place: Range;
  readonly name: string;
  readonly definition: FileRange;
  readonly docs: string;
}

export function macroNamesFor(served: Served, mapped: Service): Partial<Service> {
  const { getQuickInfoAtPosition, getDefinitionAndBoundSpan, getDefinitionAtPosition } = mapped;
  const kind = served.ts.ScriptElementKind.functionElement;
  const definitionsOf = ({ name, definition }: Named): TypeScript.DefinitionInfo[] => [
    {
      fileName: withSlashes(definition.file),
      textSpan: textSpanOf(definition),
      kind,
      name,
      containerKind: served.ts.ScriptElementKind.unknown,
      containerName: "",
    },
  ];
  return {
    getQuickInfoAtPosition(file, offset, ...rest) {
      const macro = macroAt(served, file, offset);
      if (macro === null) return getQuickInfoAtPosition(file, offset, ...rest);
      return {
        kind,
        kindModifiers: "",
        textSpan: textSpanOf(macro.place),
        displayParts: [{ kind: "text", text: `macro_rules! ${macro.name}` }],
        documentation: [{ kind: "text", text: withoutStars(macro.docs) }],
      };
    },

    getDefinitionAndBoundSpan(file, offset) {
      const macro = macroAt(served, file, offset);
      if (macro === null) return getDefinitionAndBoundSpan(file, offset);
      return { textSpan: textSpanOf(macro.place), definitions: definitionsOf(macro) };
    },

    getDefinitionAtPosition(file, offset, ...rest) {
      const macro = macroAt(served, file, offset);
      return macro === null ? getDefinitionAtPosition(file, offset, ...rest) : definitionsOf(macro);
    },
  };
}

function macroAt({ views }: Served, file: string, offset: number): Named | null {
  const view = views.of(file);
  const call = view?.calls.find(({ name }) => contains(name, rangeAt(offset, 0)));
  if (call === undefined) return null;
  const { name: place, definition } = call;
  if (definition === null) {
    const name = view!.source.slice(place.start, place.end);
    const builtIn = builtInNamed(name);
    return builtIn && { place, name, ...builtIn };
  }
  const text = views.read(definition.file) ?? "";
  const name = text.slice(definition.start, definition.end);
  return { place, name, definition, docs: docsBefore(text, definition.start) };
}

function withoutStars(comment: string): string {
  return comment
    .slice("/**".length, -"*/".length)
    .replace(/^[ \t]*\* ?/gm, "")
    .trim();
}
