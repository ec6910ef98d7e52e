// Keeps the views of one of tsserver's projects in step with the editor and the disk.

import { resolve } from "node:path";
import type TypeScript from "typescript";
import type { InspectRequest } from "../../inspection/inspect.ts";
import { mayUseMacros } from "../../pipeline.ts";
import { isInNodeModules, withSlashes } from "../../project/paths.ts";
import { isMacroPath, isSourcePath } from "../../syntax/source.ts";
import { Hints } from "../editor/hints.ts";
import type { View } from "../view/view.ts";
import { Views } from "../view/views.ts";

/** What each feature of the plugin works with. */
export interface Served {
  readonly ts: typeof TypeScript;
  /** TypeScript's own service. It sees each view after as many blanks as its source is long. */
  readonly raw: TypeScript.LanguageService;
  readonly views: ServedViews;
}

interface ServedView {
  readonly scriptVersion: string;
  readonly projectVersion: string;
  /** `null` if it surely uses no macro. */
  readonly text: string | null;
  readonly view: View | undefined;
  /** Counts the file's views, since one can change while the file does not. */
  readonly generation: number;
}

export class ServedViews {
  /** Is told when a file has another view, or its first, or none any more. */
  onReplaced: (file: string) => void = () => {};
  readonly #info: TypeScript.server.PluginCreateInfo;
  readonly #views: Views;
  readonly #scriptVersion: (file: string) => string;
  readonly #entries = new Map<string, ServedView>();
  readonly #watchers = new Map<string, TypeScript.FileWatcher>();
  #projectVersion = "";

  constructor(info: TypeScript.server.PluginCreateInfo) {
    const { project, languageServiceHost: host } = info;
    this.#info = info;
    this.#views = new Views(resolve(project.getCurrentDirectory()), {}, (path) => {
      const script = project.projectService.getScriptInfo(path);
      return script?.isScriptOpen() ? wholeText(script) : undefined;
    });
    this.#scriptVersion = host.getScriptVersion.bind(host);
    host.getScriptVersion = (file) => {
      const entry = this.#entryOf(file);
      return entry?.view ? `${entry.scriptVersion}/${entry.generation}` : this.#scriptVersion(file);
    };
  }

  /** `undefined` if TypeScript reads the file as it is. */
  of(file: string): View | undefined {
    return this.#entryOf(withSlashes(file))?.view;
  }

  /** The same for Volar, which need not be told of a view that it is taking. */
  take(file: string): View | undefined {
    return this.#entryOf(file, false)?.view;
  }

  /** A file's text, from the editor if it is open there. */
  read(file: string): string | undefined {
    return this.#views.read(file);
  }

  /** For any source file, since one without a view may be about to get its first macro. */
  hintsFor(file: string): Hints | undefined {
    const view = this.of(file);
    const text = this.#textOf(file);
    if (text === null || !isSourcePath(file)) return undefined;
    const surroundings = this.#views.surroundingsOf(resolve(file));
    return surroundings && new Hints(text, view, surroundings);
  }

  requestFor(view: View): InspectRequest {
    return this.#views.requestFor(view.file, view.source);
  }

  close(): void {
    for (const watcher of this.#watchers.values()) watcher.close();
  }

  #entryOf(file: string, tells = true): ServedView | undefined {
    if (!isMacroPath(file) && (!isSourcePath(file) || isInNodeModules(file))) return undefined;
    const projectVersion = this.#info.project.getProjectVersion();
    const scriptVersion = this.#scriptVersion(file);
    const known = this.#entries.get(file);
    const isSameText = known !== undefined && known.scriptVersion === scriptVersion;
    if (isSameText && known.projectVersion === projectVersion) return known;
    if (projectVersion !== this.#projectVersion) this.#views.refresh();
    this.#projectVersion = projectVersion;

    const text = isSameText ? known.text : this.#textWithMacros(file);
    const view = text === null ? undefined : this.#viewOf(resolve(file), text);
    const isReplaced = view !== known?.view;
    const generation = (known?.generation ?? 0) + Number(isReplaced);
    const entry = { scriptVersion, projectVersion, text, view, generation };
    this.#entries.set(file, entry);
    if (isReplaced && tells) this.onReplaced(file);
    return entry;
  }

  #textOf(file: string): string | null {
    const script = this.#info.project.projectService.getScriptInfo(file);
    return script === undefined ? null : wholeText(script);
  }

  #textWithMacros(file: string): string | null {
    const text = this.#textOf(file);
    return text !== null && (isMacroPath(file) || mayUseMacros(text)) ? text : null;
  }

  #viewOf(file: string, text: string): View | undefined {
    const view = this.#views.orProblem(file, text);
    for (const input of this.#views.inputsOf(file)) this.#watch(input);
    return view.isPlain ? undefined : view;
  }

  /** tsserver watches only what is in the program, which an included text or a manifest is not. */
  #watch(path: string): void {
    if (this.#watchers.has(path)) return;
    const { project, serverHost } = this.#info;
    const changed = (): void => {
      (project as unknown as { markAsDirty(): void }).markAsDirty();
      project.refreshDiagnostics();
    };
    this.#watchers.set(path, serverHost.watchFile(path, changed));
  }
}

function wholeText(script: TypeScript.server.ScriptInfo): string {
  const snapshot = script.getSnapshot();
  return snapshot.getText(0, snapshot.getLength());
}
