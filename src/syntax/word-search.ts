import type { Stretch } from "./stretch.ts";
import { ESCAPED_WORD, WORD } from "./tape.ts";

/** Looks for some words on a tape. A word's length and first letter rule out nearly all others. */
export class WordSearch {
  readonly #words: ReadonlySet<string>;
  /** Each has a bit for every value that some word has, modulo 32. */
  #lengths = 0;
  #initials = 0;

  constructor(words: ReadonlySet<string>) {
    this.#words = words;
    for (const word of words) {
      this.#lengths |= 1 << word.length;
      this.#initials |= 1 << word.charCodeAt(0);
    }
  }

  isIn(stretch: Stretch | null): boolean {
    if (stretch === null) return false;
    const { tape, from, to } = stretch;
    const { text } = tape.source;
    for (let index = from; index < to; index++) {
      const kind = tape.kindAt(index);
      if (kind > ESCAPED_WORD) continue;
      const start = tape.startAt(index);
      const isRuledOut =
        kind === WORD &&
        ((this.#lengths & (1 << (tape.endAt(index) - start))) === 0 ||
          (this.#initials & (1 << text.charCodeAt(start))) === 0);
      if (!isRuledOut && this.#words.has(tape.textAt(index))) return true;
    }
    return false;
  }
}
