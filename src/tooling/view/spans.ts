// Turns the segments of a repaired text's expansion into spans of the text that the author sees.

import type { FileRange, Range, Segment } from "../../inspection/segments.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { namesInLiteral } from "./format-names.ts";
import type { PatchedText } from "./patched-text.ts";
import { lengthOf, rangeAt } from "./ranges.ts";
import { wordAt } from "./rough-tokens.ts";

export interface ViewSpan {
  /**
   * - `verbatim`: the author's text.
   * - `renamed`: a name of the author's, under another spelling.
   * - `template`: what a macro wrote. Its source is the call.
   * - `generated`: the expander's own code. Its source is empty.
   */
  readonly kind: "verbatim" | "renamed" | "template" | "generated";
  readonly output: Range;
  readonly source: Range;
  /** Whether no macro has touched it, so that it may be formatted. */
  readonly isCopied?: boolean;
  readonly macro?: string | undefined;
  readonly varies?: Segment["varies"];
  readonly template?: FileRange | undefined;
}

/** The names in a stub's overloads and function. */
const STUB_NAME = /(?<=^\s*(?:export )?function )[^\s(]+/gm;

/** The code for the checker, written piece by piece, with the span of each. */
export class SpannedCode {
  code = "";
  /** In the order of the output. */
  readonly spans: ViewSpan[] = [];
  /** The name of each stub, by where its macro's name starts in the source. */
  readonly stubs = new Map<number, string>();
  /** The literals whose variables are in the code, with the names written for them so far. By their starts. */
  readonly formatStrings = new Map<number, Range & { readonly uses: string[] }>();
  readonly #source: string;
  readonly #patched: PatchedText;

  constructor(source: string, patched: PatchedText) {
    this.#source = source;
    this.#patched = patched;
  }

  write(text: string): void {
    this.code += text;
  }

  /** Writes a name that stands for `source`. */
  writeName(name: string, source: Range): void {
    this.#addName(name, this.code.length, source);
    this.code += name;
  }

  writeExpansion(code: string, segments: readonly Segment[]): void {
    const base = this.code.length;
    for (const segment of segments) {
      const { kind, output, source, macro, varies, template } = segment;
      const moved = rangeAt(base + output.start, lengthOf(output));
      if (kind === "template") {
        this.spans.push({
          kind,
          output: moved,
          source: this.#patched.original(source),
          macro,
          varies,
          template,
        });
      } else if (kind === "copied" || this.#isUnchanged(segment, code)) {
        for (const kept of this.#patched.keptIn(source)) {
          const at = output.start + kept.start - source.start;
          this.#addVerbatim(code, base, at, rangeAt(kept.from, lengthOf(kept)), kind === "copied");
        }
      } else if (!this.#addFormatName(code.slice(output.start, output.end), moved.start, source)) {
        const place = this.#patched.original(rangeAt(source.start, 1)).start;
        this.#addGenerated(code.slice(output.start, output.end), moved.start, place);
      }
    }
    this.code += code;
  }

  #isUnchanged({ kind, output, source }: Segment, code: string): boolean {
    return (
      kind === "written" &&
      code.slice(output.start, output.end) === this.#patched.text.slice(source.start, source.end)
    );
  }

  /** Tokens that are still side by side become one span, so that the space between them has a place. */
  #addVerbatim(code: string, base: number, at: number, source: Range, isCopied: boolean): void {
    const output = rangeAt(base + at, lengthOf(source));
    const last = this.spans.at(-1);
    const continues =
      last?.kind === "verbatim" &&
      last.isCopied === isCopied &&
      last.output.start >= base &&
      source.start - last.source.end === output.start - last.output.end &&
      this.#source.slice(last.source.end, source.start) === code.slice(last.output.end - base, at);
    const first = continues ? this.spans.pop()! : { output, source };
    this.spans.push({
      kind: "verbatim",
      output: { start: first.output.start, end: output.end },
      source: { start: first.source.start, end: source.end },
      isCopied,
    });
  }

  /** The expander's code may spell the name at its place: as a stub, a key, or to avoid a conflict. */
  #addGenerated(text: string, at: number, place: number): void {
    const word = wordAt(this.#source, place);
    const isSpelling = (name: string): boolean => word !== "" && spells(name, word);
    const stubNames = [...text.matchAll(STUB_NAME)].filter(([name]) => isSpelling(name));
    if (stubNames.length > 0) this.stubs.set(place, stubNames[0][0]);
    const names = /^\S+(?: as \S+|: )?$/.test(text) ? [...text.matchAll(/[^\s:]+/g)] : stubNames;
    let done = 0;
    const fillUpTo = (end: number): void => {
      const output = { start: at + done, end: at + end };
      if (end > done) this.spans.push({ kind: "generated", output, source: rangeAt(place, 0) });
    };
    for (const { 0: name, index } of names) {
      if (!isSpelling(name)) continue;
      fillUpTo(index);
      this.#addName(name, at + index, rangeAt(place, word.length));
      done = index + name.length;
    }
    fillUpTo(text.length);
  }

  /** A variable that `format!` has found in a string has the place of that whole literal. */
  #addFormatName(printed: string, at: number, literal: Range): boolean {
    const original = this.#patched.original(literal);
    const places = namesInLiteral(this.#source, original).filter(({ text }) =>
      spells(printed, text),
    );
    if (places.length === 0) return false;
    const earlier = getOrInsert(this.formatStrings, original.start, () => ({
      ...original,
      uses: [],
    })).uses;
    const { start, end } = places[earlier.filter((use) => use === printed).length % places.length];
    earlier.push(printed);
    this.#addName(printed, at, { start, end });
    return true;
  }

  #addName(name: string, at: number, source: Range): void {
    const kind = this.#source.slice(source.start, source.end) === name ? "verbatim" : "renamed";
    this.spans.push({ kind, output: rangeAt(at, name.length), source });
  }
}

/** Hygiene renames by adding a number. */
function spells(printed: string, name: string): boolean {
  return printed === name || printed.replace(/_\d+$/, "") === name;
}
