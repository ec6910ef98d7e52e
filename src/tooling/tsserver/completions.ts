// Adds macros and what attributes take to TypeScript's completions, and removes the names that only
// an expansion may use.

import type TypeScript from "typescript";
import { withSlashes } from "../../project/paths.ts";
import type { Choice, Hints } from "../editor/hints.ts";
import { addImport } from "../editor/import-list.ts";
import { STD } from "../editor/macro-scope.ts";
import { macroTopic } from "../editor/topics.ts";
import type { View } from "../view/view.ts";
import type { Served } from "./served-views.ts";
import { changesOf, displayOf, isAuthors, textSpanOf } from "./text-spans.ts";

type Service = TypeScript.LanguageService;
type CompletionEntry = TypeScript.CompletionEntry;

/** The editor hands an entry's source back when it asks for the details. */
const OWN_SOURCE = "macro-rules:macro";
/** TypeScript's own ranks for locals, and for what is yet to be imported. */
const SORT_TEXT = { inScope: "11", toImport: "16" };
const RUNTIME = /(?:^macro-rules|\/dist\/std)\/runtime\b/;
const STANDARD = /^macro-rules\/std$|\/dist\/std\//;
/** What follows a cursor that is in the braces of an import. */
const REST_OF_IMPORT = /^[\w$\s,]*\}\s*from\s*["'](.+?)["']/;

export function completionsFor(served: Served, mapped: Service): Partial<Service> {
  const { ts, views } = served;
  const { getCompletionsAtPosition, getCompletionEntryDetails } = mapped;
  const kindOf = ({ definition }: Choice): TypeScript.ScriptElementKind =>
    definition ? ts.ScriptElementKind.functionElement : ts.ScriptElementKind.memberVariableElement;

  function entryOf(choice: Choice, suffix: string): CompletionEntry {
    const entry = { name: choice.name + suffix, kind: kindOf(choice), source: OWN_SOURCE };
    if (!choice.needsImport) return { ...entry, sortText: SORT_TEXT.inScope };
    const sourceDisplay = [{ kind: "text", text: STD }];
    return { ...entry, sortText: SORT_TEXT.toImport, hasAction: true, sourceDisplay };
  }

  return {
    getCompletionsAtPosition(file, offset, options, ...rest) {
      const hints = views.hintsFor(file);
      if (hints === undefined) return getCompletionsAtPosition(file, offset, options, ...rest);
      const word = hints.wordAt(offset);
      const plain = {
        isGlobalCompletion: false,
        isMemberCompletion: false,
        isNewIdentifierLocation: false,
        optionalReplacementSpan: word && textSpanOf(word),
      };
      const slot = hints.slotAt(offset);
      if (slot !== undefined)
        return { ...plain, entries: hints.choicesFor(slot).map((choice) => entryOf(choice, "")) };

      const view = views.of(file);
      const own = getCompletionsAtPosition(
        file,
        offset,
        { ...options, includeSymbol: true },
        ...rest,
      );
      const calls = mayCall(hints, offset, own, view)
        ? hints
            .callsAt(offset)
            .filter(
              ({ needsImport }) => !needsImport || options?.includeCompletionsForModuleExports,
            )
        : [];
      if (own === undefined && calls.length === 0) return undefined;
      // An imported macro is among TypeScript's entries already, as its stub.
      const macros = calls.length === 0 ? new Map() : hints.scope.list([], offset);
      const names = new Set(calls.map(({ name }) => name));
      const isStub = ({ name, source, kind }: CompletionEntry): boolean =>
        source === undefined
          ? (names.has(name) || macros.has(name)) && (kind === "alias" || kind === "function")
          : STANDARD.test(source) && hints.scope.importable.find(STD, [name]) !== undefined;
      const kept = (own?.entries ?? []).filter(
        (entry) => !isStub(entry) && !isInternal(served, entry, view),
      );
      const bang = hints.text[word?.end ?? offset] === "!" ? "" : "!";
      return {
        ...(own ?? plain),
        entries: [
          ...kept.map((entry) =>
            options?.includeSymbol ? entry : { ...entry, symbol: undefined },
          ),
          ...calls.map((choice) => entryOf(choice, bang)),
        ],
      };
    },

    getCompletionEntryDetails(file, offset, name, format, source, preferences, data) {
      const hints = views.hintsFor(file);
      if (hints !== undefined && source === OWN_SOURCE) {
        const slot = hints.slotAt(offset);
        const choices = slot === undefined ? hints.callsAt(offset) : hints.choicesFor(slot);
        const choice = choices.find((each) => each.name === name.replace(/!$/, ""));
        if (choice === undefined) return undefined;
        const codeActions = choice.needsImport ? [importOf(file, hints, choice)] : undefined;
        return { name, kind: kindOf(choice), kindModifiers: "", codeActions, ...displayOf(choice) };
      }
      const details = getCompletionEntryDetails(
        file,
        offset,
        name,
        format,
        source,
        preferences,
        data,
      );
      const from =
        data?.moduleSpecifier ??
        data?.fileName ??
        REST_OF_IMPORT.exec(hints?.text.slice(offset) ?? "")?.[1];
      const macro = from && hints?.scope.importable.find(from, [data?.exportName ?? name]);
      return details && macro ? { ...details, ...displayOf(macroTopic(macro)) } : details;
    },
  };
}

/** Whether a macro's name could stand at the cursor, going by what TypeScript offers there. */
function mayCall(
  hints: Hints,
  offset: number,
  own: TypeScript.CompletionInfo | undefined,
  view: View | undefined,
): boolean {
  const word = hints.wordAt(offset);
  if (hints.text[(word?.start ?? offset) - 1] === ".") return true;
  // TypeScript is not shown a template, nor the name of a call.
  const isLeftOut = view?.leftOut.some(({ start }) => start === word?.start) ?? false;
  return isLeftOut || (own?.entries.some(({ name }) => name === "globalThis") ?? false);
}

/** Whether an expansion has declared or imported the name for itself. */
function isInternal({ ts }: Served, entry: CompletionEntry, view: View | undefined): boolean {
  const { name, source, symbol } = entry;
  if (source !== undefined) return RUNTIME.test(source);
  const { Property, Method, Accessor, EnumMember } = ts.SymbolFlags;
  if (view === undefined || symbol === undefined) return false;
  if ((symbol.flags & (Property | Method | Accessor | EnumMember)) !== 0) return false;
  const isGenerated = (declaration: TypeScript.Declaration): boolean => {
    const node = ts.getNameOfDeclaration(declaration);
    if (node === undefined || node.getSourceFile().fileName !== withSlashes(view.file))
      return false;
    return !isAuthors(view, { start: node.getStart(), length: node.getWidth() });
  };
  const isCallers = (): boolean =>
    view.declared.some(
      ({ printed, isPrivate, isImport }) => printed === name && !isPrivate && !isImport,
    );
  return (symbol.declarations?.every(isGenerated) ?? false) && !isCallers();
}

function importOf(file: string, { text }: Hints, { name }: Choice): TypeScript.CodeAction {
  const edit = addImport(text, { specifier: STD, imported: name, local: name, isTypeOnly: false });
  return { description: `Add import from "${STD}"`, changes: changesOf(file, [edit]) };
}
