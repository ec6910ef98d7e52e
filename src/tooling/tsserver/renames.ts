// In a pattern of `match!`, `{ radius }` names a property and a variable. TypeScript sees the two apart,
// as `const radius = shape.radius`, and so would not keep the other one's name.

import type TypeScript from "typescript";
import { contains, rangeAt } from "../view/ranges.ts";
import type { Served } from "./served-views.ts";

type Location = TypeScript.RenameLocation;

export function renamesFor(
  { views }: Served,
  mapped: TypeScript.LanguageService,
): Partial<TypeScript.LanguageService> {
  const { findRenameLocations } = mapped;

  function keepingOtherName(location: Location, _: number, all: readonly Location[]): Location {
    const view = views.of(location.fileName);
    if (view === undefined || location.prefixText || location.suffixText) return location;
    const { source, code, spans, calls } = view;
    const range = rangeAt(location.textSpan.start, location.textSpan.length);
    const call = calls.findLast((each) => contains(each, range));
    const isShorthand =
      call !== undefined &&
      /^match(?:es)?$/.test(source.slice(call.name.start, call.name.end)) &&
      /[{,]\s*$/.test(source.slice(call.start, range.start)) &&
      /^\s*[,}]/.test(source.slice(range.end, call.end)) &&
      spans.some((it) => it.source.start === range.start && code[it.output.start - 1] === ".");
    if (!isShorthand) return location;
    // The variable lives in its arm, and the property is declared elsewhere.
    const isVariable = all.every(
      ({ fileName, textSpan }) =>
        fileName === location.fileName && contains(call, rangeAt(textSpan.start, 0)),
    );
    const name = source.slice(range.start, range.end);
    return {
      ...location,
      ...(isVariable ? { prefixText: `${name}: ` } : { suffixText: `: ${name}` }),
    };
  }

  return {
    findRenameLocations: (file, offset, inStrings, inComments, preferences) =>
      findRenameLocations(
        file,
        offset,
        inStrings,
        inComments,
        preferences as TypeScript.UserPreferences,
      )?.map(keepingOtherName),
  };
}
