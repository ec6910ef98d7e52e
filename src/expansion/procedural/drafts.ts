// In `const SIZE = 4; table!(${expand(comptime!(SIZE * 2))})` the value is needed before the template's
// output is in the tree, so nothing declares `SIZE` yet. The `comptime!` gets a copy of that declaration.

import type { CallContext } from "../../model/run.ts";
import { EARLY_CALL } from "../../rules/template/transcribe.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { FragmentEnds } from "../../syntax/parser/fragments.ts";
import { makeOpaque } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { forEachLevel, type TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";

const KEYWORDS = new Set(["const", "function", "class", "enum"]);

interface Drafted {
  readonly name: Token;
  readonly code: TokenStream;
}

/** Those that `input` uses, each as one token, in their order. */
export function draftedDeclarationsFor(
  input: TokenStream,
  call: Expansion,
  { run, task }: CallContext,
): Token[] {
  const all: Drafted[] = [];
  for (
    let inner = call;
    inner.parent !== null && inner.parent !== task.within;
    inner = inner.parent
  ) {
    const { draft } = inner.parent;
    for (const level of draft === null ? [] : levelsAround(inner.bang, draft)) {
      const own = level.toArray().flatMap((keyword, i): Drafted[] => {
        if (!KEYWORDS.has(keyword.text) || level.at(i + 1).kind !== "ident") return [];
        const from = i > 0 && level.at(i - 1).text === "async" ? i - 1 : i;
        const upToSemicolon =
          level.toArray().findIndex(({ text }, at) => at > i && text === ";") + 1;
        const end = new FragmentEnds(run.parser, "item", level, from, null).next();
        return [
          {
            name: level.at(i + 1),
            code: level.slice(from, end > 0 ? end : upToSemicolon || level.length),
          },
        ];
      });
      all.unshift(...own);
    }
  }
  if (all.length === 0) return [];
  const used = new Set([input]);
  for (const code of used) {
    for (const word of wordsIn(code)) {
      const found = all.findLast(
        ({ name }) => name.text === word.text && name.mark?.root === word.mark?.root,
      );
      if (found === undefined) continue;
      if (wordsIn(found.code).some(({ text }) => text === EARLY_CALL)) throw tooEarly(word, call);
      used.add(found.code);
    }
  }
  return all
    .filter(({ code }) => used.has(code))
    .map(({ name, code }) => makeOpaque(":item", code, name));
}

/** The levels of `trees` that hold the token, from the innermost. */
function levelsAround(token: Token, trees: TokenStream): TokenStream[] {
  for (const tree of trees.toArray()) {
    if (tree.source === token.source && tree.start === token.start) return [trees];
    const inner = tree.trees === null ? [] : levelsAround(token, tree.trees);
    if (inner.length > 0) return [...inner, trees];
  }
  return [];
}

/** All tokens but the names of properties. */
function wordsIn(code: TokenStream): Token[] {
  const words: Token[] = [];
  forEachLevel(code, (level) => {
    for (let i = 0; i < level.length; i++)
      if (i === 0 || level.at(i - 1).text !== ".") words.push(level.at(i));
  });
  return words;
}

function tooEarly(word: Token, within: Expansion): CompileError {
  return new CompileError(
    "bad-input",
    `\`${word.text}\` has no value yet: it waits for an \`\${expand(…)}\` too`,
    word,
    {
      help: "write the call in its declaration without `${expand(…)}`",
      within,
    },
  );
}
