import { resolve } from "node:path";
import type { Linter } from "eslint";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { summaryOf } from "../../diagnostics/summary.ts";
import { mayUseMacros } from "../../pipeline.ts";
import { Source } from "../../syntax/source.ts";
import { META } from "./meta.ts";
import { LintReport, type Message } from "./report.ts";
import { type LintView, viewOf } from "./view.ts";

/** The files between `preprocess` and `postprocess`. */
const underWay = new Map<string, { readonly source: Source; readonly view: LintView }>();

export const processor: Linter.Processor = {
  meta: META,
  supportsAutofix: true,

  // A bare text keeps the file's own name, by which typed rules find it in its project.
  preprocess(text, filename) {
    underWay.delete(filename);
    if (!mayUseMacros(text)) return [text];
    const source = new Source(resolve(filename), filename, text);
    const view = viewOf(source.path, source.text);
    underWay.set(filename, { source, view });
    if (view.error !== null) return [];
    return [text.slice(0, text.length - source.text.length) + view.code];
  },

  postprocess([found = []], filename) {
    const file = underWay.get(filename);
    if (file === undefined) return found;
    underWay.delete(filename);
    const { source, view } = file;
    if (view.error !== null) return [messageOf(view.error, source)];
    return [
      ...view.warnings.map((warning) => messageOf(warning, source)),
      ...(view.code === source.text ? found : new LintReport(source, view).translate(found)),
    ].sort((a, b) => a.line - b.line || a.column - b.column);
  },
};

/** One that is about another file is shown at the call that led there. */
function messageOf(diagnostic: Diagnostic, { path }: Source): Message {
  const places = [diagnostic, ...diagnostic.notes.map((note) => note.place).toReversed()];
  const place = places.find((known) => known?.file === path) ?? { line: 1, column: 1, length: 0 };
  const { line, column, length } = place;
  const summary = summaryOf(diagnostic);
  const isError = diagnostic.severity === "error";
  return {
    ruleId: null,
    ...(isError && { fatal: true }),
    severity: isError ? 2 : 1,
    // ESLint shows the place itself.
    message: place === diagnostic ? summary.replace(/\n --> .*/, "") : summary,
    line,
    column,
    endLine: line,
    endColumn: column + length,
  };
}
