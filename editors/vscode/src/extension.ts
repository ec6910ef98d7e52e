// Diagnostics, hover and completion come through VS Code's own TypeScript: see `tsserver-plugin.ts`.
// This adds the commands. In an untrusted workspace VS Code starts neither.

import { dirname } from "node:path";
import {
  commands,
  type ExtensionContext,
  Range,
  type TextDocument,
  type TextEditor,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { installationFor } from "./installation.ts";
import { Previews, SCHEME } from "./previews.ts";
import { NOT_INSTALLED, Servers } from "./servers.ts";
import { registerMapper } from "./typescript-7.ts";

export async function activate({ subscriptions, extension }: ExtensionContext): Promise<void> {
  const servers = new Servers();
  const previews = new Previews(servers);
  const actions: Record<string, (editor: TextEditor) => Promise<void>> = {
    showExpansion: (editor) => previews.show({ command: "expansion", ...cursorIn(editor) }),
    showFileExpansion: ({ document }) =>
      previews.show({ command: "expansion", source: document.uri, offset: undefined }),
    trace: (editor) => previews.show({ command: "trace", ...cursorIn(editor) }),
    inline: (editor) => inline(servers, editor),
  };
  const checkInstallation = installationChecker();
  subscriptions.push(
    servers,
    previews,
    workspace.registerTextDocumentContentProvider(SCHEME, previews),
    workspace.onDidChangeTextDocument((event) => previews.edited(event)),
    workspace.onDidCloseTextDocument((document) => previews.closed(document)),
    workspace.onDidOpenTextDocument(checkInstallation),
    ...Object.entries(actions).map(([name, action]) =>
      commands.registerCommand(
        `macro-rules.${name}`,
        () => window.activeTextEditor && action(window.activeTextEditor),
      ),
    ),
  );
  workspace.textDocuments.forEach(checkInstallation);
  const registration = await registerMapper(extension.id);
  if (registration !== undefined) subscriptions.push(registration);
}

function cursorIn({ document, selection }: TextEditor) {
  return { source: document.uri, offset: document.offsetAt(selection.active) };
}

async function inline(servers: Servers, editor: TextEditor): Promise<void> {
  const { document } = editor;
  const { version } = document;
  const answer = await servers.ask("inline", document, cursorIn(editor).offset);
  if (answer.kind === "refusal") void window.showWarningMessage(answer.reason);
  if (answer.kind !== "edits") return;
  if (document.version !== version)
    return void window.showWarningMessage("The file changed meanwhile, so nothing was inlined.");
  const edit = new WorkspaceEdit();
  for (const { start, end, text } of answer.edits)
    edit.replace(
      document.uri,
      new Range(document.positionAt(start), document.positionAt(end)),
      text,
    );
  await workspace.applyEdit(edit, { isRefactoring: true });
}

/** Says, once for each folder of the workspace, that a file with macros lacks the package. */
function installationChecker(): (document: TextDocument) => Promise<void> {
  const told = new Set<string | undefined>();
  return async (document) => {
    const { uri, fileName, languageId } = document;
    const folder = workspace.getWorkspaceFolder(uri)?.name;
    if (uri.scheme !== "file" || !/^(?:type|java)script/.test(languageId) || told.has(folder))
      return;
    const hasMacros =
      /\.tsmx?$/.test(fileName) ||
      /^(?:export )?macro_rules! |^import .* from ["']macro-rules\/std["']/m.test(
        document.getText(),
      );
    if (!hasMacros || installationFor(dirname(fileName)) !== undefined) return;
    told.add(folder);
    const message = `${NOT_INSTALLED} Then restart TypeScript.`;
    if (await window.showWarningMessage(message, "Restart TypeScript"))
      await commands.executeCommand("typescript.restartTsServer");
  };
}
