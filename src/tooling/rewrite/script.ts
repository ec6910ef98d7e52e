// Plain JavaScript or TypeScript, parsed so that it can be edited in its author's layout.

import MagicString from "magic-string";
import * as oxc from "oxc-parser";

export type Extent = Pick<oxc.Span, "start" | "end">;

/** Space, and comments that start on this line. */
const REST_OF_LINE = /(?:[ \t]*(?:\/\/.*|\/\*[^]*?\*\/))*(?:[ \t]*(?=\r?\n))?/y;
const COMMA = /(?:\s|\/\/.*|\/\*(?:[^*]|\*(?!\/))*\*\/)*,/y;
const TOUCHING = /^[ \t]*(?:\r?\n[ \t]*)?$/;
const ABOUT_FILE =
  /^\/\/\/|^\/\*!|copyright|licen[cs]e|@(?:file|module|packageDoc|jsx|ts-nocheck|\w+-environment)|lint-disable(?!-)/i;
const SPACE = /[ \t]*/y;
const BLANK_REST_OF_LINE = /[ \t]*(?:\r?\n|$)/y;

export function lineBreakOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

/** What one level of indentation is. The ` *` of a comment's lines does not count. */
export function indentUnitOf(text: string): string | undefined {
  return /[{[(]\r?\n(\t| +)[^\s*]/.exec(text)?.[1];
}

/** Whether the comment at this offset may be about the whole file, as a licence or a pragma is. */
export function isAboutFile(comment: string, offset: number): boolean {
  return ABOUT_FILE.test(comment) || (offset === 0 && !comment.startsWith("/**"));
}

export function childrenOf(node: oxc.Node): oxc.Node[] {
  const children: oxc.Node[] = [];
  for (const key of oxc.visitorKeys[node.type]) {
    const value: oxc.Node | (oxc.Node | null)[] | null | undefined = Reflect.get(node, key);
    if (Array.isArray(value)) for (const child of value) if (child) children.push(child);
    if (value && !Array.isArray(value)) children.push(value);
  }
  return children;
}

/** `node` and all below it, in the order of the text, but for what lies below a node that `isClosed`. */
export function nodesIn(node: oxc.Node, isClosed?: (node: oxc.Node) => boolean): oxc.Node[] {
  const nodes: oxc.Node[] = [];
  const pending = [node];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    nodes.push(next);
    if (!isClosed?.(next)) for (const child of childrenOf(next).reverse()) pending.push(child);
  }
  return nodes;
}

export function isString(node: oxc.Node | null | undefined): node is oxc.StringLiteral {
  return node?.type === "Literal" && typeof node.value === "string";
}

export class Script {
  readonly text: string;
  readonly program: oxc.Program;
  readonly comments: readonly oxc.Comment[];
  /** The first syntax error. The tree is empty or partial then. */
  readonly error: string | undefined;
  /** Takes the edits, which all count in `text`. */
  readonly output: MagicString;
  readonly lineBreak: string;
  readonly #path: string;
  #nodes: readonly oxc.Node[] | undefined;

  /** The extension of `path` gives the dialect. */
  constructor(path: string, text: string) {
    const lang = /\.[cm]?js$/.test(path) ? "jsx" : undefined;
    const result = oxc.parseSync(path, text, { lang, sourceType: "unambiguous" });
    this.#path = path;
    this.text = text;
    this.program = result.program;
    this.comments = result.comments;
    this.error = result.errors.at(0)?.message;
    this.output = new MagicString(text);
    this.lineBreak = lineBreakOf(text);
  }

  get nodes(): readonly oxc.Node[] {
    return (this.#nodes ??= nodesIn(this.program));
  }

  /** The script with the edits so far. Parsing costs more than all else, so it is spared if there are none. */
  edited(): Script {
    return this.output.hasChanged() ? new Script(this.#path, String(this.output)) : this;
  }

  textOf({ start, end }: Extent): string {
    return this.text.slice(start, end);
  }

  /** A string literal, in the quotes that the file's first one has, JSX attributes aside. */
  quote(value: string): string {
    const first = this.nodes.find((node) => isString(node) && this.text[node.start - 1] !== "=");
    return quoted(value, first ? this.text[first.start] : '"');
  }

  /** What ends a statement here. */
  get semicolon(): string {
    const simple = this.program.body.filter((node) => /[^}]$/.test(this.textOf(node)));
    const ended = simple.filter(({ end }) => this.text[end - 1] === ";");
    return ended.length * 2 < simple.length ? "" : ";";
  }

  setString(literal: Extent, value: string): void {
    this.output.update(literal.start, literal.end, quoted(value, this.text[literal.start]));
  }

  lineStart(offset: number): number {
    const start = offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
    return start === 0 && this.text.startsWith("\uFEFF") ? 1 : start;
  }

  indentAt(offset: number): string {
    const start = this.lineStart(offset);
    return this.text.slice(start, this.#skip(SPACE, start));
  }

  startsLine(offset: number): boolean {
    return this.lineStart(offset) + this.indentAt(offset).length === offset;
  }

  /** Where a new line can start after `offset` without parting code from its comment. */
  endOfLine(offset: number): number {
    return this.#skip(REST_OF_LINE, offset) ?? offset;
  }

  /** Adds a statement, given without its semicolon, after the imports at the top. */
  addImport(statement: string): void {
    const { body } = this.program;
    const line = statement + this.semicolon;
    const rest = body.findIndex((node) => !this.#isHeader(node));
    const last = body[(rest < 0 ? body.length : rest) - 1];
    if (last) return void this.output.appendLeft(this.endOfLine(last.end), this.lineBreak + line);
    // A comment such as `/** @type {…} */` belongs to the statement after it.
    const start = body.at(0)?.start ?? this.text.length;
    const doc = this.comments.findLast(({ end }) => end <= start);
    const isDoc = doc !== undefined && this.text.startsWith("/**", doc.start);
    this.output.appendLeft(isDoc ? doc.start : start, line + this.lineBreak.repeat(2));
  }

  /** Adds to a list in brackets: on a line of its own if the other items are. */
  addItem(list: Extent, items: readonly Extent[], item: string, place: "first" | "last"): void {
    const neighbour = items.at(place === "first" ? 0 : -1);
    if (neighbour === undefined) return this.#addOnlyItem(list, item);
    const line = this.lineBreak + this.indentAt(neighbour.start) + item;
    const isOnLines = items.some(({ start }) => this.startsLine(start));
    const comma = this.#skip(COMMA, neighbour.end);
    if (place === "first") {
      if (!this.startsLine(neighbour.start)) this.output.appendLeft(neighbour.start, `${item}, `);
      else this.output.appendLeft(this.endOfLine(list.start + 1), `${line},`);
    } else if (!isOnLines) this.output.appendLeft(neighbour.end, `, ${item}`);
    else if (comma !== undefined) this.output.appendLeft(this.endOfLine(comma), `${line},`);
    else this.output.appendLeft(neighbour.end, ",").appendLeft(this.endOfLine(neighbour.end), line);
  }

  /** Removes some of a list's items with their commas. Comments stay. */
  removeItems<Item extends Extent>(items: readonly Item[], removed: readonly Item[]): void {
    const lastKept = items.findLast((item) => !removed.includes(item));
    for (const item of removed) {
      const comma = this.#skip(COMMA, item.end);
      const end = comma !== undefined && this.text.slice(item.end, comma).trim() === ",";
      if (comma !== undefined && !end) this.output.remove(comma - 1, comma);
      const isInTail = lastKept !== undefined && item.start > lastKept.start;
      this.remove({ start: item.start, end: end ? comma : item.end }, isInTail);
    }
    const last = items.at(-1);
    if (last === undefined || lastKept === undefined || last === lastKept) return;
    const comma = this.#skip(COMMA, lastKept.end);
    if (comma !== undefined && this.#skip(COMMA, last.end) === undefined)
      this.output.remove(comma - 1, comma);
  }

  /** Takes along the lines that would be left blank, or else the space on one side. */
  remove({ start, end }: Extent, takesSpaceBefore = false): void {
    const nextLine = this.#skip(BLANK_REST_OF_LINE, end);
    if (this.startsLine(start) && nextLine !== undefined)
      this.output.remove(this.lineStart(start), nextLine);
    else if ((takesSpaceBefore || nextLine !== undefined) && !this.startsLine(start))
      this.output.remove(this.text.slice(0, start).trimEnd().length, end);
    else this.output.remove(start, this.#skip(SPACE, end) ?? end);
  }

  /** The comments right above a declaration are about it, unless they are about the file. */
  removeWithComments({ start, end }: Extent): void {
    for (const comment of this.comments.toReversed()) {
      const isAbove = comment.end <= start && TOUCHING.test(this.text.slice(comment.end, start));
      if (
        isAbove &&
        this.startsLine(comment.start) &&
        !isAboutFile(this.textOf(comment), comment.start)
      )
        start = comment.start;
    }
    this.remove({ start, end });
  }

  /** A directive, an import, or CommonJS's form of one. */
  #isHeader(node: oxc.Node): boolean {
    if (node.type === "VariableDeclaration") return /=\s*require\(/.test(this.textOf(node));
    return node.type === "ImportDeclaration" || ("directive" in node && Boolean(node.directive));
  }

  #addOnlyItem(list: Extent, item: string): void {
    const inside = this.textOf(list).slice(1, -1);
    const isObject = this.text[list.start] === "{";
    if (!inside.includes("\n") && !isObject) return void this.output.appendLeft(list.end - 1, item);
    const indent = this.lineBreak + this.indentAt(list.start);
    const line = indent + (indentUnitOf(this.text) ?? "  ") + item;
    const end = list.start + 1 + inside.trimEnd().length;
    this.output.appendLeft(this.endOfLine(end), inside.includes("\n") ? line : line + indent);
  }

  /** The end of what `pattern` matches at `offset`. */
  #skip(pattern: RegExp, offset: number): number | undefined {
    pattern.lastIndex = offset;
    return pattern.test(this.text) ? pattern.lastIndex : undefined;
  }
}

function quoted(value: string, mark: string): string {
  const json = JSON.stringify(value);
  return mark === "'" ? `'${json.slice(1, -1).replaceAll("'", "\\'")}'` : json;
}
