import type { TapeSlice } from "../tokens/tape-slice.ts";
import { ESCAPED_WORD, WORD } from "../tokens/tape.ts";

/** Looks for some words on a tape. A word's length and outer letters rule out nearly all others. */
export class WordSearch {
  readonly #words: ReadonlySet<string>;
  /** By length: a bit for each mix of a first and a last letter that some word has. */
  readonly #shapes = new Int32Array(16);
  readonly #only: string | undefined;

  constructor(words: ReadonlySet<string>) {
    this.#words = words;
    if (words.size === 1) [this.#only] = words;
    for (const word of words) this.#shapes[word.length & 15] |= bitOf(word, 0, word.length);
  }

  isIn(tapeSlice: TapeSlice | null): boolean {
    if (tapeSlice === null) return false;
    const { tape, from, to } = tapeSlice;
    const { text } = tape.source;
    const only = this.#only;
    if (only !== undefined && !maySpell(text.slice(tape.startAt(from), tape.endAt(to - 1)), only))
      return false;
    for (let index = from; index < to; index++) {
      const kind = tape.kindAt(index);
      if (kind > ESCAPED_WORD) continue;
      const start = tape.startAt(index);
      const end = tape.endAt(index);
      const isRuledOut =
        kind === WORD && (this.#shapes[(end - start) & 15] & bitOf(text, start, end)) === 0;
      if (!isRuledOut && this.#words.has(tape.textAt(index))) return true;
    }
    return false;
  }
}

function bitOf(text: string, start: number, end: number): number {
  return 1 << (text.charCodeAt(start) + 7 * text.charCodeAt(end - 1));
}

/** A search of the text is native code, and so is fast from the start. A word may be written with `\u`. */
function maySpell(text: string, word: string): boolean {
  return text.includes(word) || text.includes("\\u");
}
