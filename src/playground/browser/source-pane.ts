import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { Decoration, EditorView, keymap, WidgetType } from "@codemirror/view";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { PageProblem } from "../messages.ts";
import { byId, element, prose } from "./dom.ts";
import { Editor } from "./editor.ts";

/** Stands at the end of a problem's line, so no other line moves as problems come and go. */
class Label extends WidgetType {
  readonly #diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super();
    this.#diagnostic = diagnostic;
  }

  toDOM(): HTMLElement {
    const { severity, label, message } = this.#diagnostic;
    const made = element("span", `label ${severity}`, ...prose(label ?? message));
    // The list of problems says the same, and this is no part of the text.
    made.ariaHidden = "true";
    return made;
  }
}

/**
 * Left to itself, Chromium joins the lines by flattening the last to text, its label included.
 * CodeMirror undoes that only if it comes to it within 50 ms, which a busy machine does not.
 */
function typeOverLines({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  const { from, to } = state.selection.main;
  if (inputType !== "insertText" || data === null || to <= state.doc.lineAt(from).to) return false;
  view.dispatch(state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

export class SourcePane extends Editor {
  constructor(edited: () => void) {
    super(byId("source"), "Source", [
      history(),
      indentOnInput(),
      bracketMatching(),
      EditorView.domEventHandlers({ beforeinput: typeOverLines }),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && edited()),
    ]);
  }

  showProblems(problems: readonly PageProblem[]): void {
    const { doc } = this.view.state;
    const placed = problems.flatMap(({ diagnostic, range }) =>
      range ? { diagnostic, range } : [],
    );
    this.decorate(
      "problems",
      placed.map(({ diagnostic, range }) => ({ ...range, style: diagnostic.severity })),
      placed.map(({ diagnostic, range }) =>
        Decoration.widget({ widget: new Label(diagnostic), side: 1 }).range(
          doc.lineAt(range.start).to,
        ),
      ),
    );
  }
}
