// Between the forms of this package and those of the language service.

import type { CompletionEntryDetails, FileTextChanges, TextSpan } from "typescript";
import type { Range } from "../../inspection/segments.ts";
import type { TextEdit } from "../editor/protocol.ts";
import type { Topic } from "../editor/topics.ts";
import { contains, lengthOf, rangeAt } from "../view/ranges.ts";
import type { View } from "../view/view.ts";

export function textSpanOf(range: Range): TextSpan {
  return { start: range.start, length: lengthOf(range) };
}

/** Volar puts a blank copy of the source before the code, so that lines and columns stay valid. */
export function rangeInCode(view: View, { start, length }: TextSpan): Range {
  return rangeAt(Math.max(0, start - view.source.length), length);
}

/** Whether the author wrote this part of the code that TypeScript sees. */
export function isAuthors(view: View, span: TextSpan): boolean {
  const range = rangeInCode(view, span);
  return view.spans.some(
    ({ kind, output }) => (kind === "verbatim" || kind === "renamed") && contains(output, range),
  );
}

export function displayOf({
  signature,
  docs,
}: Topic): Pick<CompletionEntryDetails, "displayParts" | "documentation"> {
  return {
    displayParts: [{ kind: "text", text: signature }],
    documentation: [{ kind: "text", text: docs }],
  };
}

export function changesOf(fileName: string, edits: readonly TextEdit[]): FileTextChanges[] {
  const textChanges = edits.map((edit) => ({ span: textSpanOf(edit), newText: edit.text }));
  return [{ fileName, textChanges }];
}
