// The read-only documents beside a file that show an expansion or a trace, and follow edits.

import {
  EventEmitter,
  languages,
  type TextDocument,
  type TextDocumentChangeEvent,
  type TextDocumentContentProvider,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import type { Servers } from "./servers.ts";

export const SCHEME = "macro-rules";

/** How long typing must pause before the previews are made again, in milliseconds. */
const PAUSE = 200;
const LANGUAGES = { expansion: "macro-rules-expansion", trace: "plaintext" };

interface Preview {
  readonly command: keyof typeof LANGUAGES;
  readonly source: Uri;
  /** A place in the call, which moves with the text around it. `undefined` for the whole file. */
  offset: number | undefined;
}

export class Previews implements TextDocumentContentProvider {
  readonly #changes = new EventEmitter<Uri>();
  readonly onDidChange = this.#changes.event;
  readonly #servers: Servers;
  /** By their addresses. */
  readonly #open = new Map<string, Preview>();
  #timer: NodeJS.Timeout | undefined;

  constructor(servers: Servers) {
    this.#servers = servers;
  }

  async show(preview: Preview): Promise<void> {
    const { command, source } = preview;
    const uri = Uri.from({ scheme: SCHEME, path: `${source.path} (${command})` });
    this.#open.set(uri.toString(), preview);
    this.#changes.fire(uri);
    const document = await workspace.openTextDocument(uri);
    // A change of language closes the document, and opens it again.
    await languages.setTextDocumentLanguage(document, LANGUAGES[command]);
    this.#open.set(uri.toString(), preview);
    await window.showTextDocument(uri, {
      viewColumn: ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
  }

  async provideTextDocumentContent(uri: Uri): Promise<string> {
    const preview = this.#open.get(uri.toString());
    if (preview === undefined) return "Run the command again to fill this view.";
    const document = await workspace.openTextDocument(preview.source);
    const answer = await this.#servers.ask(preview.command, document, preview.offset);
    if (answer.kind === "text") return answer.text;
    return answer.kind === "refusal" ? answer.reason.replace(/^/gm, "// ") : "";
  }

  /** Any file may hold a macro that a preview depends on. */
  edited({ document, contentChanges }: TextDocumentChangeEvent): void {
    if (document.uri.scheme !== "file" || contentChanges.length === 0) return;
    const changes = contentChanges.toSorted((a, b) => b.rangeOffset - a.rangeOffset);
    for (const preview of this.#open.values()) {
      if (preview.source.toString() !== document.uri.toString()) continue;
      for (const { rangeOffset: start, rangeLength: length, text } of changes) {
        if (preview.offset === undefined || preview.offset < start) continue;
        const follows = preview.offset >= start + length;
        preview.offset = follows ? preview.offset + text.length - length : start;
      }
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      for (const address of this.#open.keys()) this.#changes.fire(Uri.parse(address));
    }, PAUSE);
  }

  closed({ uri }: TextDocument): void {
    this.#open.delete(uri.toString());
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#changes.dispose();
  }
}
