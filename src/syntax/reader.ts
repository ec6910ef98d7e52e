// Reads a file into token trees.

import type { Fault } from "./fault.ts";
import { JsxReader } from "./jsx-reader.ts";
import { Lexer } from "./lexer.ts";
import { limitFault, type Limits } from "./limits.ts";
import { expressionMayStart, mayCloseTypeArguments } from "./operand.ts";
import type { Source } from "./source.ts";
import { isWord, type Token } from "./token.ts";
import { Trees } from "./trees.ts";

/** In a definition's body (`rules`) a matcher is read apart: there `/` and `<` start nothing. */
export type Mode = "code" | "rules" | "matcher" | "template";

export interface ReadFile {
  readonly trees: Trees;
  /** The start of every token, in order. */
  readonly starts: readonly number[];
  /** Set if brackets are nested beyond the limit, which only a file that uses macros must keep. */
  readonly tooDeep: Fault | null;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "${": "}" };
const TEMPLATE_TEXT_END = /[`\\]|\$\{/g;

export function read(source: Source, limits: Limits): ReadFile {
  const reader = new Reader(source, limits);
  return { trees: reader.readFile(), starts: reader.lexer.starts, tooDeep: reader.tooDeep };
}

export class Reader {
  readonly lexer: Lexer;
  tooDeep: Fault | null = null;
  readonly #limits: Limits;
  readonly #jsx: JsxReader | null;
  #depth = 0;

  constructor(source: Source, limits: Limits) {
    this.lexer = new Lexer(source);
    this.#limits = limits;
    this.#jsx = source.dialect.jsx ? new JsxReader(this) : null;
  }

  readFile(): Trees {
    const trees = this.#readTrees("code");
    const { lexer } = this;
    if (lexer.position === lexer.text.length) return trees;
    throw lexer.fault(`this \`${lexer.text[lexer.position]}\` closes nothing`, lexer.position);
  }

  /** Reads the group that starts here with `opener`. */
  readGroup(opener: string, mode: Mode): Token {
    const { lexer } = this;
    const group = lexer.take("group", opener, lexer.position + opener.length);
    const depth = this.descend(group);
    const trees = this.#readTrees(mode);
    this.ascend(depth);
    const closer = CLOSERS[opener];
    if (lexer.text[lexer.position] !== closer) throw this.#unclosed(group, closer);
    return closeTree(group, trees, lexer.take("punct", closer, lexer.position + 1));
  }

  /** Reads the token or tree that starts with `code`, which closes nothing. */
  readTree(code: number, before: readonly Token[], mode: Mode): Token {
    switch (code) {
      case 40:
        return this.readGroup("(", innerMode(before, mode));
      case 91:
        return this.readGroup("[", innerMode(before, mode));
      case 123:
        return this.readGroup("{", innerMode(before, mode));
      case 96:
        return this.#readTemplateLiteral(mode);
      default:
        return this.lexer.token(code, before.length > 0 ? before[before.length - 1] : undefined);
    }
  }

  /** Goes one tree deeper. Returns the depth to come back to. */
  descend(tree: Token): number {
    if (++this.#depth > this.#limits.nesting) {
      this.tooDeep ??= limitFault(this.#limits, "nesting", tree);
      // There is stack to spare for a file that may turn out to use no macro, but not without end.
      if (this.#depth > 2 * this.#limits.nesting) throw this.tooDeep;
    }
    return this.#depth - 1;
  }

  ascend(depth: number): void {
    this.#depth = depth;
  }

  /** Reads up to a closing bracket or the end of the file. */
  #readTrees(mode: Mode): Trees {
    const trees: Token[] = [];
    for (let code = this.lexer.skipTrivia(); !isCloserOrEnd(code); code = this.lexer.skipTrivia()) {
      const literal =
        code === 47 ? this.#tryRegex(trees, mode) : code === 60 ? this.#tryJsx(trees, mode) : null;
      trees.push(literal ?? this.readTree(code, trees, mode));
    }
    return trees.length === 0 ? Trees.EMPTY : Trees.of(trees);
  }

  #tryRegex(before: readonly Token[], mode: Mode): Token | null {
    const { lexer } = this;
    if (mode === "matcher" || !expressionMayStart(before, mode === "template")) return null;
    const divides = mayCloseTypeArguments(before.at(-1)) && lexer.text[lexer.position + 1] === " ";
    return divides ? null : lexer.regex();
  }

  #tryJsx(before: readonly Token[], mode: Mode): Token | null {
    if (this.#jsx === null || mode === "matcher") return null;
    const mayStart =
      before.at(-1)?.kind === "jsx" || expressionMayStart(before, mode === "template");
    return mayStart ? this.#jsx.tryElement(mode) : null;
  }

  #readTemplateLiteral(mode: Mode): Token {
    const { lexer } = this;
    const literal = lexer.take("template", "`", lexer.position + 1);
    const parts: Token[] = [];
    for (let from = lexer.position; ;) {
      TEMPLATE_TEXT_END.lastIndex = from;
      const found = TEMPLATE_TEXT_END.exec(lexer.text);
      if (found === null) throw lexer.fault("this template literal is never closed", literal.start);
      if (found[0] === "\\") {
        from = found.index + 2;
        continue;
      }
      if (found.index > lexer.position) parts.push(lexer.takeSlice("text", found.index));
      if (found[0] === "`") break;
      parts.push(this.readGroup("${", mode));
      from = lexer.position;
    }
    return closeTree(literal, Trees.of(parts), lexer.take("punct", "`", lexer.position + 1));
  }

  #unclosed(group: Token, closer: string): Fault {
    const { lexer } = this;
    const { source, position, text } = lexer;
    const found = { source, start: position, end: position + 1, origin: null };
    return lexer.fault(`this \`${group.text}\` is never closed`, group.start, {
      label: `needs a \`${closer}\``,
      notes:
        position < text.length
          ? [{ message: `\`${text[position]}\` comes first`, span: found }]
          : [],
    });
  }
}

export function isCloserOrEnd(code: number): boolean {
  return code === 41 || code === 93 || code === 125 || code === -1;
}

export function closeTree(tree: Token, trees: Trees, close: Token): Token {
  tree.trees = trees;
  tree.close = close;
  tree.end = close.end;
  return tree;
}

function innerMode(before: readonly Token[], mode: Mode): Mode {
  if (mode === "rules") {
    const last = before.at(-1)?.text;
    return last === "=>" ? "template" : last === "$" ? "rules" : "matcher";
  }
  return mode !== "matcher" && before.length > 2 && endsWithDefinitionHead(before) ? "rules" : mode;
}

/** Whether the trees end with `macro_rules! name`, or `macro_rules! ${…}` in a template. */
function endsWithDefinitionHead(trees: readonly Token[]): boolean {
  let name = trees.length - 1;
  if (trees[name].text === "{" && trees[name - 1].text === "$") name--;
  else if (trees[name].text === "$") return false;
  return (
    name >= 2 &&
    trees[name - 1].text === "!" &&
    trees[name - 2].text === "macro_rules" &&
    isWord(trees[name])
  );
}
