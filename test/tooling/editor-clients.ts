// An editor's side of the two protocols, behind one interface. A place is named by the text there,
// with `|` for the cursor.

import { spawn } from "node:child_process";
import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TestProject } from "../support/project.ts";

class Client {
  readonly project: TestProject;
  readonly texts = new Map<string, string>();
  server;
  #waiting = new Map();
  #lastId = 0;

  constructor(project: TestProject, args: string[], receive) {
    this.project = project;
    this.server = spawn(process.execPath, args, { cwd: project.root });
    let pending = Buffer.alloc(0);
    this.server.stdout.on("data", (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      for (
        let head;
        (head = /^\s*Content-Length: (\d+)\r\n\r\n/.exec(pending.toString("latin1")));
      ) {
        const end = head[0].length + Number(head[1]);
        if (end > pending.length) break;
        receive(JSON.parse(pending.toString("utf8", head[0].length, end)));
        pending = pending.subarray(end);
      }
    });
  }

  ask(send) {
    const id = ++this.#lastId;
    send(id);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  settle(id, result, error) {
    if (error) this.#waiting.get(id)?.reject(new Error(error));
    else this.#waiting.get(id)?.resolve(result);
  }

  textOf(name: string) {
    return this.texts.get(name) ?? this.project.read(name);
  }

  /** Line and column count from 0. */
  cursor(name: string, marked: string) {
    const at = this.textOf(name).indexOf(marked.replace("|", ""));
    if (at < 0) throw new Error(`${name} does not hold ${marked}`);
    const lines = this.textOf(name)
      .slice(0, at + marked.indexOf("|"))
      .split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  }

  /** A range as its file, its line and the text that it covers. */
  spell(path: string, { start, end }) {
    const name = relative(this.project.root, path);
    const line = this.textOf(name).split("\n")[start.line];
    const text = line.slice(start.character, end.line === start.line ? end.character : undefined);
    return `${name.replace(/.*\/dist\//, "")}:${start.line + 1} ${text}`.trim();
  }
}

export class TsServer extends Client {
  constructor(project: TestProject, flags = ["--pluginProbeLocations", project.root]) {
    const script = project.path("node_modules/typescript/lib/tsserver.js");
    const args = [script, "--disableAutomaticTypingAcquisition", ...flags];
    super(project, args, ({ request_seq, body, success, message }) =>
      this.settle(request_seq, body, !success && !message?.startsWith("No content") && message),
    );
  }

  async start() {
    const preferences = { includeCompletionsForModuleExports: true };
    await this.request("configure", ".", { file: undefined, preferences });
  }

  request(command: string, name: string, args = {}) {
    const message = {
      type: "request",
      command,
      arguments: { file: this.project.path(name), ...args },
    };
    return this.ask((seq) => this.server.stdin.write(`${JSON.stringify({ seq, ...message })}\n`));
  }

  #at(command: string, name: string, marked: string, more = {}) {
    const { line, character } = this.cursor(name, marked);
    return this.request(command, name, { line: line + 1, offset: character + 1, ...more });
  }

  /** The file's text once these edits are made. */
  #edited(name: string, edits) {
    const text = this.textOf(name);
    const at = ({ line, offset }) =>
      text.split("\n", line - 1).reduce((sum, each) => sum + each.length + 1, offset - 1);
    return edits.reduceRight(
      (result, { start, end, newText }) =>
        result.slice(0, at(start)) + newText + result.slice(at(end)),
      text,
    );
  }

  #spell(file: string, { start, end }) {
    const place = ({ line, offset }) => ({ line: line - 1, character: offset - 1 });
    return this.spell(file, { start: place(start), end: place(end) });
  }

  async type(name: string, text = this.project.read(name)) {
    this.texts.set(name, text);
    const scriptKindName = name.endsWith("x") ? "TSX" : "TS";
    const openFiles = [{ file: this.project.path(name), fileContent: text, scriptKindName }];
    await this.request("updateOpen", name, { openFiles });
  }

  async save(name: string, text: string) {
    this.project.write({ [name]: text });
  }

  async diagnostics(name: string) {
    const found = [
      ...(await this.request("syntacticDiagnosticsSync", name)),
      ...(await this.request("semanticDiagnosticsSync", name)),
    ];
    return found.map((each) => `${this.#spell(this.project.path(name), each)} ${each.code}`).sort();
  }

  async hover(name: string, marked: string) {
    const info = await this.#at("quickinfo", name, marked);
    return `${info?.displayString}\n${info?.documentation}`;
  }

  async definitions(name: string, marked: string) {
    const { definitions } = await this.#at("definitionAndBoundSpan", name, marked);
    return definitions.map((each) => this.#spell(each.file, each));
  }

  async completions(name: string, marked: string) {
    const info = await this.#at("completionInfo", name, marked);
    return info?.entries.map((entry) => entry.name) ?? [];
  }

  /** Chooses the entry for the word before the cursor: what it shows, and the text after its action. */
  async completionDetails(name: string, marked: string) {
    const { entries } = await this.#at("completionInfo", name, marked);
    const [, word] = /(\w+)\|/.exec(marked);
    const entryNames = entries.filter((entry) => entry.name.replace("!", "") === word);
    const [details] = await this.#at("completionEntryDetails", name, marked, { entryNames });
    return {
      shown: [...details.displayParts, ...details.documentation].map(({ text }) => text).join(""),
      text: this.#edited(name, details.codeActions?.[0].changes[0].textChanges ?? []),
    };
  }

  /** The text after the refactoring that is offered under this name, or why there is none. */
  async refactored(name: string, marked: string, refactor: string) {
    const offered = await this.#at("getApplicableRefactors", name, marked);
    const action = offered.find((each) => each.name === refactor)?.actions[0].name;
    if (action === undefined) return "not offered";
    const result = await this.#at("getEditsForRefactor", name, marked, { refactor, action });
    return result.notApplicableReason ?? this.#edited(name, result.edits[0].textChanges);
  }

  async renamed(name: string, marked: string) {
    const { locs } = await this.#at("rename", name, marked);
    const spell = (file: string, { prefixText = "", suffixText = "", ...span }) =>
      this.#spell(file, span).replace(" ", ` ${prefixText}`) + suffixText;
    return locs.flatMap((each) => each.locs.map((span) => spell(each.file, span))).sort();
  }

  async outline(name: string) {
    return (await this.request("navtree", name)).childItems.map(({ text }) => text).sort();
  }
}

export class LanguageServer extends Client {
  #version = 0;
  /** The patterns that the server has asked the editor to watch. */
  watched = "";

  constructor(project: TestProject) {
    const args = [project.path("node_modules/typescript/bin/tsc"), "--lsp", "--stdio"];
    super(project, args, ({ id, method, params, result, error }) => {
      if (method === undefined) return this.settle(id, result, error?.message);
      if (method === "client/registerCapability") this.watched += JSON.stringify(params);
      if (id !== undefined) this.#send({ id, result: params?.items?.map(() => ({})) ?? null });
    });
  }

  async start() {
    const dynamic = { dynamicRegistration: true };
    await this.#request("initialize", {
      processId: null,
      rootUri: this.#uri("."),
      initializationOptions: { runExternalCode: true },
      capabilities: {
        workspace: { didChangeWatchedFiles: dynamic },
        textDocument: { synchronization: dynamic },
      },
    });
    this.#send({ method: "initialized", params: {} });
  }

  /** As TypeScript 7's own extension passes them on. */
  registerContentMappers(contributorId: string, contributions) {
    const serialized = JSON.stringify(contributions, (key, value) =>
      key === "cwd" ? value.fsPath : value,
    );
    return this.#request("custom/setContentMapperContributions", {
      contributions: JSON.parse(serialized).map((each) => ({ contributorId, ...each })),
      openDocuments: [],
    });
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #request(method: string, params) {
    return this.ask((id) => this.#send({ id, method, params }));
  }

  #uri(name: string) {
    return pathToFileURL(this.project.path(name)).href;
  }

  #about(method: string, name: string, marked?: string, more = {}) {
    const position = marked && this.cursor(name, marked);
    const textDocument = { uri: this.#uri(name) };
    return this.#request(`textDocument/${method}`, { textDocument, position, ...more });
  }

  async type(name: string, text = this.project.read(name)) {
    const textDocument = { uri: this.#uri(name), version: ++this.#version };
    if (this.texts.has(name)) {
      const params = { textDocument, contentChanges: [{ text }] };
      this.#send({ method: "textDocument/didChange", params });
    } else {
      const params = { textDocument: { ...textDocument, languageId: "typescript", text } };
      this.#send({ method: "textDocument/didOpen", params });
    }
    this.texts.set(name, text);
  }

  async save(name: string, text: string) {
    this.project.write({ [name]: text });
    const changes = [{ uri: this.#uri(name), type: 2 }];
    this.#send({ method: "workspace/didChangeWatchedFiles", params: { changes } });
  }

  async diagnostics(name: string) {
    const { items } = await this.#about("diagnostic", name);
    return items
      .filter(({ severity }) => severity === 1)
      .map(({ range, code }) => `${this.spell(this.project.path(name), range)} ${code}`)
      .sort();
  }

  async hover(name: string, marked: string) {
    return (await this.#about("hover", name, marked))?.contents.value;
  }

  async definitions(name: string, marked: string) {
    const found = await this.#about("definition", name, marked);
    return [found].flat().map(({ uri, range }) => this.spell(fileURLToPath(uri), range));
  }

  async completions(name: string, marked: string) {
    const list = await this.#about("completion", name, marked);
    return list?.items.map(({ label }) => label).sort() ?? [];
  }

  async renamed(name: string, marked: string) {
    const { changes } = await this.#about("rename", name, marked, { newName: "other" });
    return Object.entries(changes)
      .flatMap(([uri, edits]) => edits.map(({ range }) => this.spell(fileURLToPath(uri), range)))
      .sort();
  }

  /** The new texts of the edits that "Organize Imports" makes. */
  async organized(name: string) {
    const start = { line: 0, character: 0 };
    const context = { diagnostics: [], only: ["source.organizeImports"] };
    const actions = await this.#about("codeAction", name, undefined, {
      range: { start, end: start },
      context,
    });
    return Object.values(actions[0].edit.changes)
      .flat()
      .map(({ newText }) => newText)
      .join("");
  }

  async outline(name: string) {
    return (await this.#about("documentSymbol", name)).map((symbol) => symbol.name).sort();
  }
}
