// A view ends with the imports of its expansions, and TypeScript may put a new import among those,
// where Volar would drop the edit. So, before Volar sees it, it is moved to the author's imports.

import type TypeScript from "typescript";
import { addImport, applyEdit, importsOf } from "../editor/import-list.ts";
import { contains } from "../view/ranges.ts";
import type { View } from "../view/view.ts";
import type { Served } from "./served-views.ts";
import { isAuthors, rangeInCode } from "./text-spans.ts";

type TextChange = TypeScript.TextChange;

export function autoImportsFor({ raw, views }: Served): Partial<TypeScript.LanguageService> {
  const { getCompletionEntryDetails, getCodeFixesAtPosition, getCombinedCodeFix } = raw;
  const mended = <Action extends Pick<TypeScript.CombinedCodeActions, "changes">>(
    action: Action,
  ): Action => ({
    ...action,
    changes: action.changes.map((file) => {
      const view = views.of(file.fileName);
      return view
        ? { ...file, textChanges: file.textChanges.flatMap((change) => moved(view, change)) }
        : file;
    }),
  });
  return {
    getCompletionEntryDetails(...request) {
      const details = getCompletionEntryDetails(...request);
      return details && { ...details, codeActions: details.codeActions?.map(mended) };
    },
    getCodeFixesAtPosition: (...request) => getCodeFixesAtPosition(...request).map(mended),
    getCombinedCodeFix: (...request) => mended(getCombinedCodeFix(...request)),
  };
}

function moved(view: View, change: TextChange): TextChange[] {
  if (change.span.start >= view.source.length && isAuthors(view, change.span)) return [change];
  const known = new Set(importsOf(view.code).map(({ local }) => local));
  const changed = applyEdit(view.code, { ...rangeInCode(view, change.span), text: change.newText });
  const added = importsOf(changed).filter(({ local }) => !known.has(local));
  if (added.length === 0) return [change];
  return added.flatMap((name) => {
    const edit = addImport(view.source, name);
    const span = view.spans.find(({ isCopied, source }) => isCopied && contains(source, edit));
    if (span === undefined) return [];
    const start = view.source.length + span.output.start + edit.start - span.source.start;
    return { span: { start, length: 0 }, newText: edit.text };
  });
}
