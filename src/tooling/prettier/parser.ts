// Has Prettier's own parser read the file with each verbatim stretch masked by TypeScript of the
// same length. So every node and comment has its true place, and the printer gets the true text.

import type { Parser, ParserOptions, Plugin } from "prettier";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import { mayUseMacros } from "../../pipeline.ts";
import { Source } from "../../syntax/source.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { markTree, type TreeNode } from "./tree.ts";

export const AST_FORMAT = "macro-rules-estree";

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
      const masked = mask(text, outline);
      try {
        const outlineAgain = (formatted: string): Outline => outlined(formatted, name, options);
        return markTree(await parser.parse(masked, options), { text, outline, outlineAgain });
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

function mask(text: string, { stretches, semicolons }: Outline): string {
  const ends = new Set(semicolons);
  const code =
    ends.size === 0 ? text : text.replace(/\s/g, (space, at) => (ends.has(at) ? ";" : space));
  let masked = "";
  stretches.forEach(({ kind, start, end }, index) => {
    // Each name is different, as far as there is room, since some declare something.
    const name = (length: number): string =>
      `$${index.toString(36)}`.padEnd(length, "_").slice(0, length);
    const length = end - start;
    masked += code.slice(masked.length, start);
    if (kind === "call") masked += name(length);
    else if (kind === "clauses") masked += " ".repeat(length);
    else if (kind === "attribute") masked += `/*${" ".repeat(Math.max(0, length - 4))}*/`;
    else masked += `${name(length - 1)};`;
  });
  return masked + code.slice(masked.length);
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
