// Makes the tokens that a built-in writes. They are marked like a template's, so a name among them
// means what it does where the macro is defined, and for one that needs no import, a global.

import { stringLiteral } from "./literals.ts";
import { type Expansion, Mark } from "./origin.ts";
import { CLOSERS, SPACE, Token, type TokenKind, wordKind } from "./token.ts";
import { TokenStream } from "./token-stream.ts";

export class TokenMaker {
  readonly #mark: Mark;

  constructor(expansion: Expansion) {
    this.#mark = new Mark(expansion, null, null);
  }

  token(kind: TokenKind, text: string): Token {
    const { expansion } = this.#mark;
    const { source, start, end } = expansion.call;
    const token = new Token(kind, text, 0, source, -1, start, end);
    token.origin = expansion;
    token.mark = this.#mark;
    return token;
  }

  word(text: string): Token {
    return this.token(wordKind(text), text);
  }

  punct(text: string): Token {
    return this.token("punct", text);
  }

  string(value: string): Token {
    return this.token("string", stringLiteral(value));
  }

  tree(opener: "(" | "{" | "${" | "`", inside: Token[]): Token {
    const tree = this.token(opener === "`" ? "template" : "group", opener);
    tree.trees = TokenStream.of(inside);
    tree.close = this.punct(CLOSERS[opener]).withSpacing(opener === "{" ? SPACE : 0);
    return tree;
  }
}

/** An expansion of one token. */
export function oneToken(expansion: Expansion, make: (maker: TokenMaker) => Token): TokenStream {
  return TokenStream.of([make(new TokenMaker(expansion))]);
}
