// Leads from a stretch of an expansion back to the source, and tells whose code it is.

import type { Inspected } from "../../inspection/inspect.ts";
import type { Range, Segment } from "../../inspection/segments.ts";
import { quotedWords } from "../view/quoted-words.ts";
import { contains, indexAtOutput, overlap } from "../view/ranges.ts";

const WORD = /#?[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

export class Origins {
  readonly #source: string;
  readonly #view: Inspected;
  /** The source that is not in the expansion: definitions, dropped code, what macros have consumed. */
  readonly #hidden: Range[] = [];
  readonly #hiddenWords: ReadonlySet<string>;

  constructor(source: string, view: Inspected) {
    this.#source = source;
    this.#view = view;
    const shown = view.segments.filter(isAuthors).map((segment) => segment.source);
    shown.sort((a, b) => a.start - b.start).push({ start: source.length, end: source.length });
    let start = 0;
    for (const next of shown) {
      if (/\S/.test(source.slice(start, next.start))) this.#hidden.push({ start, end: next.start });
      start = Math.max(start, next.end);
    }
    const hiddenText = this.#hidden.map((range) => source.slice(range.start, range.end)).join(" ");
    this.#hiddenWords = new Set([...(hiddenText.match(WORD) ?? []), ...quotedWords(source)]);
  }

  /**
   * The source of a node, or `null` if a macro made it. In `m!(a).b` the author made the member
   * access around a template's code; where a template says `$a + $b`, it made the sum.
   */
  sourceOf(output: Range): Range | null {
    const copied = this.copiedSourceOf(output);
    if (copied !== null) return copied;
    const segments = this.#segmentsIn(output);
    if (segments.length === 0 || segments[0].kind === "generated") return null;
    const pieces = segments
      .filter(({ kind }) => kind !== "generated")
      .map((segment) => ({ kind: segment.kind, ...clip(segment, output) }));
    const calls = [
      ...new Map(pieces.filter(isTemplates).map((call) => [call.start, call])).values(),
    ];
    const isOwn = (piece: Range & Pick<Segment, "kind">): boolean =>
      isAuthors(piece) &&
      /\S/.test(this.#source.slice(piece.start, piece.end)) &&
      !calls.some((call) => contains(call, piece));
    if (!pieces.some(isOwn)) return null;
    const start = pieces.reduce((least, piece) => Math.min(least, piece.start), Infinity);
    return { start, end: pieces.reduce((most, piece) => Math.max(most, piece.end), 0) };
  }

  /** The source of a stretch that no macro has touched. */
  copiedSourceOf(output: Range): Range | null {
    const index = this.#indexAt(output.start);
    const segment = this.#view.segments
      .slice(Math.max(0, index - 1), index + 1)
      .findLast((near) => near.kind === "copied" && contains(near.output, output));
    return segment === undefined ? null : clip(segment, output);
  }

  /** Some place in the source for a stretch, whoever wrote it. */
  near(output: Range): Range {
    const { segments } = this.#view;
    const { source } = segments[this.#indexAt(output.start)] ?? segments.at(-1)!;
    return { start: source.start, end: source.start };
  }

  /** Whether part of `output` is from the template of a call that has `source` in its input. */
  isFromCallAround(output: Range, source: Range): boolean {
    return this.#segmentsIn(output).some(
      (segment) => isTemplates(segment) && contains(segment.source, source),
    );
  }

  isInCall(source: Range): boolean {
    return this.#view.calls.some((call) => contains(call, source));
  }

  /** Whether macros have given the stretch other neighbours than it has in the source. */
  isRearranged(output: Range): boolean {
    const { segments } = this.#view;
    const run = segments.slice(
      Math.max(0, this.#indexAt(output.start) - 1),
      this.#indexAt(output.end) + 1,
    );
    return run.some(({ kind, source }, i) => {
      const from = i === 0 ? source.start : run[i - 1].source.end;
      return (
        !isAuthors({ kind }) ||
        from > source.start ||
        /[^\s;]/.test(this.#source.slice(from, source.start))
      );
    });
  }

  /** Whether some of this source is missing from the expansion. */
  hides(source: Range): boolean {
    return this.#hidden.some((range) => overlap(range, source));
  }

  /** Whether some of it is missing, and no template's code stands for it. */
  drops(source: Range): boolean {
    const startsCall = (segment: Segment): boolean =>
      isTemplates(segment) &&
      source.start <= segment.source.start &&
      segment.source.start < source.end;
    return this.hides(source) && !this.#view.segments.some(startsCall);
  }

  /** Whether the source that is missing from the expansion mentions the name. */
  hidesUseOf(name: string): boolean {
    return this.#hiddenWords.has(name);
  }

  #segmentsIn(output: Range): readonly Segment[] {
    const { segments } = this.#view;
    const from = this.#indexAt(output.start);
    let to = from;
    while (
      to < segments.length &&
      segments[to].output.start < Math.max(output.end, output.start + 1)
    )
      to++;
    return segments.slice(from, to);
  }

  #indexAt(offset: number): number {
    return indexAtOutput(this.#view.segments, offset);
  }
}

function isAuthors({ kind }: Pick<Segment, "kind">): boolean {
  return kind === "copied" || kind === "written";
}

function isTemplates({ kind }: Pick<Segment, "kind">): boolean {
  return kind === "template";
}

/** The source of the part of a segment that lies in `range`. */
function clip({ kind, output, source }: Segment, range: Range): Range {
  if (kind === "template" || output.end - output.start !== source.end - source.start) return source;
  const shift = source.start - output.start;
  return {
    start: Math.max(range.start, output.start) + shift,
    end: Math.min(range.end, output.end) + shift,
  };
}
