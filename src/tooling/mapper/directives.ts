// A mapper never sees TypeScript's diagnostics. It can only say beforehand where none is wanted.

import type { Range } from "../../inspection/segments.ts";
import { RESERVED } from "../../syntax/tokens/token.ts";
import { directivesOverCalls } from "../view/directives.ts";
import { contains, gapsBetween, lengthOf, rangeAt } from "../view/ranges.ts";
import { wordAt } from "../view/rough-tokens.ts";
import type { ViewSpan } from "../view/spans.ts";
import { isVarying } from "../view/varying.ts";
import type { View } from "../view/view.ts";

type MapperDirective = [
  sourceStart: number,
  sourceLength: number,
  outputStart: number,
  outputEnd: number,
  policy: number,
  message?: number,
];

export interface Directives {
  readonly unusedExpectDirectiveDiagnostics: readonly { code: number; messageText: string }[];
  readonly directives: readonly MapperDirective[];
}

const IGNORE = 0;
const EXPECT = 1;
const TYPED_BY_PLACE = /^[[{(]|=>|\?|\bfunction\b/;

/**
 * A diagnostic of the mapper's own would hide all of the file's type errors. So an error of expansion
 * is given as the complaint of a directive that expects an error in no code at all.
 */
export function directivesOf(view: View): Directives {
  const errors = view.problems.filter(({ severity }) => severity === "error");
  const whole = rangeAt(0, view.code.length);
  const ignored = gapsBetween(gapsBetween(ignoredIn(view), whole), whole);
  return {
    unusedExpectDirectiveDiagnostics: errors.map(({ code, message }) => ({
      code,
      messageText: message,
    })),
    directives: [
      ...errors.map((error, i): MapperDirective => [error.start, lengthOf(error), 0, 0, EXPECT, i]),
      ...ignored.map(({ start, end }): MapperDirective => [0, 0, start, end, IGNORE]),
    ],
  };
}

function ignoredIn(view: View): Range[] {
  const lines = directivesOverCalls(view).flatMap(({ line, comment }) => [line, comment]);
  const unwanted = [...view.silent, ...view.usedElsewhere, ...lines];
  const mapped = view.spans.map(({ output }) => output);
  // What a repair has written is in no span.
  const repairs =
    view.problems.length > 0 ? gapsBetween(mapped, rangeAt(0, view.checkedLength)) : [];
  return [
    ...repairs,
    { start: view.checkedLength, end: view.code.length },
    ...view.spans.filter(isVarying).map(({ output }) => output),
    ...laterCopies(view),
    ...unusedByTemplates(view),
    ...unwanted.flatMap((range) => view.spans.flatMap((span) => outputFor(range, span) ?? [])),
  ];
}

/**
 * An argument that is used twice would have its errors twice. But one at its start may be about the
 * place that it is put in, unless the name there is unknown, and some code takes its types from there.
 */
function laterCopies({ spans, source: text }: View): Range[] {
  const seen = new Set<string>();
  return spans.flatMap(({ kind, source, output }) => {
    if (kind !== "verbatim") return [];
    const key = `${source.start} ${source.end}`;
    const isFirst = !seen.has(key);
    seen.add(key);
    if (isFirst || TYPED_BY_PLACE.test(text.slice(source.start, source.end))) return [];
    const word = wordAt(text, source.start);
    const isUnknown =
      !RESERVED.has(word) && !(word in globalThis) && text.indexOf(word) === text.lastIndexOf(word);
    return { start: output.start + (isUnknown ? 0 : 1), end: output.end };
  });
}

/** A name that a template declares and never uses is not the caller's to remove. */
function unusedByTemplates({ spans, declared, code }: View): Range[] {
  const locals = new Set(declared.flatMap(({ isAuthors, printed }) => (isAuthors ? [] : printed)));
  const mentions = new Map<string, Range | null>();
  for (const { kind, source, output } of spans) {
    const name = code.slice(output.start, output.end);
    const key = `${source.start} ${name}`;
    if (kind === "template" && locals.has(name))
      mentions.set(key, mentions.has(key) ? null : output);
  }
  return [...mentions.values()].filter((only) => only !== null);
}

/** The part of the span's output that comes from `range`. */
function outputFor(range: Range, { kind, source, output }: ViewSpan): Range | null {
  if (kind !== "verbatim") return contains(range, rangeAt(source.start, 1)) ? output : null;
  const start = Math.max(range.start, source.start);
  const end = Math.min(range.end, source.end);
  return start < end ? rangeAt(output.start + start - source.start, end - start) : null;
}
