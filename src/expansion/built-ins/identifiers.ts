// The built-ins that make identifiers.

import type { BuiltInFunction } from "../../model/built-in.ts";
import { joinName, nameFrom, textOfPart } from "../../rules/template/names.ts";
import type { Budget } from "../../syntax/limits.ts";
import { nearest } from "../../syntax/nearest.ts";
import { bare } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, isWord, type Token } from "../../syntax/tokens/token.ts";
import { badInput } from "./input.ts";

/** At `_`, `-` or a space, before a capital after a small letter, and before the last capital of `HTTPHeader`. */
const WORD_BOUNDARY = /[_\-\s]+|(?<=[^\p{Lu}_\-\s$])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

const capitalized = (word: string): string =>
  word.replace(/\p{L}/u, (letter) => letter.toUpperCase());

const CASES = {
  lower: (name: string) => name.toLowerCase(),
  upper: (name: string) => name.toUpperCase(),
  snake: byWords((words) => words.join("_")),
  shouty: byWords((words) => words.join("_").toUpperCase()),
  camel: byWords((words) => words.map((word, i) => (i === 0 ? word : capitalized(word))).join("")),
  pascal: byWords((words) => words.map(capitalized).join("")),
};

type Case = keyof typeof CASES;

function isCase(name: string): name is Case {
  return Object.hasOwn(CASES, name);
}

/** Underscores at the ends stay, since they are no boundary between words. */
function byWords(join: (words: string[]) => string): (name: string) => string {
  return (name) => {
    const start = name.search(/[^_]|$/);
    let end = name.length;
    while (end > start && name[end - 1] === "_") end--;
    const words = name.slice(start, end).split(WORD_BOUNDARY);
    return name.slice(0, start) + join(words.map((word) => word.toLowerCase())) + name.slice(end);
  };
}

export const concatIdents: BuiltInFunction = (input, expansion, { run }) => {
  const place = new TokenMaker(expansion).word("");
  return TokenStream.of([joinName(input, place, expansion.bang.origin, run.budget, "bad-input")]);
};

/** The built-in that puts an identifier in the case `name`. */
export function caseMacro(name: Case): BuiltInFunction {
  return (input, expansion, { run }) => {
    if (input.length !== 1) throw badInput(expansion, "takes one identifier", input.at(1));
    const part = bare(input.at(0));
    const place = new TokenMaker(expansion).word("");
    const text = CASES[name](textOfPart(part, place, run.budget, "bad-input"));
    return TokenStream.of([nameFrom(text, [part], place, expansion.bang.origin, "bad-input")]);
  };
}

export const paste: BuiltInFunction = (input, expansion, { run }) =>
  pasteIn(input, expansion, run.budget);

function pasteIn(trees: TokenStream, expansion: Expansion, budget: Budget): TokenStream {
  budget.spend(2 * trees.length);
  const before = trees.toArray();
  const after = before.map((token) => {
    const inside = token.trees;
    if (inside === null) return token;
    if (
      token.text === "[" &&
      inside.at(0).text === "<" &&
      inside.at(inside.length - 1).text === ">"
    ) {
      return pasted(token, expansion, budget);
    }
    return token.withTrees(pasteIn(inside, expansion, budget));
  });
  return after.every((token, i) => token === before[i]) ? trees : TokenStream.of(after);
}

/** `[<a b:camel>]`. */
function pasted(brackets: Token, expansion: Expansion, budget: Budget): Token {
  const tokens = brackets.inside.toArray().slice(1, -1).map(bare);
  const parts: Token[] = [];
  const texts: string[] = [];
  for (let i = 0; i < tokens.length; i++) {
    if (tokens[i].text !== ":" || texts.length === 0) {
      parts.push(tokens[i]);
      texts.push(textOfPart(tokens[i], brackets, budget, "bad-input"));
      continue;
    }
    const modifier = tokens[++i] ?? END;
    if (!isCase(modifier.text)) {
      const meant = isWord(modifier) ? nearest(modifier.text, Object.keys(CASES)) : null;
      throw badInput(
        expansion,
        `expected a modifier, but found ${describe(modifier)}`,
        modifier === END ? brackets : modifier,
        {
          label: meant === null ? undefined : `did you mean \`${meant}\`?`,
          help: `the modifiers are ${Object.keys(CASES)
            .map((name) => `\`${name}\``)
            .join(", ")}`,
        },
      );
    }
    texts.push(CASES[modifier.text](texts.pop()!));
  }
  return nameFrom(texts.join(""), parts, brackets, brackets.origin, "bad-input");
}
