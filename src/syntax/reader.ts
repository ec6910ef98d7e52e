// Reads a file into token trees.

import type { Fault } from "./fault.ts";
import { JsxReader } from "./jsx-reader.ts";
import { Lexer } from "./lexer.ts";
import { limitFault, type Limits } from "./limits.ts";
import { expressionMayStart, mayCloseTypeArguments } from "./operand.ts";
import type { Source } from "./source.ts";
import { CLOSERS, isWord, MAY_HOLD_MACRO, type Token } from "./token.ts";
import { Trees } from "./trees.ts";

/** In a definition's body (`rules`) a matcher is read apart: there `/` and `<` start nothing. */
export type Mode = "code" | "rules" | "matcher" | "template";

export interface ReadFile {
  readonly trees: Trees;
  /** The start of every token, in order. */
  readonly starts: readonly number[];
  /** Set if brackets are nested beyond the limit, which only a file that uses macros must keep. */
  readonly tooDeep: Fault | null;
  readonly hasJsx: boolean;
}

const SPARE_DEPTH = 100;
const TEMPLATE_TEXT_END = /[`\\]|\$\{/g;

export function read(source: Source, limits: Limits): ReadFile {
  const reader = new Reader(source, limits);
  const trees = reader.readFile();
  return { trees, starts: reader.lexer.starts, tooDeep: reader.tooDeep, hasJsx: reader.hasJsx };
}

export class Reader {
  readonly lexer: Lexer;
  tooDeep: Fault | null = null;
  hasJsx = false;
  /** Where the last bracket starts that may be a call's input, a definition's body or an attribute. */
  #lastMacro = -1;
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
    return this.closeTree(group, trees, lexer.take("punct", closer, lexer.position + 1));
  }

  /** Reads the token or tree that starts with `code`, which closes nothing. */
  readTree(code: number, before: readonly Token[], mode: Mode): Token {
    const previous = before.length > 0 ? before[before.length - 1] : undefined;
    if (code === 96) return this.#readTemplateLiteral(mode);
    if (code !== 40 && code !== 91 && code !== 123) return this.lexer.token(code, previous);
    const inner = innerMode(before, mode);
    if (inner !== mode || previous?.text === "!" || previous?.text === "#")
      this.#lastMacro = this.lexer.position;
    return this.readGroup(code === 40 ? "(" : code === 91 ? "[" : "{", inner);
  }

  closeTree(tree: Token, trees: Trees, close: Token): Token {
    tree.trees = trees;
    tree.close = close;
    tree.end = close.end;
    if (this.#lastMacro > tree.start) tree.flags |= MAY_HOLD_MACRO;
    if (tree.kind === "jsx") this.hasJsx = true;
    return tree;
  }

  /** Goes one tree deeper. Returns the depth to come back to. */
  descend(tree: Token): number {
    if (++this.#depth > this.#limits.nesting) {
      this.tooDeep ??= limitFault(this.#limits, "nesting", tree);
      // There is stack to spare for a file that may turn out to use no macro, but not without end.
      if (this.#depth > this.#limits.nesting + SPARE_DEPTH) throw this.tooDeep;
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
    // A macro's input may have an element after a word of its own, as in `render <p>it's</p>`.
    const { text, position } = this.lexer;
    const standsApart = /^\s<[\w$>]/.test(text.slice(position - 1, position + 2));
    const mayStart =
      standsApart ||
      before.at(-1)?.kind === "jsx" ||
      expressionMayStart(before, mode === "template");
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
    return this.closeTree(literal, Trees.of(parts), lexer.take("punct", "`", lexer.position + 1));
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
