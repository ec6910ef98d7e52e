// Volar leaves the outline and the folds of a file to a server of the language's own. There is none
// here, so TypeScript's are led back to the source.

import type TypeScript from "typescript";
import { sourceOf } from "../view/blame.ts";
import type { View } from "../view/view.ts";
import type { Served } from "./served-views.ts";
import { isAuthors, rangeInCode, textSpanOf } from "./text-spans.ts";

type OutlineNode = TypeScript.NavigationTree;
type TextSpan = TypeScript.TextSpan;

export function outlineFor({ raw, views }: Served): Partial<TypeScript.LanguageService> {
  return {
    getNavigationTree(file) {
      const tree = raw.getNavigationTree(file);
      const view = views.of(file);
      if (view === undefined) return tree;
      const spans = [{ start: 0, length: view.source.length }];
      return { ...tree, spans, childItems: authorsItems(view, tree) };
    },

    getOutliningSpans(file) {
      const folds = raw.getOutliningSpans(file);
      const view = views.of(file);
      if (view === undefined) return folds;
      return folds
        .filter(({ textSpan }) => rangeInCode(view, textSpan).start < view.checkedLength)
        .filter(({ textSpan }) => isAuthors(view, lastCharacterOf(textSpan)))
        .map((fold) => ({
          ...fold,
          textSpan: inSource(view, fold.textSpan),
          hintSpan: inSource(view, fold.hintSpan),
        }));
    },
  };
}

/** What the author named within an item of a template's moves up in that item's place. */
function authorsItems(view: View, { childItems = [] }: OutlineNode): OutlineNode[] {
  return childItems.flatMap((item) => {
    const { nameSpan, spans } = item;
    const inner = authorsItems(view, item);
    if (!isAuthors(view, nameSpan ?? lastCharacterOf(spans[0]))) return inner;
    return {
      ...item,
      nameSpan: nameSpan && inSource(view, nameSpan),
      spans: spans.map((span) => inSource(view, span)),
      childItems: inner.length > 0 ? inner : undefined,
    };
  });
}

function lastCharacterOf({ start, length }: TextSpan): TextSpan {
  return { start: start + length - 1, length: 1 };
}

function inSource(view: View, span: TextSpan): TextSpan {
  return textSpanOf(sourceOf(view, rangeInCode(view, span)));
}
