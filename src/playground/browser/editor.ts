import { standardKeymap } from "@codemirror/commands";
import {
  EditorState,
  type Extension,
  type Range as Decorated,
  StateEffect,
  StateField,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type Rect,
} from "@codemirror/view";
import type { Range } from "../../inspection/segments.ts";
import { macroLanguage } from "./language.ts";

/** How long the pointer must rest before a pane scrolls for it. One that only crosses moves nothing. */
const REST_MS = 150;

/** Each is replaced as a whole, and apart from the others. The first is drawn innermost. */
const LAYERS = ["problems", "pointed", "chosen"] as const;
type Layer = (typeof LAYERS)[number];

/** A stretch of text with the class `mark-…`. */
export interface Highlight extends Range {
  readonly style: "piece" | "call" | "matched" | "captured" | "failed" | "error" | "warning";
}

const setLayer = StateEffect.define<{ layer: Layer; decorations: DecorationSet }>();

const layers = LAYERS.map((layer) =>
  StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(decorations, { effects, changes, docChanged }) {
      for (const effect of effects)
        if (effect.is(setLayer) && effect.value.layer === layer) return effect.value.decorations;
      return docChanged && layer !== "problems" ? Decoration.none : decorations.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  }),
);

/** One of the two panes of code. Tab is left to move the focus. */
export class Editor {
  readonly view: EditorView;
  readonly #extensions: Extension;
  #restTimer: number | undefined;

  constructor(parent: HTMLElement, label: string, extensions: Extension) {
    this.#extensions = [
      extensions,
      layers,
      macroLanguage,
      lineNumbers(),
      highlightSpecialChars(),
      keymap.of(standardKeymap),
      EditorView.lineWrapping,
      // The cursor has the last word on what is in view.
      EditorView.updateListener.of(
        ({ selectionSet }) => selectionSet && clearTimeout(this.#restTimer),
      ),
      EditorView.contentAttributes.of({ "aria-label": label }),
    ];
    this.view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
  }

  /** Changes only what differs, so the place that is being read stays in view. */
  update(text: string): void {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let from = 0;
    let kept = 0;
    while (from < shorter && old[from] === text[from]) from++;
    while (from + kept < shorter && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    const insert = text.slice(from, text.length - kept);
    this.view.dispatch({ changes: { from, to: old.length - kept, insert } });
  }

  decorate(layer: Layer, marks: readonly Highlight[], others: Decorated<Decoration>[] = []): void {
    const marked = marks
      .filter(({ start, end }) => start < end && end <= this.view.state.doc.length)
      .map(({ style, start, end }) =>
        Decoration.mark({ class: `mark-${style}` }).range(start, end),
      );
    const decorations = Decoration.set([...marked, ...others], true);
    this.view.dispatch({ effects: setLayer.of({ layer, decorations }) });
  }

  /** Marks what the pointer or the other pane's cursor is on, and brings the first into view. */
  point(marks: readonly Highlight[]): void {
    this.decorate("pointed", marks);
    clearTimeout(this.#restTimer);
    if (marks.length > 0) this.#restTimer = setTimeout(() => this.reveal(marks[0]), REST_MS);
  }

  /** Takes away the marks that were made for a report which is now out of date. */
  unmark(): void {
    this.point([]);
    this.decorate("chosen", []);
  }

  /** Scrolls the pane, and not the page around it. */
  reveal({ start }: Range): void {
    const { view } = this;
    const offset = (): number => Math.min(start, view.state.doc.length);
    const scrollTo = ({ top, bottom }: Pick<Rect, "top" | "bottom">): void => {
      const pane = view.scrollDOM.getBoundingClientRect();
      if (top < pane.top || bottom > pane.bottom)
        view.scrollDOM.scrollTop += top - pane.top - pane.height / 3;
    };
    const drawn = view.coordsAtPos(offset());
    if (drawn !== null) return scrollTo(drawn);
    // Only the lines near the view are drawn, and one that wraps may be taller than the pane.
    const top = view.documentTop + view.lineBlockAt(offset()).top;
    scrollTo({ top, bottom: top });
    requestAnimationFrame(() =>
      view.requestMeasure({
        read: () => view.coordsAtPos(offset()),
        write: (place) => place !== null && scrollTo(place),
      }),
    );
  }

  select({ start, end }: Range): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(start, length), head: Math.min(end, length) };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }
}
