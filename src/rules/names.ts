// The metafunctions that make names.

import { Fault } from "../syntax/fault.ts";
import type { Budget } from "../syntax/limits.ts";
import { isIdentifierName, isInteger, stringValue } from "../syntax/literals.ts";
import { innermostTrees } from "../syntax/opaque.ts";
import type { Expansion } from "../syntax/origin.ts";
import { describe, isWord, SPACE, type Token, wordKind } from "../syntax/token.ts";
import { Trees } from "../syntax/trees.ts";

/** The token itself, or the one token that it holds if it is an opaque capture. */
function bare(token: Token): Token {
  const inner = token.kind === "opaque" ? innermostTrees(token.trees!) : null;
  return inner?.length === 1 ? inner.at(0) : token;
}

/** `${concat(…)}`. The name belongs where its first part from the input does, or to the caller. */
export function joinName(input: Trees, place: Token, expansion: Expansion, budget: Budget): Token {
  const parts = input
    .toArray()
    .filter(({ text }) => text !== ",")
    .map(bare);
  let text = "";
  for (const part of parts) {
    const piece = isWord(part) || isInteger(part) ? part.text : stringValue(part);
    if (piece === null) {
      throw new Fault("bad-expansion", `${describe(part)} cannot be part of a name`, part, {
        label: "expected an identifier, a string or an integer",
        within: expansion,
      });
    }
    budget.spend(piece.length);
    text += piece;
  }
  if (!isIdentifierName(text)) {
    throw new Fault(
      "bad-expansion",
      `${describe(place.respell("string", text))} is no identifier`,
      place,
      {
        label: "this joins its parts into it",
      },
    );
  }
  const name = place.respell(wordKind(text), text);
  name.mark = (parts.find(({ origin }) => origin !== expansion) ?? expansion.call).mark;
  return name;
}

/** `${caller(…)}`. */
export function asCallersName(input: Trees, place: Token, expansion: Expansion): Token {
  const word = bare(input.at(0));
  if (input.length !== 1 || !isWord(word))
    throw new Fault("bad-expansion", "`${caller(…)}` takes one identifier", place);
  const name = place.respell(word.kind, word.text);
  name.mark = expansion.call.mark;
  return name;
}

/** `${type_args(…)}`: of `<const T extends U, V = W>`, the tokens `<T, V>`. */
export function typeArgumentsOf(input: Trees, place: Token): Trees {
  const tokens = innermostTrees(input).toArray().map(bare);
  if (tokens.length === 0) return Trees.EMPTY;
  if (tokens[0].text !== "<")
    throw new Fault("bad-expansion", "`${type_args(…)}` takes a `generics` capture", place);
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
  return Trees.of(result);
}
