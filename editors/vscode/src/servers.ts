// The commands run in a process of the project's own `macro-rules`. So they serve every version of
// TypeScript, and build-time code cannot stall the other extensions.

import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type TextDocument, workspace } from "vscode";
import type {
  EditorAnswer,
  EditorReply,
  EditorRequest,
} from "../../../src/tooling/editor/protocol.ts";
import { installationFor } from "./installation.ts";

const SERVER = "dist/tooling/editor/server.js";

export const NOT_INSTALLED =
  "This project has no macro-rules. Install it with `npm install -D macro-rules`.";

export class Servers {
  /** By the path of their script. */
  readonly #running = new Map<string, Server>();

  async ask(
    command: EditorRequest["command"],
    document: TextDocument,
    offset: number | undefined,
  ): Promise<EditorAnswer> {
    if (document.uri.scheme !== "file") return refusal("Save this file in its project first.");
    const file = document.fileName;
    const installation = installationFor(dirname(file));
    if (installation === undefined) return refusal(NOT_INSTALLED);
    const script = join(installation.folder, SERVER);
    if (!existsSync(script))
      return refusal("This project's macro-rules is too old for this command. Update it.");

    const server =
      this.#running.get(script) ?? new Server(script, () => this.#running.delete(script));
    this.#running.set(script, server);
    const unsaved = workspace.textDocuments.filter((each) => each.isDirty && !each.isUntitled);
    const texts = [...unsaved, document].map((each) => [each.fileName, each.getText()]);
    return server.ask({ command, file, offset, texts: Object.fromEntries(texts) });
  }

  dispose(): void {
    for (const server of this.#running.values()) server.stop();
  }
}

class Server {
  readonly #process: ChildProcess;
  readonly #waiting = new Map<number, (answer: EditorAnswer) => void>();
  #lastId = 0;

  constructor(script: string, onEnd: () => void) {
    const end = (cause: unknown): void => {
      onEnd();
      for (const resolve of this.#waiting.values())
        resolve(refusal(`The process of macro-rules has ended: ${cause}.`));
    };
    this.#process = fork(script, { execArgv: [], stdio: ["ignore", "ignore", "inherit", "ipc"] })
      .on("message", ({ id, answer }: EditorReply) => {
        this.#waiting.get(id)?.(answer);
        this.#waiting.delete(id);
      })
      .on("error", end)
      .on("exit", (status, signal) => end(signal ?? `status ${status}`));
  }

  ask(request: Omit<EditorRequest, "id">): Promise<EditorAnswer> {
    const id = ++this.#lastId;
    this.#process.send({ ...request, id });
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  stop(): void {
    this.#process.kill();
  }
}

function refusal(reason: string): EditorAnswer {
  return { kind: "refusal", reason };
}
