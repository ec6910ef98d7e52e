// The comments that travel with a token which is printed away from its neighbours.

import { commentsBefore, isDocComment, sharesGap } from "../../syntax/tokens/doc-comments.ts";
import { COMMENT, DOCS_TAKEN, type Token } from "../../syntax/tokens/token.ts";

/** Documentation, and the annotations that tools read. */
const ALWAYS_KEPT =
  /^\/\*[*!]|[@#]__|@ts-|@vite-|webpack[A-Z]|(?:es|ox)lint-|(?:istanbul|[cv]8) ignore/;
const LINE_BREAKS = /\s*(?:\r\n?|[\n\u2028\u2029])\s*/g;

/** Gathers the comments that are due before the next token. */
export class Comments {
  readonly #first: Token;
  #commented: Token[] = [];

  /** `first` starts the edit, so its comments are still in the text. */
  constructor(first: Token) {
    this.#first = first;
  }

  get isEmpty(): boolean {
    return this.#commented.length === 0;
  }

  note(token: Token): void {
    if (token.commented !== null) this.note(token.commented);
    if ((token.flags & COMMENT) === 0 || token.gap < 0) return;
    const isSame = sharesGap(token);
    if (!isSame(this.#first) && !this.#commented.some(isSame)) this.#commented.push(token);
  }

  /** Those before `token`, or all. */
  forget(token?: Token): void {
    if (!this.isEmpty)
      this.#commented = this.#commented.filter(
        ({ gap }) => token !== undefined && gap !== token.gap,
      );
  }

  /** `newLine` is `null` where a line break would change the meaning, as after `return`. */
  take(newLine: string | null): string {
    let text = "";
    for (const token of this.#commented) {
      const { source, origin, flags } = token;
      const isAuthors = origin === null && source === this.#first.source;
      for (const comment of commentsBefore(token)) {
        if ((flags & DOCS_TAKEN) !== 0 && isDocComment(comment)) continue;
        const isLine = comment.startsWith("//");
        // One that stands in no file is from build-time code, which writes it for the output.
        const isKept = source.path === "" || ALWAYS_KEPT.test(comment);
        if (newLine === null)
          text += isKept && !isLine ? `${comment.replace(LINE_BREAKS, " ")} ` : "";
        else if (isKept || isAuthors)
          text +=
            comment.replace(LINE_BREAKS, `${newLine} `) +
            (isLine || comment.startsWith("/**") ? newLine : " ");
      }
    }
    this.forget();
    return text;
  }
}
