// "Inline macro call", for the editors that have no extension.

import type TypeScript from "typescript";
import { inlineCall } from "../editor/inline.ts";
import { contains, rangeAt } from "../view/ranges.ts";
import type { Served } from "./served-views.ts";
import { changesOf } from "./text-spans.ts";

const NAME = "Inline macro call";
const KIND = "refactor.inline.macro";

export function refactorsFor(
  { views }: Served,
  mapped: TypeScript.LanguageService,
): Partial<TypeScript.LanguageService> {
  const { getApplicableRefactors, getEditsForRefactor } = mapped;
  const startOf = (at: number | TypeScript.TextRange): number =>
    typeof at === "number" ? at : at.pos;
  return {
    getApplicableRefactors(file, at, preferences, reason, kind = "", ...rest) {
      const others = getApplicableRefactors(
        file,
        at,
        preferences,
        reason,
        kind || undefined,
        ...rest,
      );
      const cursor = rangeAt(startOf(at), 0);
      const isAtCall = views.of(file)?.calls.some(({ name }) => contains(name, cursor));
      if (!isAtCall || !KIND.startsWith(kind)) return others;
      const action = { name: NAME, description: NAME };
      return [...others, { ...action, actions: [{ ...action, kind: KIND }] }];
    },

    getEditsForRefactor(file, format, at, name, ...rest) {
      const view = views.of(file);
      if (name !== NAME || view === undefined)
        return getEditsForRefactor(file, format, at, name, ...rest);
      const answer = inlineCall(views.requestFor(view), startOf(at));
      return answer.kind === "edits"
        ? { edits: changesOf(file, answer.edits) }
        : { edits: [], notApplicableReason: answer.reason };
    },
  };
}
