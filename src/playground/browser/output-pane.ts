// The expansion. The pointer or the cursor in it marks where a piece came from.

import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Range, Segment } from "../../inspection/segments.ts";
import type { PageReport } from "../messages.ts";
import { byId, fill, prose } from "./dom.ts";
import { Editor, type Highlight } from "./editor.ts";

const HINT = "Point at the expansion to see where it came from.";
const STALE = "This is the last expansion that worked.";

interface Origin {
  /** The piece of the output that is meant. */
  readonly output: Range;
  /** In the source. The most exact comes first. */
  readonly marks: readonly Highlight[];
  readonly message: string;
}

export class OutputPane {
  readonly #editor: Editor;
  readonly #source: Editor;
  /** None while they do not fit the source. */
  #segments: readonly Segment[] = [];
  #file = "";
  #restingMessage = "";

  constructor(source: Editor) {
    this.#source = source;
    this.#editor = new Editor(byId("output"), "Expansion", [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ inputmode: "none" }),
      EditorView.domEventObservers({
        mousemove: (event, view) => this.#point(offsetUnder(event, view)),
        mouseleave: () => this.#point(null),
      }),
      EditorView.updateListener.of(({ selectionSet, state }) => {
        if (selectionSet) this.#point(state.selection.main.head);
      }),
    ]);
  }

  clear(): void {
    this.#editor.open("");
  }

  /** The source has changed, and its report is yet to come. */
  outdate(): void {
    this.#segments = [];
    this.#editor.unmark();
  }

  show(output: PageReport["output"], file: string): void {
    if (output !== null) this.#editor.update(output.code);
    this.#segments = output?.segments ?? [];
    this.#file = file;
    const isBlank = output === null && this.#editor.text === "";
    this.#restingMessage = output !== null ? HINT : isBlank ? "" : STALE;
    byId("output").hidden = isBlank;
    byId("output").classList.toggle("stale", output === null);
    fill(byId("origin"), [this.#restingMessage]);
  }

  /** Marks all that a call in the source has become. */
  markOutputOf({ start, end }: Range): void {
    const segments = this.#segments.filter(({ kind }) => kind !== "generated");
    const isOwn = (index: number): boolean => {
      const { kind, source } = segments[index] ?? { kind: "copied" };
      return kind !== "copied" && start <= source.start && source.end <= end;
    };
    const marks: Highlight[] = [];
    for (let first = 0; first < segments.length; first++) {
      if (!isOwn(first)) continue;
      let last = first;
      while (isOwn(last + 1)) last++;
      // The parentheses that the printer adds are in no segment.
      const [before, after] = [segments[first - 1], segments[last + 1]];
      marks.push({
        start: before?.kind === "copied" ? before.output.end : segments[first].output.start,
        end: after?.kind === "copied" ? after.output.start : segments[last].output.end,
        style: "call",
      });
      first = last;
    }
    this.#editor.decorate("chosen", marks);
    if (marks.length > 0) this.#editor.reveal(marks[0]);
  }

  #point(offset: number | null): void {
    const origin = offset === null ? null : this.#originAt(offset);
    this.#source.point(origin?.marks ?? []);
    this.#editor.decorate("pointed", origin ? [{ ...origin.output, style: "piece" }] : []);
    fill(byId("origin"), prose(origin?.message ?? this.#restingMessage));
  }

  #originAt(offset: number): Origin | null {
    const segment = this.#segments.find(({ output }) => offset < output.end);
    if (segment === undefined || offset < segment.output.start) return null;
    if (segment.kind === "copied") return this.#originOfCopy(segment, offset);
    const { output, source, macro, template } = segment;
    const calls: Highlight[] = template === undefined ? [] : [{ ...source, style: "call" }];
    const by = `the call of ${macro} on ${this.#lineOf(source)}`;
    // A built-in's tokens have no template, and stand where its call does.
    if (template !== undefined && (template.file !== this.#file || template.start === source.start))
      return { output, marks: calls, message: `Written by ${by}.` };

    const written = template ?? source;
    const isGenerated = written.start === written.end;
    const piece = isGenerated ? this.#oldName(output, written.start) : written;
    if (piece === null) return { output, marks: calls, message: "Added by the expander." };
    const line = this.#lineOf(piece);
    const message = isGenerated
      ? `From ${line}, renamed so that it clashes with no other name.`
      : template === undefined
        ? `From ${line} of the source.`
        : `From the template on ${line}, by ${by}.`;
    return { output, marks: [{ ...piece, style: "piece" }, ...calls], message };
  }

  #originOfCopy({ output, source }: Segment, offset: number): Origin | null {
    const word = this.#editor.view.state.wordAt(offset);
    if (word === null) return null;
    const piece = { start: Math.max(word.from, output.start), end: Math.min(word.to, output.end) };
    const shift = source.start - output.start;
    const mark: Highlight = { start: piece.start + shift, end: piece.end + shift, style: "piece" };
    return { output: piece, marks: [mark], message: `Unchanged from ${this.#lineOf(mark)}.` };
  }

  /** The name at `offset` in the source, if the piece of output is what it was renamed to. */
  #oldName({ start, end }: Range, offset: number): Range | null {
    const name = /^(.+)_\d+$/.exec(this.#editor.view.state.sliceDoc(start, end))?.[1] ?? "";
    const old = { start: offset, end: offset + name.length };
    return name !== "" && this.#source.view.state.sliceDoc(old.start, old.end) === name
      ? old
      : null;
  }

  #lineOf({ start }: Range): string {
    return `line ${this.#source.view.state.doc.lineAt(start).number}`;
  }
}

/** The offset of the character under the pointer, where the editor gives that of the nearest gap. */
function offsetUnder({ x, y }: MouseEvent, view: EditorView): number | null {
  const gap = view.posAtCoords({ x, y });
  const isUnder = (offset: number): boolean => {
    const box = offset < 0 ? null : view.coordsForChar(offset);
    return (
      box !== null && box.left <= x && x <= box.right && y <= box.bottom + view.defaultLineHeight
    );
  };
  return gap === null ? null : ([gap, gap - 1].find(isUnder) ?? null);
}
