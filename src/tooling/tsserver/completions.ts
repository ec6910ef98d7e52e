// Adds macros and what attributes take to TypeScript's completions.

import type TypeScript from "typescript";
import type { Choice, Hints } from "../editor/hints.ts";
import { addImport, type ImportedName } from "../editor/import-list.ts";
import { STD } from "../editor/macro-scope.ts";
import { macroTopic } from "../editor/topics.ts";
import { helperImportsOf, isInternal, isStub } from "./hidden-entries.ts";
import type { Served } from "./served-views.ts";
import { changesOf, displayOf, textSpanOf } from "./text-spans.ts";

type CompletionEntry = TypeScript.CompletionEntry;

/** The editor hands an entry's source back when it asks for the details. */
const SOURCES = { choice: "macro-rules:choice", helper: "macro-rules:helper" };
/** TypeScript's own ranks for locals, and for what is yet to be imported. */
const RANKS = { inScope: "11", toImport: "16" };
/** What follows a cursor that is in the braces of an import. */
const REST_OF_IMPORT = /^[\w$\s,]*\}\s*from\s*["'](.+?)["']/;

export function completionsFor(
  served: Served,
  mapped: TypeScript.LanguageService,
): Partial<TypeScript.LanguageService> {
  const { ts, views } = served;
  const { getCompletionsAtPosition: listOf, getCompletionEntryDetails: detailsOf } = mapped;
  const kindOf = ({ definition }: Choice): TypeScript.ScriptElementKind =>
    definition ? ts.ScriptElementKind.functionElement : ts.ScriptElementKind.memberVariableElement;

  function entryOf(choice: Choice, suffix = ""): CompletionEntry {
    const name = choice.name + suffix;
    const entry = { name, kind: kindOf(choice), source: SOURCES.choice, sortText: RANKS.inScope };
    return choice.needsImport ? toImport(entry, STD) : entry;
  }

  return {
    getCompletionsAtPosition(file, offset, options = {}, ...rest) {
      const hints = views.hintsFor(file);
      if (hints === undefined) return listOf(file, offset, options, ...rest);
      const word = hints.wordAt(offset);
      const plain = {
        isGlobalCompletion: false,
        isMemberCompletion: false,
        isNewIdentifierLocation: false,
        optionalReplacementSpan: word && textSpanOf(word),
      };
      const slot = hints.slotAt(offset);
      if (slot !== undefined)
        return { ...plain, entries: hints.choicesFor(slot).map((choice) => entryOf(choice)) };

      const own = listOf(file, offset, { ...options, includeSymbol: true }, ...rest);
      const mayImport = options.includeCompletionsForModuleExports;
      const calls = mayCall(hints, offset, own) ? hints.callsAt(offset) : [];
      if (own === undefined && calls.length === 0) return undefined;
      const helpers = helperImportsOf(hints.view);
      const kept = (own?.entries ?? []).flatMap((entry): CompletionEntry | [] => {
        const shown = options.includeSymbol ? entry : { ...entry, symbol: undefined };
        if (calls.length > 0 && isStub(entry, hints, own?.isMemberCompletion ? calls : null))
          return [];
        if (!isInternal(ts, entry, hints.view)) return shown;
        // TypeScript would not offer to import it, since an expansion has done so.
        const helper = mayImport && entry.source === undefined && helpers.get(entry.name);
        return helper ? toImport({ ...shown, source: SOURCES.helper }, helper.specifier) : [];
      });
      const bang = hints.text[word?.end ?? offset] === "!" ? "" : "!";
      const macros = calls.filter(({ needsImport }) => mayImport || !needsImport);
      return {
        ...(own ?? plain),
        entries: [...kept, ...macros.map((each) => entryOf(each, bang))],
      };
    },

    getCompletionEntryDetails(file, offset, name, format, source, preferences, data) {
      const hints = views.hintsFor(file);
      if (hints === undefined)
        return detailsOf(file, offset, name, format, source, preferences, data);
      if (source === SOURCES.choice) {
        const slot = hints.slotAt(offset);
        const choices = slot === undefined ? hints.callsAt(offset) : hints.choicesFor(slot);
        const choice = choices.find((each) => each.name === name.replace(/!$/, ""));
        if (choice === undefined) return undefined;
        const wanted = {
          specifier: STD,
          imported: choice.name,
          local: choice.name,
          isTypeOnly: false,
        };
        const codeActions = choice.needsImport ? importing(file, hints, wanted) : undefined;
        return { name, kind: kindOf(choice), kindModifiers: "", codeActions, ...displayOf(choice) };
      }

      const helper = source === SOURCES.helper ? helperImportsOf(hints.view).get(name) : undefined;
      const details = detailsOf(
        file,
        offset,
        name,
        format,
        helper ? undefined : source,
        preferences,
        data,
      );
      if (details === undefined) return undefined;
      if (helper !== undefined) return { ...details, codeActions: importing(file, hints, helper) };
      // A macro that is yet to be imported is offered by TypeScript, as its stub.
      const from =
        data?.moduleSpecifier ??
        data?.fileName ??
        REST_OF_IMPORT.exec(hints.text.slice(offset))?.[1];
      const macro = from && hints.scope.importable.find(from, [data?.exportName ?? name]);
      return macro ? { ...details, ...displayOf(macroTopic(macro)) } : details;
    },
  };
}

/** Whether a macro's name could stand at the cursor, going by what TypeScript offers there. */
function mayCall(
  hints: Hints,
  offset: number,
  own: TypeScript.CompletionInfo | undefined,
): boolean {
  const word = hints.wordAt(offset);
  if (hints.text[(word?.start ?? offset) - 1] === ".")
    return own !== undefined || word !== undefined;
  // TypeScript is not shown a template, nor the name of a call.
  const isLeftOut = hints.view?.leftOut.some(({ start }) => start === word?.start) ?? false;
  return isLeftOut || (own?.entries.some(({ name }) => name === "globalThis") ?? false);
}

function toImport(entry: CompletionEntry, specifier: string): CompletionEntry {
  const sourceDisplay = [{ kind: "text", text: specifier }];
  return { ...entry, sortText: RANKS.toImport, hasAction: true, sourceDisplay };
}

function importing(file: string, { text }: Hints, name: ImportedName): TypeScript.CodeAction[] {
  const description = `Add import from "${name.specifier}"`;
  return [{ description, changes: changesOf(file, [addImport(text, name)]) }];
}
