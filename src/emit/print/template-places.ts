// For the option `mapTemplates`: where in its own file a template's token was written.
//
// A place is one number, as in rustc's `SourceMap`: the files are laid end to end, with the one that
// is being expanded first. So a place in that file is its offset, just as without the option.

import type { Source } from "../../syntax/source.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { Token } from "../../syntax/tokens/token.ts";

export class TemplatePlaces {
  readonly sources: Source[] = [];
  /** The place at which each of the sources starts. */
  readonly starts: number[] = [];
  #end = 0;
  readonly #usersCalls = new Map<Expansion, Token>();

  constructor(own: Source) {
    this.#startOf(own);
  }

  /** The place of a token that `origin` wrote. A built-in's tokens stand where its call does. */
  of(token: Token, origin: Expansion): number {
    const { source, start } = token.source.isStandard ? this.#usersCallOf(origin) : token;
    return this.#startOf(source) + start;
  }

  /** The index of the source that holds a place. */
  indexAt(place: number): number {
    return this.starts.findLastIndex((start) => start <= place);
  }

  /** Who debugs a failed `assert!` wants that call, and not the inside of `macro-rules/std`. */
  #usersCallOf(origin: Expansion): Token {
    let expansion = origin;
    while (expansion.bang.source.isStandard && !this.#usersCalls.has(expansion)) {
      if (expansion.bang.origin === null) break;
      expansion = expansion.bang.origin;
    }
    const call = this.#usersCalls.get(expansion) ?? expansion.call;
    this.#usersCalls.set(origin, call);
    return call;
  }

  #startOf(source: Source): number {
    const index = this.sources.indexOf(source);
    if (index >= 0) return this.starts[index];
    const start = this.#end;
    this.sources.push(source);
    this.starts.push(start);
    // The end of a text is a place in it too.
    this.#end += source.text.length + 1;
    return start;
  }
}
