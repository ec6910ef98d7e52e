// TypeScript 7 finds a mapped file only by its whole name, so the view's imports are given that.

import { basename } from "node:path";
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
    const missing = missingEnd(specifier, resolver.findModule(specifier, view.file, CONDITIONS));
    if (missing === "") continue;
    const at = index + text.length;
    code = code.slice(0, at) + missing + code.slice(at);
    spans = spans.flatMap((span) => around(span, at, missing.length));
    if (at < checkedLength) checkedLength += missing.length;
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

/** The span, or its two parts, once `length` characters are inserted at `at`. */
function around(span: ViewSpan, at: number, length: number): ViewSpan[] {
  const { kind, output, source } = span;
  if (output.end <= at) return [span];
  if (at <= output.start)
    return [{ ...span, output: rangeAt(output.start + length, lengthOf(output)) }];
  if (kind !== "verbatim") return [{ ...span, output: { ...output, end: output.end + length } }];
  const cut = source.start + at - output.start;
  return [
    { ...span, output: { ...output, end: at }, source: { ...source, end: cut } },
    {
      ...span,
      output: { start: at + length, end: output.end + length },
      source: { ...source, start: cut },
    },
  ];
}
