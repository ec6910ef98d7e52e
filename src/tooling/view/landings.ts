// Where "go to definition" ends if a macro wrote the definition.

import type { Range } from "../../inspection/segments.ts";
import { rangeAt } from "./ranges.ts";
import { wordAt } from "./rough-tokens.ts";
import type { ViewSpan } from "./spans.ts";
import type { View } from "./view.ts";

export class Landings {
  readonly #view: View;
  readonly #topLevelNames: ReadonlySet<string>;
  /** By the start of each `#[derive]`, the name of its item. */
  readonly #derived: ReadonlyMap<number, Range | null>;

  constructor(view: View) {
    const topLevel = view.declared.filter(({ isTopLevel, isImport }) => isTopLevel && !isImport);
    this.#view = view;
    this.#topLevelNames = new Set(topLevel.map(({ printed }) => printed));
    this.#derived = new Map(view.calls.map(({ start, derivedFor }) => [start, derivedFor]));
  }

  isTopLevelName({ output }: ViewSpan): boolean {
    return this.#topLevelNames.has(this.#view.code.slice(output.start, output.end));
  }

  /** The type that a derive stands before, the name that this one was made from, or else the call. */
  of({ source: { start } }: ViewSpan): Range {
    return this.#derived.get(start) ?? rangeAt(start, wordAt(this.#view.source, start).length);
  }
}
