// TypeScript 7 finds a mapped file only by its whole name, so the view's imports are given that.

import { basename } from "node:path";
import { EMITTED_NAME } from "../../hosts/shared/emitted-names.ts";
import type { Range } from "../../inspection/segments.ts";
import { withSlashes } from "../../project/paths.ts";
import type { Resolver } from "../../project/resolve/resolver.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { CONDITIONS } from "../check/program-files.ts";
import { lengthOf, rangeAt } from "../view/ranges.ts";
import type { ViewSpan } from "../view/spans.ts";
import type { View } from "../view/view.ts";

const SPECIFIER = /\b(?:from|import)\s*\(?\s*["']([^"'\n]+)(?=["'])/g;

export function withExtensions(view: View, resolver: Resolver): View {
  let { code, spans, checkedLength } = view;
  for (const { 0: text, 1: specifier, index } of [...code.matchAll(SPECIFIER)].toReversed()) {
    const stem = specifier.replace(EMITTED_NAME, "");
    const target = resolver.findModule(specifier, view.file, CONDITIONS);
    const missing = missingEnd(stem, target);
    if (missing === "") continue;
    const end = index + text.length;
    const replaced = { start: end - (specifier.length - stem.length), end };
    code = code.slice(0, replaced.start) + missing + code.slice(end);
    spans = spans.flatMap((span) => around(span, replaced, missing.length));
    if (end < checkedLength) checkedLength += missing.length - lengthOf(replaced);
  }
  return { ...view, code, spans, checkedLength };
}

function missingEnd(specifier: string, target: string | undefined): string {
  if (target === undefined || !isMacroPath(target) || !specifier.includes("/")) return "";
  const path = withSlashes(target);
  const isInstalled = !specifier.startsWith(".") && path.includes("/node_modules/");
  const [end] = /(?:\/index)?\.tsmx?$/.exec(path)!;
  const fitting = [end.replace("/index", ""), end].find((each) =>
    path.endsWith(`/${basename(specifier)}${each}`),
  );
  return isInstalled ? "" : (fitting ?? "");
}

/** The span, or its two parts, once `length` characters stand in place of `replaced`. */
function around(span: ViewSpan, replaced: Range, length: number): ViewSpan[] {
  const { kind, output, source } = span;
  const growth = length - lengthOf(replaced);
  if (output.end <= replaced.start) return [span];
  if (replaced.end <= output.start)
    return [{ ...span, output: rangeAt(output.start + growth, lengthOf(output)) }];
  if (kind !== "verbatim") return [{ ...span, output: { ...output, end: output.end + growth } }];
  const shift = source.start - output.start;
  return [
    {
      ...span,
      output: { ...output, end: replaced.start },
      source: { ...source, end: replaced.start + shift },
    },
    {
      ...span,
      output: { start: replaced.end + growth, end: output.end + growth },
      source: { ...source, start: replaced.end + shift },
    },
  ];
}
