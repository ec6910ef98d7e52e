// A comment travels with the token after it, so it is lost where a macro uses that token up, as the
// pattern of a `match!` arm is. And one above a definition would stay, with nothing left to describe.

import type { Edit } from "../../emit/print/edits.ts";
import type { Range, Segment } from "../../inspection/segments.ts";
import { isStandardPath } from "../../project/tracked-environment.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { isAboutFile } from "../rewrite/script.ts";
import { contains, gapsBetween } from "../view/ranges.ts";
import { roughTokens } from "../view/rough-tokens.ts";
import { readText } from "../view/views.ts";

export interface LostComment {
  readonly text: string;
  /** An offset in the expansion, within what the comment is about. */
  readonly subject: number;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
/** A line, with those after it that are indented further. */
const PARAGRAPH = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*^([ \t]*)\S.*(?:(?:\r?\n)+\1[ \t].*)*/my;
const LINE_COMMENTS_ABOVE = /(?<=((?:^[ \t]*\/\/.*\r?\n)*))/my;
const END_OF_GROUP = /[ \t]*(?:\r?\n|\}|\/\/|\/\*|$)/y;

/** Those in the input of calls, but for the ones about code that `cfg` has dropped. */
export function lostComments(
  source: string,
  edits: readonly Edit[],
  segments: readonly Segment[],
): LostComment[] {
  return edits.flatMap((edit) => {
    const own = source.slice(edit.start, edit.end);
    if (edit.text === "" || !/\/[/*]/.test(own)) return [];
    const placed = segments.filter(
      ({ kind, source }) => (kind === "written" || kind === "template") && contains(edit, source),
    );
    return commentsIn(source, edit).flatMap((comment) => {
      const text = source.slice(comment.start, comment.end);
      const [firstWords] = text.replace(/^\/\*+\s+\*/, "").split(/\r?\n/);
      const subject = edit.text.includes(firstWords.trim())
        ? undefined
        : subjectOf(comment, source, placed);
      return subject === undefined ? [] : { text, subject: subject.output.start };
    });
  });
}

/** The lines of comments above the statements of templates. Once the definition is gone, only these explain them. */
export function templateComments(code: string, segments: readonly Segment[]): LostComment[] {
  const texts = new Map<string, string>();
  return segments.flatMap(({ template, output }) => {
    if (template === undefined || isStandardPath(template.file)) return [];
    const text = getOrInsert(texts, template.file, () => readText(template.file) ?? "");
    const lineStart = text.lastIndexOf("\n", template.start) + 1;
    // The offsets of a token that build-time code made count in no file.
    if (text.slice(lineStart, template.end).trimStart() !== code.slice(output.start, output.end))
      return [];
    LINE_COMMENTS_ABOVE.lastIndex = lineStart;
    const comments = LINE_COMMENTS_ABOVE.exec(text)![1].match(COMMENT) ?? [];
    const before = code.slice(Math.max(0, output.start - 400), output.start);
    return comments.flatMap((it) =>
      before.trimEnd().endsWith(comments.at(-1)!) ? [] : { text: it, subject: output.start },
    );
  });
}

function commentsIn(source: string, range: Range): Range[] {
  return gapsBetween(roughTokens(source, range.start, range.end), range).flatMap(({ start, end }) =>
    [...source.slice(start, end).matchAll(COMMENT)].map(({ index, 0: text }) => ({
      start: start + index,
      end: start + index + text.length,
    })),
  );
}

function subjectOf(
  comment: Range,
  source: string,
  segments: readonly Segment[],
): Segment | undefined {
  const lineStart = source.lastIndexOf("\n", comment.start) + 1;
  const line = /.*/.exec(source.slice(lineStart))![0];
  PARAGRAPH.lastIndex = comment.end;
  const standsAlone = /^\s*(?:\/\/.*|\/\*(?:(?!\*\/).)*(?:\*\/\s*)?)$/.test(line);
  const start = standsAlone ? comment.end : lineStart;
  const text = standsAlone ? (PARAGRAPH.exec(source)?.[0] ?? "") : line;
  // Arms share the tests of their patterns, so only its result is an arm's own.
  const from =
    start + Math.max(0, text.replace(COMMENT, (it) => " ".repeat(it.length)).indexOf("=>"));
  const inside = segments.filter(
    (it) => from <= it.source.start && it.source.start < start + text.length,
  );
  const call = segments.find((it) => it.kind === "template" && contains(it.source, comment));
  const isConditional =
    call && /#\[|\bmacro_rules!/.test(source.slice(call.source.start, call.source.end));
  return inside.at(0) ?? (isConditional ? undefined : call);
}

/** In the expansion, the lines of comments that were above what is gone, and above nothing else. */
export function orphanedComments(source: string, edits: readonly Edit[]): Range[] {
  const orphans: Range[] = [];
  let shift = 0;
  let floor = 0;
  edits.forEach(({ start, end, text }, index) => {
    let last = index;
    while (edits[last + 1]?.text === "" && edits[last + 1].start === edits[last].end) last++;
    LINE_COMMENTS_ABOVE.lastIndex = start;
    END_OF_GROUP.lastIndex = edits[last].end;
    const isGone = text === "" && !/\]\s*$/.test(source.slice(start, edits[last].end));
    const above = isGone && END_OF_GROUP.test(source) ? LINE_COMMENTS_ABOVE.exec(source)![1] : "";
    const from = start - above.length;
    if (above !== "" && from >= floor && !isAboutFile(above.trim(), from))
      orphans.push({ start: from + shift, end: start + shift });
    shift += text.length - (end - start);
    floor = end;
  });
  return orphans;
}
