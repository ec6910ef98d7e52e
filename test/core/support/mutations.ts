// Ways to break a source file.

import { CompileError } from "../../../src/syntax/compile-error.ts";
import { DEFAULT_LIMITS } from "../../../src/syntax/limits.ts";
import { read } from "../../../src/syntax/lexer/reader.ts";
import { Source } from "../../../src/syntax/source.ts";
import type { Token } from "../../../src/syntax/tokens/token.ts";
import type { TokenStream } from "../../../src/syntax/tokens/token-stream.ts";
import type { SourceFile } from "./fixtures.ts";
import type { Random } from "./random.ts";

const CODE = `() [] {} (a) [a] {a} * + - ? ! , ; : . ... ?. = => < > <T> / | & && ?? ++ ** 1 "a" /a/ \`\${a}\` <a/> a #a @a
  export default import const let var function class extends return break await yield async new typeof keyof as in of
  if else for case try type enum this get static readonly public declare abstract infer is`;
const MACROS = `$ $$ $x $x:tt $x:expr $x:ty $x:stmt $v:vis $($x)* $($x:tt)* $(,)? \${index()} \${count($x)} \${concat(a,$x)}
  \${caller(x)} \${tokens($x)} .. # #[a] #[cfg(false)] #[cfg(true)] @ a!() line!() stringify!{} _ macro_rules!`;
const CHARACTERS = `( ) [ ] { } \` " ' \\ /* // \${ <a> </ \0 \uD83D \\u \uFEFF`;

type Text = Pick<SourceFile, "filename" | "text">;

function treesOf({ filename, text }: Text) {
  return read(new Source(filename, filename, text), DEFAULT_LIMITS).trees;
}

/** The tokens and trees within definitions, calls and attributes, or all if `isInside`. */
function tokensIn(trees: TokenStream, isInside: boolean): Token[] {
  return trees.toArray().flatMap((token, i) => {
    const textBefore = (back: number) => (i >= back ? trees.at(i - back).text : "");
    const isInput = /^\w+!$/.test(textBefore(2) + textBefore(1)) && !textBefore(3).endsWith(".");
    const opens = isInput || textBefore(3) === "macro_rules" || textBefore(1) === "#";
    const inner = token.trees === null ? [] : tokensIn(token.trees, isInside || opens);
    return isInside && token.kind !== "text" && token.text !== "${" ? [token, ...inner] : inner;
  });
}

/** Removes a token or tree, or puts another in its place or beside it. */
function changeToken(text: string, tokens: Token[], words: string, random: Random) {
  if (tokens.length === 0) return text;
  const { start, end } = random.pick(tokens);
  const other = random.pick(tokens);
  const added = random.oneIn(2) ? random.word(words) : text.slice(other.start, other.end);
  const own = text.slice(start, end);
  const replacement = random.pick(["", added, `${added} ${own}`, `${own} ${added}`, `\n${own}`]);
  return `${text.slice(0, start)} ${replacement} ${text.slice(end)}`;
}

/** Leaves the file's own TypeScript as it is. */
export function changeMacroToken(file: Text, random: Random) {
  return changeToken(file.text, tokensIn(treesOf(file), false), `${CODE} ${MACROS}`, random);
}

export function changeAnyToken(file: Text, random: Random, words = `${CODE} ${MACROS}`) {
  return changeToken(file.text, tokensIn(treesOf(file), true), words, random);
}

/** Adds no macro syntax. */
export function changePlainToken(file: Text, random: Random) {
  return changeAnyToken(file, random, CODE);
}

export function changeCharacters({ text }: Text, random: Random) {
  const at = random.below(text.length);
  const added = random.word(random.pick([CHARACTERS, CODE, MACROS]));
  return text.slice(0, at) + added + text.slice(at + random.below(4));
}

/** The text up to `end`, with the brackets closed that are open there, as an editor closes them. */
export function closedPrefix(file: Text, end: number) {
  let closers = "";
  let tree = { trees: treesOf(file) } as Token | undefined;
  while ((tree = tree!.trees?.toArray().find((each) => each.start < end && end < each.end)))
    closers = (tree.close?.text ?? file.text[tree.start].replace(/[^"']/, "")) + closers;
  return file.text.slice(0, end) + closers;
}

export function hasTokens(file: Text) {
  try {
    return treesOf(file).length > 0;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}
