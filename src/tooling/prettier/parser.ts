// Has Prettier's own parser read the file with each verbatim stretch masked by TypeScript of the
// same length. So every node and comment has its true place, and the printer gets the true text.

import type { Parser, ParserOptions, Plugin } from "prettier";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import { mayUseMacros } from "../../pipeline.ts";
import { Source } from "../../syntax/source.ts";
import type { Range } from "../../inspection/segments.ts";
import { CallBuilder } from "./calls.ts";
import type { InputCode } from "./inputs.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { markTree, type MaskedFile, rangeOf, type TreeNode } from "./tree.ts";

export const AST_FORMAT = "macro-rules-estree";

const AROUND_CODE = "async function*_(){for(;;){";

/** Prettier's parser of that name, made to read macros. */
export function parserFor(name: string, stock: Parser): Parser<TreeNode> {
  /** Another plugin may have its own, to sort imports or class names. */
  async function inner({ plugins }: ParserOptions): Promise<Parser> {
    for (const plugin of plugins.toReversed() as Plugin[]) {
      const offered = plugin.parsers?.[name] as Parser | (() => Promise<Parser>) | undefined;
      const parser = typeof offered === "function" ? await offered() : offered;
      if (parser?.astFormat === stock.astFormat) return parser;
    }
    return stock;
  }

  return {
    ...stock,
    astFormat: AST_FORMAT,

    async preprocess(text, options) {
      // Prettier goes by the extension for JSX, and for the comma of `<T,>() => {}`.
      options.filepath &&= options.filepath.replace(/\.tsm(x?)$/, ".ts$1");
      // Another plugin would rewrite the text without knowing of macros.
      const isPlain = !mayUseMacros(text) || outlined(text, name, options).stretches.length === 0;
      return (isPlain && (await (await inner(options)).preprocess?.(text, options))) || text;
    },

    async parse(text, options) {
      const parser = await inner(options);
      const outline = mayUseMacros(text) ? outlined(text, name, options) : undefined;
      if (!outline?.stretches.length) return parser.parse(text, options);
      const masked = mask(text, outline, { start: 0, end: text.length });
      const outlineAgain = (formatted: string): Outline => outlined(formatted, name, options);
      const file = { text, outline, outlineAgain };
      const parse = async (code: string): Promise<TreeNode> => parser.parse(code, options);
      try {
        const root = await parse(masked);
        return markTree(root, file, await buildCalls(root, file, parse));
      } catch (error) {
        throw relocated(error as ParseError, masked, text);
      }
    },
  };
}

/** Where the file's name does not tell, as in Markdown or Vue, TypeScript is first read with JSX. */
function outlined(text: string, parser: string, { filepath = "" }: ParserOptions): Outline {
  const readAs = (extension: string): Outline => {
    try {
      return outlineOf(new Source(`input.${extension}`, filepath, text));
    } catch (error) {
      if (!(error instanceof MacroError)) throw error;
      if (extension === "tsx" && !filepath.endsWith(".tsx")) return readAs("ts");
      const [{ message, line, column }] = error.diagnostics;
      throw syntaxError(message, { line, column });
    }
  };
  if (parser === "babel") return readAs("js");
  return readAs(/\.[cm]?ts$/.test(filepath) ? "ts" : "tsx");
}

/** The nodes of the calls whose input is formatted. Their comments are added to the file's. */
async function buildCalls(
  root: TreeNode,
  file: MaskedFile,
  parse: (text: string) => Promise<TreeNode>,
): Promise<Map<number, TreeNode>> {
  const { text, outline } = file;
  const calls = new Map<number, TreeNode>();
  const comments = commentsOf(root);
  const unread: Range[] = [];
  const isUnread = ({ start }: Range): boolean =>
    unread.some((range) => range.start <= start && start < range.end);
  const builder = new CallBuilder(file, async (code) => {
    // The code keeps its place in the file, within a function that lets it await, yield and jump.
    const [before, after] = code.kind === "expression" ? ["(", ")"] : ["", ""];
    const padded = `${AROUND_CODE}${before}`.padEnd(code.start) + mask(text, outline, code);
    const parsed =
      code.start <= AROUND_CODE.length
        ? null
        : await parse(`${padded}${after}}}`).catch(() => null);
    if (parsed === null) unread.push(code);
    else comments.push(...commentsOf(parsed));
    return parsed && codeIn(parsed, code);
  });
  for (const stretch of outline.stretches)
    if (stretch.input && !isUnread(stretch))
      calls.set(stretch.start, await builder.build(stretch, stretch.input));
  comments.push(...builder.comments);
  comments.sort((a, b) => rangeOf(a)[0] - rangeOf(b)[0]);
  return calls;
}

function commentsOf(root: TreeNode): TreeNode[] {
  return (root.comments ??= []) as TreeNode[];
}

function codeIn(root: TreeNode, { kind }: InputCode): TreeNode {
  let node = (root.program ?? root) as TreeNode;
  // The program, the function, its body, the loop and its body.
  for (let depth = 0; depth < 5; depth++) [node] = [node.body].flat() as TreeNode[];
  return kind === "expression" ? (node.expression as TreeNode) : node;
}

/** The text of a range, with the outermost stretches in it masked. */
function mask(text: string, { stretches, semicolons }: Outline, range: Range): string {
  const ends = new Set(semicolons);
  const code =
    ends.size === 0 ? text : text.replace(/\s/g, (space, at) => (ends.has(at) ? ";" : space));
  let masked = "";
  stretches.forEach(({ kind, start, end }, index) => {
    const done = range.start + masked.length;
    if (start < done || end > range.end) return;
    // Each name is different, as far as there is room, since some declare something.
    const name = (length: number): string =>
      `$${index.toString(36)}`.padEnd(length, "_").slice(0, length);
    const length = end - start;
    masked += code.slice(done, start);
    if (kind === "call") masked += name(length);
    else if (kind === "clauses") masked += " ".repeat(length);
    else if (kind === "attribute") masked += `/*${" ".repeat(Math.max(0, length - 4))}*/`;
    else masked += `${name(length - 1)};`;
  });
  return masked + code.slice(range.start + masked.length, range.end);
}

interface NodePlace {
  readonly line: number;
  readonly column: number;
}

type ParseError = Error & { readonly loc?: { readonly start?: NodePlace } };

/** Prettier draws a frame for an error of this shape. */
export function syntaxError(message: string, start: NodePlace): ParseError {
  const error = new SyntaxError(`${message} (${start.line}:${start.column})`);
  return Object.assign(error, { loc: { start } });
}

/** A mask has no line breaks, so the parser's lines are not the file's. */
function relocated(error: ParseError, masked: string, text: string): Error {
  const place = error.loc?.start;
  if (place === undefined) return error;
  const offset = new Source("", "", masked).lineStarts[place.line - 1] + place.column - 1;
  const message = error.message.replace(/ \(\d+:\d+\)$/, "");
  return syntaxError(message, new Source("", "", text).locate(offset));
}
