// Which of TypeScript's completions are not for the author: it sees the expansion, and so all that
// macros have declared or imported for themselves.

import type TypeScript from "typescript";
import { withSlashes } from "../../project/paths.ts";
import type { Choice, Hints } from "../editor/hints.ts";
import { type ImportedName, importsOf } from "../editor/import-list.ts";
import { STD } from "../editor/macro-scope.ts";
import type { View } from "../view/view.ts";
import { isAuthors } from "./text-spans.ts";

/** An entry's source is a specifier, or the path of a file if TypeScript has yet to choose one. */
const RUNTIME = /(?:^macro-rules|\/dist\/std)\/runtime\b/;
const STANDARD = /^macro-rules\/std$|\/dist\/std\//;

/** Whether it is a macro's stub. `members` are the macros of the namespace before the cursor's dot. */
export function isStub(
  { name, source, kind }: TypeScript.CompletionEntry,
  { scope, view }: Hints,
  members: readonly Choice[] | null,
): boolean {
  if (members !== null) return members.some((macro) => macro.name === name);
  if (source !== undefined)
    return STANDARD.test(source) && scope.importable.find(STD, [name]) !== undefined;
  if (kind === "alias") return scope.imported([name]) !== undefined;
  // A function may have the name of a macro, whose stub then has another.
  const isMacro = view?.definitions.some(({ macro }) => macro.name === name) ?? false;
  return isMacro && !view?.declared.some(({ printed }) => printed === name);
}

/** Whether only an expansion may use it. The entry must have its symbol. */
export function isInternal(
  ts: typeof TypeScript,
  { name, source, symbol }: TypeScript.CompletionEntry,
  view: View | undefined,
): boolean {
  if (source !== undefined) return RUNTIME.test(source);
  if (view === undefined || symbol?.declarations === undefined) return false;
  if ((symbol.flags & (ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember)) !== 0) return false;
  const file = withSlashes(view.file);
  const isGenerated = symbol.declarations.every((declaration) => {
    const node = ts.getNameOfDeclaration(declaration);
    if (node?.getSourceFile().fileName !== file) return false;
    return !isAuthors(view, { start: node.getStart(), length: node.getWidth() });
  });
  return (
    isGenerated &&
    !view.declared.some((each) => each.printed === name && !each.isPrivate && !each.isImport)
  );
}

/** The imports that expansions have added, and that the author could write too. */
export function helperImportsOf(view: View | undefined): Map<string, ImportedName> {
  const imports = importsOf(view?.code ?? "").filter(({ specifier }) => !RUNTIME.test(specifier));
  return new Map(
    imports.filter(({ local }) => !/_\d+$/.test(local)).map((each) => [each.local, each]),
  );
}
