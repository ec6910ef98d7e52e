// Hover and completion for macro syntax, of which TypeScript knows nothing. They go by the text as it
// is typed, so they also work in templates, in code that `cfg` drops and in a call that fails.

import type { MacroSummary } from "../../inspection/macro-summary.ts";
import type { Range } from "../../inspection/segments.ts";
import type { Cfg } from "../../model/environment.ts";
import type { CallKind } from "../../syntax/tokens/origin.ts";
import { contains, rangeAt } from "../view/ranges.ts";
import { closingIndex, type RoughToken, roughTokens } from "../view/rough-tokens.ts";
import type { View } from "../view/view.ts";
import type { ViewHost } from "../view/views.ts";
import {
  BUILT_IN_ATTRIBUTE_DOCS,
  HELPER_ATTRIBUTE_DOCS,
  type OptionTable,
  PREDICATE_DOCS,
} from "./attribute-docs.ts";
import { type Slot, slotsIn } from "./attribute-slots.ts";
import { importItemsIn, type ImportItem } from "./import-list.ts";
import { MacroScope } from "./macro-scope.ts";
import { macroTopic, optionTopic, type Topic } from "./topics.ts";

/** A name that may be a macro's, an attribute's or an option's. */
export interface Subject {
  readonly range: Range;
  /** Finding out may read other modules. */
  topic(): Topic | undefined;
}

export interface Choice extends Topic {
  readonly name: string;
  /** Whether choosing it must import it from the standard library. */
  readonly needsImport?: boolean;
}

export class Hints {
  readonly text: string;
  readonly scope: MacroScope;
  readonly slots: readonly Slot[];
  readonly view: View | undefined;
  readonly #cfg: Cfg;
  readonly #tokens: readonly RoughToken[];
  readonly #imports: readonly ImportItem[];

  constructor(text: string, view: View | undefined, { importable, cfg }: ViewHost) {
    this.text = text;
    this.view = view;
    this.#cfg = cfg;
    this.#tokens = roughTokens(text);
    this.#imports = importItemsIn(this.#tokens);
    this.slots = slotsIn(this.#tokens);
    this.scope = new MacroScope(view?.definitions ?? [], this.#imports, importable);
  }

  subjects(): Subject[] {
    const macro = (range: Range, find: () => MacroSummary | undefined): Subject => ({
      range,
      topic() {
        const found = find();
        return found && macroTopic(found);
      },
    });
    return [
      ...this.slots.map((slot) => ({
        range: slot.word,
        topic: () => this.choicesFor(slot).find(({ name }) => name === slot.path.at(-1)),
      })),
      ...this.#imports.flatMap(({ words, specifier, imported }) =>
        words.map((word) => macro(word, () => this.scope.importable.find(specifier, [imported]))),
      ),
      ...this.#possibleMacroNames().map((index) => {
        const token = this.#tokens[index];
        const path = [...this.#namespaceBefore(index), token.text];
        return macro(token, () => this.scope.find(path, token.start));
      }),
    ];
  }

  /** All that may stand in a place of an attribute. */
  choicesFor({ parents, path, word }: Slot): Choice[] {
    const macros = (kind: CallKind): Choice[] => this.#macros(kind, path.slice(0, -1), word.start);
    const [attribute, ...options] = parents;
    if (attribute === "derive") return options.length === 0 ? macros("derive") : [];
    if (attribute === "cfg" || attribute === "cfg_attr")
      return choicesOf({ ...PREDICATE_DOCS, ...this.#cfgKeys() }, false);
    const table = { ...this.#helperAttributes(word.start), ...BUILT_IN_ATTRIBUTE_DOCS };
    if (attribute === undefined)
      return [...(path.length === 1 ? choicesOf(table, true) : []), ...macros("attr")];
    const inner = parents.reduce<OptionTable>((outer, name) => outer[name]?.options ?? {}, table);
    return choicesOf(inner, false);
  }

  /** The macros that could be called at the cursor. */
  callsAt(offset: number): Choice[] {
    const last = this.#tokens.findLastIndex(({ start }) => start < offset);
    const isAtWord = this.wordAt(offset) !== undefined;
    return this.#macros("call", this.#namespaceBefore(isAtWord ? last : last + 1), offset);
  }

  /** The word that is being typed. There is none in a string or a comment. */
  wordAt(offset: number): RoughToken | undefined {
    return this.#tokens.find(
      ({ kind, start, end }) => kind === "word" && start < offset && offset <= end,
    );
  }

  /**
   * None in an attribute whose arguments are a macro's own affair: they may be code, which TypeScript
   * completes.
   */
  slotAt(offset: number): Slot | undefined {
    const slot = this.slots.find(({ area }) => contains(area, rangeAt(offset, 0)));
    return slot && this.choicesFor(slot).length > 0 ? slot : undefined;
  }

  #macros(kind: CallKind, namespace: readonly string[], offset: number): Choice[] {
    const choices = (macros: Map<string, MacroSummary>, needsImport: boolean): Choice[] =>
      [...macros]
        .filter(([, { kinds }]) => kinds.includes(kind))
        .map(([name, macro]) => ({ ...macroTopic(macro), name, needsImport }));
    return [
      ...choices(this.scope.list(namespace, offset), false),
      ...(namespace.length === 0 ? choices(this.scope.notImported(offset), true) : []),
    ];
  }

  #helperAttributes(offset: number): OptionTable {
    const helpers = [...this.scope.list([], offset)].flatMap(([derive, { helpers, docs }]) =>
      helpers.map((name) => [
        name,
        { usage: `${name}(…)`, docs: `Is read by \`#[derive(${derive})]\`.\n\n${docs}` },
      ]),
    );
    return { ...Object.fromEntries(helpers), ...HELPER_ATTRIBUTE_DOCS };
  }

  #cfgKeys(): OptionTable {
    return Object.fromEntries(
      Object.entries(this.#cfg).map(([key, value]) => [
        key,
        { usage: key, docs: `A key of \`cfg\`. In the editor it is \`${JSON.stringify(value)}\`.` },
      ]),
    );
  }

  /** The indexes of the words that are called, defined or exported as macros are. */
  #possibleMacroNames(): number[] {
    const view = this.view;
    if (view === undefined) return [];
    const defined = view.definitions.map(({ macro }) => macro.definition);
    const known = [
      ...view.calls.map(({ name }) => name),
      ...defined.filter(({ file }) => file === view.file),
    ];
    const starts = new Set(known.map(({ start }) => start));
    // A `name!(…)` that TypeScript is shown is a non-null assertion.
    const leftOut = new Set(view.leftOut.map(({ start }) => start));
    const tokens = this.#tokens;
    let exportEnd = 0;
    return [...tokens.keys()].filter((index) => {
      const { kind, text, start } = tokens[index];
      const next = tokens[index + 1]?.text;
      if (text === "export" && next === "{") exportEnd = closingIndex(tokens, index + 1);
      const isExported = index < exportEnd || tokens[index - 1]?.text === "default";
      const isCalled = next === "!" && tokens[index + 2]?.text !== "=" && leftOut.has(start);
      const isOwn = (): boolean => view.definitions.some(({ macro }) => macro.name === text);
      const isImported = (): boolean => this.#imports.some(({ local }) => local === text);
      return (
        kind === "word" &&
        (isCalled || starts.has(start) || (isExported && (isOwn() || isImported())))
      );
    });
  }

  /** For the `c` of `a.b.c`, the words `a` and `b`. */
  #namespaceBefore(index: number): string[] {
    const words: string[] = [];
    for (let at = index; at > 1 && /^\??\.$/.test(this.#tokens[at - 1].text); at -= 2)
      words.unshift(this.#tokens[at - 2].text);
    return words;
  }
}

function choicesOf(table: OptionTable, isAttribute: boolean): Choice[] {
  return Object.entries(table).map(([name, docs]) => ({ name, ...optionTopic(docs, isAttribute) }));
}
