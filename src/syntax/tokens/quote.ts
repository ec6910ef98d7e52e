// Lets a built-in write its output as code with holes, as `quote!` does in Rust:
//
//     quote(make)`if (${test}) return ${make.string(name)};`
//
// The text is read once for each place in our source. A hole takes tokens and never text, so
// nothing that a user wrote can turn into code.

import { read } from "../lexer/reader.ts";
import { DEFAULT_LIMITS } from "../limits.ts";
import { Source } from "../source.ts";
import { TokenStream } from "./token-stream.ts";
import { BREAK, QUOTED, SPACING, Token } from "./token.ts";
import type { TokenMaker } from "./token-maker.ts";

export type Hole = Token | readonly Token[] | TokenStream;
export type Quote = (text: TemplateStringsArray, ...holes: Hole[]) => Token[];

const HOLE = "$hole";
const templates = new WeakMap<TemplateStringsArray, TokenStream>();

/** The code is TypeScript wherever it lands, and its line breaks are kept. */
export function quote(make: TokenMaker): Quote {
  return (text, ...holes) => fill(templateOf(text), holes, make);
}

function templateOf(text: TemplateStringsArray): TokenStream {
  let template = templates.get(text);
  if (template === undefined) {
    const code = text.reduce((before, piece, i) => `${before}${HOLE}${i - 1}${piece}`);
    template = read(new Source("quote.ts", "quote.ts", code), DEFAULT_LIMITS).trees;
    templates.set(text, template);
  }
  return template;
}

function fill(template: TokenStream, holes: readonly Hole[], make: TokenMaker): Token[] {
  const tokens: Token[] = [];
  /** The spacing of an empty hole that started a line, for the token after it. */
  let carried = 0;
  for (let i = 0; i < template.length; i++) {
    const written = template.at(i);
    const spacing = (written.flags & SPACING) | carried;
    carried = 0;
    if (!written.text.startsWith(HOLE)) {
      const token = stamp(written, spacing, make);
      if (written.trees !== null) token.trees = TokenStream.of(fill(written.trees, holes, make));
      if (written.close !== null)
        token.close = stamp(written.close, written.close.flags & SPACING, make);
      tokens.push(token);
      continue;
    }
    const hole = holes[Number(written.text.slice(HOLE.length))];
    const inserted =
      hole instanceof Token ? [hole] : hole instanceof TokenStream ? hole.toArray() : hole;
    if (inserted.length > 0) tokens.push(inserted[0].withSpacing(spacing));
    else if ((spacing & BREAK) !== 0) carried = spacing;
    for (let j = 1; j < inserted.length; j++) tokens.push(inserted[j]);
  }
  return tokens;
}

function stamp({ kind, text }: Token, spacing: number, make: TokenMaker): Token {
  const token = make.token(kind, text);
  token.flags = spacing | QUOTED;
  return token;
}
