// The metafunctions that make names.

import { type ErrorCode, CompileError } from "../../syntax/compile-error.ts";
import type { Budget } from "../../syntax/limits.ts";
import { isIdentifierName, isInteger, stringValue } from "../../syntax/tokens/literals.ts";
import { bare, innermostTrees } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { describe, isWord, SPACE, type Token, wordKind } from "../../syntax/tokens/token.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";

/**
 * Joins the tokens between the commas of `input` into a name, in the place of `place`. It belongs
 * where its first part does that `writer` has not written itself, or else to the writer's caller.
 */
export function joinName(
  input: TokenStream,
  place: Token,
  writer: Expansion | null,
  budget: Budget,
  code: ErrorCode,
): Token {
  const parts = input
    .toArray()
    .filter(({ text }) => text !== ",")
    .map(bare);
  return nameFrom(
    parts.map((part) => textOfPart(part, place, budget, code)).join(""),
    parts,
    place,
    writer,
    code,
  );
}

export function textOfPart(part: Token, place: Token, budget: Budget, code: ErrorCode): string {
  const text = isWord(part) || isInteger(part) ? part.text : stringValue(part);
  if (text === null) {
    throw new CompileError(code, `${describe(part)} cannot be part of a name`, part, {
      label: "expected an identifier, a string or an integer",
      within: place.origin,
    });
  }
  budget.spend(text.length);
  return text;
}

export function nameFrom(
  text: string,
  parts: readonly Token[],
  place: Token,
  writer: Expansion | null,
  code: ErrorCode,
): Token {
  if (!isIdentifierName(text)) {
    const joined = text === "" ? "nothing" : describe(place.respell("string", text));
    throw new CompileError(code, `these parts give ${joined}, which is no identifier`, place);
  }
  const name = place.respell(wordKind(text), text);
  // The value of a `comptime!` is nobody's name.
  const given = parts.find(({ origin }) => origin !== writer && origin?.builtIn !== "comptime");
  name.mark = (given ?? writer?.call)?.mark ?? null;
  return name;
}

/** `${caller(…)}`. */
export function asCallersName(input: TokenStream, place: Token, expansion: Expansion): Token {
  const word = bare(input.at(0));
  if (input.length !== 1 || !isWord(word))
    throw new CompileError("bad-expansion", "`${caller(…)}` takes one identifier", place);
  const name = place.respell(word.kind, word.text);
  name.mark = expansion.call.mark;
  return name;
}

/** `${type_args(…)}`: of `<const T extends U, V = W>`, the tokens `<T, V>`. */
export function typeArgumentsOf(input: TokenStream, place: Token): TokenStream {
  const tokens = innermostTrees(input).toArray().map(bare);
  if (tokens.length === 0) return TokenStream.EMPTY;
  if (tokens[0].text !== "<")
    throw new CompileError("bad-expansion", "`${type_args(…)}` takes a `generics` capture", place);
  const result = [tokens[0]];
  let depth = 0;
  let awaitsName = true;
  tokens.forEach((token, i) => {
    const next = tokens[i + 1];
    if (token.text === "<") depth++;
    else if (token.text === ">") depth--;
    else if (depth === 1 && token.text === ",") awaitsName = true;
    else if (awaitsName && !(isWord(next) && next.text !== "extends")) {
      if (result.length > 1) result.push(place.respell("punct", ",").withSpacing(0));
      result.push(token.withSpacing(result.length > 1 ? SPACE : 0));
      awaitsName = false;
    }
  });
  result.push(tokens.at(-1)!.withSpacing(0));
  return TokenStream.of(result);
}
