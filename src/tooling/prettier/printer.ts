// Prettier's printer, with the true text in place of each mask.

import type { AstPath, Doc, doc, ParserOptions, Printer } from "prettier";
import { Source } from "../../syntax/source.ts";
import type { Outline, Verbatim } from "./outline.ts";
import { syntaxError } from "./parser.ts";
import { FILE, LAYOUT, type MaskedFile, STRETCH, type TextRange, type TreeNode } from "./tree.ts";

type Docs = typeof doc;
type CommentHandlers = NonNullable<Printer["handleComments"]>;

/** What Prettier's printer has its handlers called with. */
interface CommentContext {
  readonly comment: TreeNode;
  readonly followingNode?: TreeNode;
}

export function printerFor(stock: Printer, docs: Docs): Printer<TreeNode> {
  return {
    ...stock,

    print(path, options, ...rest) {
      const { node } = path;
      const [print] = rest;
      const laidOut = node[LAYOUT]?.({
        print: (...child) => print(child),
        stock: () => stock.print(path, options, ...rest),
        options,
        builders: docs.builders,
      });
      if (laidOut !== undefined) return laidOut;
      const stretch = node[STRETCH];
      if (stretch !== undefined && node.type !== "Identifier") return asWritten(stretch, docs);
      const printed = stock.print(path, options, ...rest);
      // A name is printed with its type annotation.
      if (stretch !== undefined)
        return replaceStart(printed, node.name, asWritten(stretch, docs), docs);
      if (node[FILE] !== undefined) verify(node[FILE], printed, options, docs);
      // Without semicolons, one guards a line that starts with a bracket. It would take the attribute.
      return !options.semi && hasAttribute(node) ? replaceStart(printed, ";", "", docs) : printed;
    },

    hasPrettierIgnore: (path) => path.node[STRETCH] === undefined && stock.hasPrettierIgnore!(path),

    printComment(path: AstPath<TreeNode>, options) {
      const stretch = path.node[STRETCH];
      return stretch === undefined ? stock.printComment!(path, options) : asWritten(stretch, docs);
    },

    handleComments: {
      ...stock.handleComments,
      ownLine: withAttributes(stock.handleComments!.ownLine),
      endOfLine: withAttributes(stock.handleComments!.endOfLine),
      remaining: withAttributes(stock.handleComments!.remaining),
    },
  };
}

function hasAttribute({ comments = [] }: TreeNode): boolean {
  return (comments as TreeNode[]).some((comment) => comment[STRETCH] !== undefined);
}

/** An attribute is read as a comment, but it must stay before its item. */
function withAttributes(handler: CommentHandlers["ownLine"]): CommentHandlers["ownLine"] {
  return (...parameters) => {
    const { comment, followingNode } = parameters[0] as CommentContext;
    if (comment[STRETCH] === undefined || followingNode === undefined)
      return handler!(...parameters);
    Object.assign(comment, { leading: true, trailing: false, printed: false });
    followingNode.comments = [...((followingNode.comments ?? []) as TreeNode[]), comment];
    return true;
  };
}

/** Replaces the first text of `printed`, if it is `text`. */
function replaceStart(printed: Doc, text: unknown, replacement: Doc, { utils }: Docs): Doc {
  let isFirst = true;
  return utils.mapDoc(printed, (part) => {
    if (typeof part !== "string" || part === "" || !isFirst) return part;
    isFirst = false;
    return part === text ? replacement : part;
  });
}

/** The later lines keep their indentation among themselves, and move with the code around them. */
function asWritten({ start, end, file }: TextRange, { builders }: Docs): Doc {
  const [first, ...texts] = file.text.slice(start, end).split("\n");
  let offset = start + first.length;
  const lines = texts.map((text) => {
    const isLiteral = file.outline.literalBreaks.has(offset);
    offset += text.length + 1;
    return { text, isLiteral, depth: isLiteral ? -1 : text.search(/[^ \t]/) };
  });
  const least = lines.reduce(
    (min, { depth }) => (depth < 0 ? min : Math.min(min, depth)),
    Infinity,
  );
  const later = lines.map(({ text, isLiteral }) =>
    isLiteral ? [builders.literalline, text] : [builders.hardline, text.slice(least)],
  );
  const isFlush =
    /^#.*\]\s*(?:\/\/.*)?$/.test(first) ||
    lines.some(({ text, depth }) => depth === least && ")]}".includes(text[depth]));
  return lines.length === 0 ? first : [first, isFlush ? later : builders.indent(later)];
}

/** Makes sure that the formatted file has the same macro syntax, standing for the same things. */
function verify(file: MaskedFile, printed: Doc, options: ParserOptions, docs: Docs): void {
  const layout = { ...options, endOfLine: "lf" };
  const { formatted } = docs.printer.printDocToString(printed, layout);
  const before = file.outline.stretches;
  const after = stretchesOf(formatted, file);
  const changed = before.findIndex(
    (stretch, i) =>
      i >= after.length || essence(stretch, file.text) !== essence(after[i], formatted),
  );
  if (changed < 0 && after.length === before.length) return;
  throw syntaxError(
    "formatting would change what a macro sees here; put `// prettier-ignore` before the statement",
    new Source("", "", file.text).locate(before.at(changed)!.start),
  );
}

function stretchesOf(formatted: string, { outlineAgain }: MaskedFile): Outline["stretches"] {
  try {
    return outlineAgain(formatted).stretches;
  } catch (error) {
    if (error instanceof SyntaxError) return [];
    throw error;
  }
}

function essence({ position, start, end, input }: Verbatim, text: string): string {
  // An arrow's lone parameter may be given parentheses.
  const role = position === "binding-target" ? "parameters" : position;
  if (input) {
    const arms = input.items.flatMap((item) => (item.kind === "arms" ? item.arms : []));
    return `${role} ${input.callee} ${arms.map(({ result }) => result.kind === "expression")}`;
  }
  return `${role} ${text.slice(start, end).replace(/\s+/g, " ")}`;
}
