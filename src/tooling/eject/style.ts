// Gives what macros wrote the punctuation of the code around it. A template has its own author's,
// and its repetitions leave separators that a person would not write.

import type * as oxc from "oxc-parser";
import { isString, type Script, type Extent } from "../rewrite/script.ts";

/** The rest of a line, and a next one that cannot be read as going on with it. */
const SAFE_END =
  /[ \t]*(?:\/\/.*)?(?:\r?\n(?:\s|\/\/.*|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:[\w$}"']|$)|$)/y;
const STATEMENT = /^(?!Empty|For|While|If|Labeled)\w+(?:Statement|Declaration)$/;

export function matchStyle(script: Script, isWritten: (offset: number) => boolean): void {
  const { text, output } = script;
  const nodes = script.nodes;
  const inAttributes = new Set(nodes.map((node) => node.type === "JSXAttribute" && node.value));
  const strings = nodes.filter(isString).filter((node) => !inAttributes.has(node));
  const ends = new Set(
    nodes.filter((node) => takesSemicolon(node, text)).map(({ end }) => end - 1),
  );

  const authors = (offsets: number[]): string[] =>
    offsets.filter((offset) => !isWritten(offset)).map((offset) => text[offset]);
  const quotes = authors(strings.map(({ start }) => start));
  if (isMostly(quotes, (mark) => mark === "'")) {
    for (const node of strings)
      if (isWritten(node.start) && /^"[^'\\]*"$/.test(script.textOf(node)))
        output.update(node.start, node.start + 1, "'").update(node.end - 1, node.end, "'");
  }
  if (isMostly(authors([...ends]), (last) => last !== ";")) {
    for (const end of ends) {
      SAFE_END.lastIndex = end + 1;
      if (isWritten(end) && text[end] === ";" && SAFE_END.test(text)) output.remove(end, end + 1);
    }
  }
  for (const node of nodes) {
    const separator = isWritten(node.start) ? needlessSeparatorOf(node, script) : undefined;
    if (separator !== undefined) output.remove(separator.start, separator.end);
  }
}

function isMostly(marks: readonly string[], holds: (mark: string) => boolean): boolean {
  return marks.filter(holds).length * 2 > marks.length;
}

function takesSemicolon({ type, end }: oxc.Node, text: string): boolean {
  return STATEMENT.test(type) && text[end - 1] !== "}";
}

/** As in `{ a, }`, `{ a: A; }` and `| A | B`, on one line. */
function needlessSeparatorOf(node: oxc.Node, script: Script): Extent | undefined {
  if (!/^(?:ObjectExpression|TSTypeLiteral|TSUnionType)$/.test(node.type)) return undefined;
  const text = script.textOf(node);
  const found = text.includes("\n") ? null : /^\| (?=.*\|)|[,;](?= \}$)/.exec(text);
  const isLast = found !== null && found.index > 0;
  if (found === null || isLast === (node.type === "TSUnionType")) return undefined;
  return { start: node.start + found.index, end: node.start + found.index + found[0].length };
}
