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
} from "@codemirror/view";
import type { Range } from "../../inspection/segments.ts";
import { macroLanguage } from "./language.ts";

/** Each is replaced as a whole, and apart from the others. */
const LAYERS = ["lasting", "passing"] as const;
type Layer = (typeof LAYERS)[number];

/** A stretch of text with the class `mark-…`. */
export interface Highlight extends Range {
  readonly style: "piece" | "call" | "matched" | "failed" | "error" | "warning";
}

const setLayer = StateEffect.define<{ layer: Layer; decorations: DecorationSet }>();

const layers = LAYERS.map((layer) =>
  StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(decorations, { effects, changes, docChanged }) {
      for (const effect of effects)
        if (effect.is(setLayer) && effect.value.layer === layer) return effect.value.decorations;
      return docChanged && layer === "passing" ? Decoration.none : decorations.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  }),
);

/** One of the two panes of code. Tab is left to move the focus. */
export class Editor {
  readonly view: EditorView;
  readonly #extensions: Extension;

  constructor(parent: HTMLElement, label: string, extensions: Extension) {
    this.#extensions = [
      extensions,
      layers,
      macroLanguage,
      lineNumbers(),
      highlightSpecialChars(),
      keymap.of(standardKeymap),
      EditorView.lineWrapping,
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

  /** Scrolls the pane, and not the page around it. */
  reveal({ start }: Range): void {
    const { scrollDOM, state } = this.view;
    const { top, bottom } = this.view.lineBlockAt(Math.min(start, state.doc.length));
    const { scrollTop, clientHeight } = scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight - this.view.defaultLineHeight)
      scrollDOM.scrollTop = top - clientHeight / 3;
  }

  select({ start, end }: Range): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(start, length), head: Math.min(end, length) };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }
}
