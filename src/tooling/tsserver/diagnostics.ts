// Volar would drop a diagnostic in a template, and repeat one in an argument that is used twice. So
// they are placed here, as `macro-rules check` places them.

import type TypeScript from "typescript";
import { type Blame, blame, namingMacro, sourceOf } from "../view/blame.ts";
import { SEVERITIES } from "../view/problem.ts";
import type { Served } from "./served-views.ts";
import { rangeInCode, textSpanOf } from "./text-spans.ts";

type ServiceDiagnostic = TypeScript.Diagnostic;
type Related = TypeScript.DiagnosticRelatedInformation;

export function diagnosticsFor(served: Served): Partial<TypeScript.LanguageService> {
  const { raw } = served;
  return {
    getSyntacticDiagnostics: (file) => placed(served, file, raw.getSyntacticDiagnostics(file)),
    getSuggestionDiagnostics: (file) => placed(served, file, raw.getSuggestionDiagnostics(file)),
    getSemanticDiagnostics: (file) => [
      ...placed(served, file, raw.getSemanticDiagnostics(file)),
      ...expansionProblems(served, file),
    ],
  };
}

function placed<D extends ServiceDiagnostic>(served: Served, file: string, diagnostics: D[]): D[] {
  const { ts, views } = served;
  const view = views.of(file);
  const withRelated = (diagnostic: D): D => ({
    ...diagnostic,
    relatedInformation: diagnostic.relatedInformation?.map((each) => placedRelated(served, each)),
  });
  if (view === undefined) return diagnostics.map(withRelated);
  const findings = diagnostics.map((diagnostic) => ({
    ...rangeInCode(view, { start: diagnostic.start ?? 0, length: diagnostic.length ?? 0 }),
    code: diagnostic.code,
    message: ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n"),
    diagnostic: withRelated(diagnostic),
  }));
  return blame(view, findings).map(([{ diagnostic, message }, place]) => ({
    ...diagnostic,
    ...textSpanOf(place),
    messageText: namingMacro(message, place),
    relatedInformation: withTemplate(served, place, diagnostic),
  }));
}

function placedRelated({ views }: Served, related: Related): Related {
  const { file, start = 0, length = 0 } = related;
  const view = file && views.of(file.fileName);
  if (view === undefined) return related;
  return { ...related, ...textSpanOf(sourceOf(view, rangeInCode(view, { start, length }))) };
}

function withTemplate(
  { ts, raw }: Served,
  { template }: Blame,
  { code, relatedInformation }: ServiceDiagnostic,
): Related[] | undefined {
  const file = template && raw.getProgram()?.getSourceFile(template.file);
  if (file === undefined) return relatedInformation;
  const messageText = "The template is here.";
  const category = ts.DiagnosticCategory.Message;
  return [
    ...(relatedInformation ?? []),
    { file, ...textSpanOf(template!), code, category, messageText },
  ];
}

function expansionProblems({ raw, views }: Served, file: string): ServiceDiagnostic[] {
  return (views.of(file)?.problems ?? []).map((problem) => ({
    file: raw.getProgram()?.getSourceFile(file),
    ...textSpanOf(problem),
    source: "macro-rules",
    code: problem.code,
    category: SEVERITIES.indexOf(problem.severity),
    messageText: problem.message,
  }));
}
