// Lays out what macros wrote as the file's author would have: with its line breaks and its unit of
// indentation. The author's own lines stay as they are.

import type * as oxc from "oxc-parser";
import type { Edit } from "../../emit/print/edits.ts";
import type { Segment } from "../../inspection/segments.ts";
import {
  childrenOf,
  indentUnitOf,
  lineBreakOf,
  type Script,
  type Extent,
} from "../rewrite/script.ts";
import { type LostComment, lostComments, orphanedComments, templateComments } from "./comments.ts";
import { matchStyle } from "./style.ts";

const LINE_START = /\r?\n([ \t]*)/g;
/** What goes on with a construct, at the depth of its first line. */
const CONTINUES = /[)\]}>]|<\/|\/>|(?:else|catch|finally)\b/y;
/** Their operands stand one below the other. */
const CHAINS = /^(?:TSUnionType|TSIntersectionType|(?:Binary|Logical|Sequence)Expression)$/;

/** `script` holds the result of making `edits` to `source`. */
export function formatEdits(
  script: Script,
  source: string,
  edits: readonly Edit[],
  segments: readonly Segment[],
): Script {
  const layout = new Formatter(script, indentUnitOf(source) ?? "  ");
  const lineBreak = lineBreakOf(source);
  let shift = 0;
  const spans = edits.map(({ start, end, text }) => {
    shift += text.length - (end - start);
    return { start: end + shift - text.length, end: end + shift };
  });
  const isWritten = (offset: number): boolean =>
    spans.some(({ start, end }) => start <= offset && offset < end);
  matchStyle(script, isWritten);
  for (const written of spans) {
    for (const { index, 0: found, 1: indent } of script.textOf(written).matchAll(LINE_START)) {
      const from = written.start + index;
      const to = from + found.length;
      const wanted = /[\r\n]/.test(script.text[to] ?? "\n") ? "" : layout.indentOf(to);
      const gap = wanted === "" && isWritten(to) && layout.startsDeclaration(to) ? lineBreak : "";
      const isText = layout.isInString(from);
      script.output.update(from, to, isText ? lineBreak + indent : gap + lineBreak + wanted);
    }
  }
  layout.putOnOwnLines(isWritten);
  const comments = [
    ...lostComments(source, edits, segments),
    ...templateComments(script.text, segments),
  ];
  for (const comment of comments.toReversed()) layout.restore(comment);
  for (const { start, end } of orphanedComments(source, edits)) script.output.remove(start, end);
  if (source.endsWith("\n") && /[^\n]$/.test(script.text)) script.output.append(lineBreak);
  return script.edited();
}

/** Closes the gaps that removed code has left, unless the author likes them. */
export function withoutGaps(script: Script, source: string): Script {
  const layout = new Formatter(script, "");
  const gaps = [
    /^(?:[ \t]*\r?\n)+/g,
    /(?<=\n[ \t]*\r?\n)(?:[ \t]*\r?\n)+/g,
    /(?<=\{\r?\n)(?:[ \t]*\r?\n)+/g,
    /(?<=\n)(?:[ \t]*\r?\n)+(?=[ \t]*\}|$)/g,
  ];
  for (const gap of gaps.filter((each) => source.search(each) < 0)) {
    for (const { index, 0: found } of script.text.matchAll(gap))
      if (!layout.isInString(index)) script.output.remove(index, index + found.length);
  }
  return script.edited();
}

class Formatter {
  readonly #script: Script;
  readonly #unit: string;
  readonly #strings: readonly Extent[];
  /** The new indentation of lines, by their starts. */
  readonly #indents = new Map<number, string>();
  /** The lists whose members have been put on lines of their own. */
  readonly #spread = new Set<oxc.Node>();

  constructor(script: Script, unit: string) {
    this.#script = script;
    this.#unit = unit;
    this.#strings = script.nodes.filter(
      (node) =>
        /^(?:Literal|TemplateElement)$/.test(node.type) && script.textOf(node).includes("\n"),
    );
  }

  isInString(offset: number): boolean {
    return this.#strings.some(({ start, end }) => start <= offset && offset < end);
  }

  /** For the line whose text starts at `offset`. Lines are asked for in order. */
  indentOf(offset: number): string {
    const indent = this.#wanted(offset);
    this.#indents.set(this.#script.lineStart(offset), indent);
    return indent;
  }

  /** Whether a blank line should part it from the one before. */
  startsDeclaration(offset: number): boolean {
    const { program, text } = this.#script;
    const index = program.body.findIndex(({ start }) => start >= offset);
    if (index < 1) return false;
    const [before, next] = program.body.slice(index - 1);
    const isAdjacent = /^[ \t]*\r?\n[ \t]*$/.test(text.slice(before.end, offset));
    const isLong = text.slice(before.start, next.end).split("\n").length > 2;
    const isOverload = "declaration" in before ? before.declaration : before;
    return isAdjacent && isLong && isOverload?.type !== "TSDeclareFunction";
  }

  /** A repetition leaves its statements or members on one line. */
  putOnOwnLines(isWritten: (offset: number) => boolean): void {
    const script = this.#script;
    for (const items of script.nodes.map(statementsOf)) {
      if (items.length < 2 || !script.startsLine(items[0].start)) continue;
      items.forEach(({ start }, index) => {
        const from = items[index - 1]?.end ?? start;
        if (isWritten(start) && /^ +$/.test(script.text.slice(from, start)))
          script.output.update(from, start, script.lineBreak + this.#indentAt(start));
      });
    }
  }

  /** Puts the comment above the member that its subject starts, or else the innermost statement around it. */
  restore({ text, subject }: LostComment): void {
    const script = this.#script;
    const around = this.#around(subject);
    const member = membersOf(around[0]).find(({ start }) => start === subject);
    if (member !== undefined) this.#spreadOverLines(around[0]);
    const item =
      member ??
      around
        .flatMap(statementsOf)
        .find(({ start, end }) => start <= subject && subject < end && script.startsLine(start));
    if (item === undefined) return;
    const depth = script.startsLine(item.start) ? "" : this.#unit;
    const newLine = script.lineBreak + this.#indentAt(item.start) + depth;
    script.output.prependRight(item.start, text.replace(LINE_START, `${newLine} `) + newLine);
  }

  #spreadOverLines(list: oxc.Node): void {
    const { text, output, lineBreak } = this.#script;
    if (this.#spread.has(list)) return;
    this.#spread.add(list);
    for (const start of [...membersOf(list).map((it) => it.start), list.end - 1]) {
      if (this.#script.startsLine(start)) continue;
      const indent = this.#indentAt(start) + (start === list.end - 1 ? "" : this.#unit);
      if (text[start - 1] === " ") output.update(start - 1, start, lineBreak + indent);
      else output.appendLeft(start, lineBreak + indent);
    }
  }

  #wanted(offset: number): string {
    const script = this.#script;
    const { text } = script;
    const comment = script.comments.find(({ start, end }) => start < offset && offset < end);
    if (comment) return this.#indentAt(comment.start) + (text[offset] === "*" ? " " : "   ");

    const [node, parent] = this.#around(offset);
    if (parent === undefined) return "";
    const indent = this.#indentAt(this.#anchorOf(node, parent, offset));
    CONTINUES.lastIndex = offset;
    const isLevel =
      (CONTINUES.test(text) && !isInJsxText(node, offset)) ||
      (CHAINS.test(node.type) && script.startsLine(node.start)) ||
      followsDecorator(node, offset, text);
    return isLevel ? indent : indent + this.#unit;
  }

  /** The nodes that have begun on an earlier line and go on at `offset`, innermost first. */
  #around(offset: number): oxc.Node[] {
    const path: oxc.Node[] = [];
    const holds = ({ start, end, type }: oxc.Node): boolean =>
      start < offset && offset < end && type !== "JSXText";
    let node: oxc.Node | undefined = this.#script.program;
    for (; node !== undefined; node = childrenOf(node).find(holds)) path.unshift(node);
    return path;
  }

  /** The place whose line the inside of `node` is indented from. */
  #anchorOf(node: oxc.Node, parent: oxc.Node, offset: number): number {
    if (node.type === "CallExpression" && node.callee.end < offset) return node.callee.end;
    // A body hangs from the start of its head, however many lines that takes.
    const isBody = node.type === "BlockStatement" && !this.#script.startsLine(node.start);
    return isBody && !/^(?:BlockStatement|Program)$/.test(parent.type) ? parent.start : node.start;
  }

  #indentAt(offset: number): string {
    return this.#indents.get(this.#script.lineStart(offset)) ?? this.#script.indentAt(offset);
  }
}

function statementsOf(node: oxc.Node): readonly oxc.Node[] {
  if (node.type === "SwitchCase") return node.consequent;
  if (node.type === "SwitchStatement") return node.cases;
  return "body" in node && Array.isArray(node.body) ? node.body : [];
}

function membersOf(node: oxc.Node): readonly oxc.Node[] {
  const hasMembers = /^(?:TSEnumBody|TSInterfaceBody|TSTypeLiteral|ObjectExpression|ClassBody)$/;
  return hasMembers.test(node.type) ? childrenOf(node) : [];
}

function isInJsxText(node: oxc.Node, offset: number): boolean {
  return childrenOf(node).some(
    (it) => it.type === "JSXText" && it.start < offset && offset < it.end,
  );
}

function followsDecorator(node: oxc.Node, offset: number, text: string): boolean {
  const decorators = "decorators" in node ? (node.decorators ?? []) : [];
  return decorators.some(({ end }) => end < offset && text.slice(end, offset).trim() === "");
}
