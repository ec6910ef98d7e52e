// Which macro a name means at a place in a file. It needs no expansion that succeeds, and no call.

import { PRELUDE } from "../../expansion/built-ins/table.ts";
import type { LocalMacro } from "../../inspection/inspector.ts";
import type { ImportableMacros, MacroSummary } from "../../inspection/macro-summary.ts";
import { contains, rangeAt } from "../view/ranges.ts";
import type { ImportItem } from "./import-list.ts";

export const STD = "macro-rules/std";

export class MacroScope {
  readonly importable: ImportableMacros;
  readonly #locals: readonly LocalMacro[];
  readonly #imports: ReadonlyMap<string, ImportItem>;

  constructor(
    locals: readonly LocalMacro[],
    items: readonly ImportItem[],
    importable: ImportableMacros,
  ) {
    const imports = items.filter(({ statement }) => !statement.isReExport);
    this.importable = importable;
    this.#locals = locals.toSorted((a, b) => a.from - b.from);
    this.#imports = new Map(imports.map((item) => [item.local, item]));
  }

  /** In the language's order: an earlier definition, an import, a later one, a built-in. */
  find(path: readonly string[], offset: number): MacroSummary | undefined {
    if (path.length > 1) return this.imported(path);
    const [name] = path;
    const locals = this.#localsAt(offset).filter(({ macro }) => macro.name === name);
    return (
      locals.findLast(({ from }) => from <= offset)?.macro ??
      this.imported(path) ??
      locals[0]?.macro ??
      (PRELUDE.has(name) && !this.#imports.has(name) ? this.importable.find(STD, path) : undefined)
    );
  }

  /** By name, the macros in scope, or with a `namespace` such as `["std"]` those in that. */
  list(namespace: readonly string[], offset: number): Map<string, MacroSummary> {
    if (namespace.length > 0) {
      const from = this.#exportFor(namespace);
      return from === undefined ? new Map() : this.importable.list(...from);
    }
    const locals = this.#localsAt(offset).map(({ macro }) => macro.name);
    const found = new Map<string, MacroSummary>();
    for (const name of new Set([...locals, ...this.#imports.keys(), ...PRELUDE])) {
      const macro = this.find([name], offset);
      if (macro !== undefined) found.set(name, macro);
    }
    return found;
  }

  /** The macros of the standard library that an import would add. */
  notImported(offset: number): Map<string, MacroSummary> {
    const isFree = (name: string): boolean =>
      !this.#imports.has(name) && this.find([name], offset) === undefined;
    return new Map([...this.importable.list(STD)].filter(([name]) => isFree(name)));
  }

  #localsAt(offset: number): LocalMacro[] {
    return this.#locals.filter(
      ({ block }) => block === null || contains(block, rangeAt(offset, 0)),
    );
  }

  imported(path: readonly string[]): MacroSummary | undefined {
    const from = this.#exportFor(path);
    return from && this.importable.find(...from);
  }

  #exportFor([name, ...members]: readonly string[]): [string, string[]] | undefined {
    const item = this.#imports.get(name);
    return item && [item.specifier, item.imported === "*" ? members : [item.imported, ...members]];
  }
}
