// Turns the changes to a file's tree into edits of its text. All else stays byte for byte.

import type { Run } from "../../model/run.ts";
import { rewrite } from "../../syntax/tree/edit.ts";
import { isNode, type Node } from "../../syntax/tree/node.ts";
import { print } from "./printer.ts";
import type { TemplatePlaces } from "./template-places.ts";
import { endangeredComparisonIn } from "./type-arguments.ts";
import { Writer, type WrittenToken } from "./writer.ts";

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** Pairs of an offset in `text` and the place that it maps to: an offset in the source, or see `TemplatePlaces`. */
  readonly mappings: readonly number[];
  /** Only if the run tracks tokens. */
  readonly tokens?: readonly WrittenToken[];
}

/** What would continue the line before, were that to end without a semicolon. */
const CONTINUES_LINE = /^(?:$|[([`+\-*/<]|(?:in|instanceof)\b)/;
const BLANK_REST_OF_LINE = /[ \t]*(?:\r?\n|$)/y;

/** The edits, in order and without overlap. */
export function editsOf(run: Run, templates: TemplatePlaces | null): Edit[] {
  const edits: Edit[] = [];
  const attributes = run.findings.removedAttributes.toSorted(
    (a, b) => b.token.start - a.token.start,
  );
  const removeAttributesBefore = (offset: number): void => {
    while (attributes.length > 0 && attributes.at(-1)!.token.start < offset) {
      const attribute = attributes.pop()!;
      if (attribute.token.start >= (edits.at(-1)?.end ?? 0))
        addEdit(edits, attribute, run, templates);
    }
  };
  const isTyped = run.module.source.dialect.typescript;
  const pending = [run.module.root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.change === "replaced") {
      removeAttributesBefore(node.token.start);
      addEdit(edits, node, run, templates);
      continue;
    }
    for (let i = node.parts.length - 1; i >= 0; i--) {
      const part = node.parts[i];
      if (!isNode(part)) continue;
      const isFollowed = node.kind === "binary" || node.textAt(i + 1) === ",";
      // Printing it anew gives it its parentheses.
      const comparison = isTyped && isFollowed ? endangeredComparisonIn(part) : null;
      if (comparison !== null) rewrite(comparison, comparison.kind, comparison.parts);
      if (part.change !== "none") pending.push(part);
    }
  }
  removeAttributesBefore(Infinity);
  return edits;
}

function addEdit(
  edits: Edit[],
  node: Node,
  { module: { source }, findings, tracksTokens }: Run,
  templates: TemplatePlaces | null,
): void {
  const { start, gap } = node.token;
  const { end } = node.last;
  const writer = new Writer(node.token, node.role === "statements" || node.role === "class-body");
  if (tracksTokens) writer.tokens = [];
  writer.templates = templates;
  print(node, writer);
  const text = writer.finish(end);

  const previous = edits.at(-1);
  const isTerminated =
    previous !== undefined && previous.end >= gap && /^$|;\s*$/.test(previous.text);
  if (
    findings.insertedSemicolons.has(gap) &&
    start < end &&
    !isTerminated &&
    CONTINUES_LINE.test(text)
  ) {
    edits.push({ start: gap, end: gap, text: ";", mappings: [] });
  }
  const floor = edits.at(-1)?.end ?? 0;
  edits.push(
    text === ""
      ? removal(source.text, start, end, floor)
      : { start, end, text, mappings: writer.mappings, tokens: writer.tokens },
  );
}

/** Takes along the line that would be left blank, or the space that would be left doubled. */
function removal(source: string, start: number, end: number, floor: number): Edit {
  let from = start;
  while (from > floor && (source[from - 1] === " " || source[from - 1] === "\t")) from--;
  BLANK_REST_OF_LINE.lastIndex = end;
  if (BLANK_REST_OF_LINE.test(source)) {
    const startsLine = from === 0 || source[from - 1] === "\n";
    return {
      start: from,
      end: startsLine ? BLANK_REST_OF_LINE.lastIndex : end,
      text: "",
      mappings: [],
    };
  }
  const isDoubled = source[end] === " " && (start === floor || " ([<".includes(source[start - 1]));
  return { start, end: isDoubled ? end + 1 : end, text: "", mappings: [] };
}
