// A fix is made for the expansion. It holds for the source only where the two are the same.

import type { Rule } from "eslint";
import type { Range } from "../../inspection/segments.ts";
import type { Inspected } from "../../inspection/inspect.ts";
import { overlap } from "../view/ranges.ts";
import type { Origins } from "./origins.ts";
import { viewOf } from "./view.ts";

export interface Replacement extends Range {
  readonly text: string;
}

/** What a fix really changes. Rules make theirs longer, to keep other fixes away. */
export function changeOf({ range, text }: Rule.Fix, code: string): Replacement {
  const old = code.slice(...range);
  const most = Math.min(old.length, text.length);
  let [before, after] = [0, 0];
  while (before < most && old[before] === text[before]) before++;
  while (before + after < most && old.at(-1 - after) === text.at(-1 - after)) after++;
  return {
    start: range[0] + before,
    end: range[1] - after,
    text: text.slice(before, text.length - after),
  };
}

export class Fixes {
  readonly #file: string;
  readonly #source: string;
  readonly #view: Inspected;
  readonly #origins: Origins;

  constructor(file: string, source: string, view: Inspected, origins: Origins) {
    this.#file = file;
    this.#source = source;
    this.#view = view;
    this.#origins = origins;
  }

  /** The fix for the source, unless it would touch a macro's syntax or change what is called. */
  forSource(fix: Rule.Fix): Rule.Fix | undefined {
    const source = this.#source;
    const change = changeOf(fix, this.#view.code);
    const place = this.#origins.copiedSourceOf(change);
    if (place === null || this.#view.calls.some((call) => overlap(call, place))) return undefined;
    const fixed = source.slice(0, place.start) + change.text + source.slice(place.end);
    if (this.#mayReachMacros(place, change.text) && !this.#hasSameCalls(fixed)) return undefined;

    const whole = this.#origins.sourceOf({ start: fix.range[0], end: fix.range[1] }) ?? place;
    const [start, end] = [Math.min(whole.start, place.start), Math.max(whole.end, place.end)];
    return { range: [start, end], text: fixed.slice(start, end + fixed.length - source.length) };
  }

  /** As by `import type` for a macro's import, or by dropping the parentheses of `(vec)![0]`. */
  #mayReachMacros({ start, end }: Range, text: string): boolean {
    const source = this.#source;
    const lineEnd = source.indexOf("\n", end);
    const lines = source.slice(
      source.lastIndexOf("\n", start) + 1,
      lineEnd < 0 ? undefined : lineEnd,
    );
    if (/!\s*[([{]|\b(?:import|export|type)\b/.test(`${lines} ${text}`)) return true;
    return lines.split(/[^\w$]+/).some((word) => this.#origins.hidesUseOf(word));
  }

  #hasSameCalls(fixed: string): boolean {
    const after = viewOf(this.#file, fixed);
    const textsOf = ({ calls }: Pick<Inspected, "calls">, text: string): string =>
      calls.map(({ start, end }) => text.slice(start, end)).join("\0");
    return after.error === null && textsOf(after, fixed) === textsOf(this.#view, this.#source);
  }
}
