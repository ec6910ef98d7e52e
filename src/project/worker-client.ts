// Runs build-time code in a thread of its own, and blocks until it answers, so that every host and
// `expandSync` are served alike. The thread starts on first use, and never keeps the process alive.

import type { MessagePort, Worker } from "node:worker_threads";
import type { Reply, Request } from "../model/protocol.ts";
import type { ExpanderSettings } from "./expander.ts";
import { require } from "./lazy-imports.ts";
import { ownFile } from "./own-files.ts";

export interface WorkerRequest {
  readonly request: Request;
  readonly settings: ExpanderSettings;
  /** False if the loaded code was found current for the same file a moment ago. */
  readonly mayHaveChanged: boolean;
  readonly aliases: readonly Alias[];
}

/** An import that only the host may know. The order is to be given again, with the host's answer. */
export interface ResolveRequest {
  readonly specifier: string;
  readonly importer: string;
}

export interface Alias extends ResolveRequest {
  readonly file: string | undefined;
}

export interface WorkerReply {
  readonly reply: Reply;
  /** The files and environment variables that the reply depends on. */
  readonly files: readonly string[];
  readonly variables: readonly string[];
}

export interface Channel {
  readonly port: MessagePort;
  /** Counts the messages, so that a thread can sleep until the next. */
  readonly flag: Int32Array;
  /** How many such threads there are around this one. */
  readonly depth: number;
}

export interface SupervisorData {
  readonly channel: Channel;
  readonly exitPort: MessagePort;
}

const START_UP_MS = 60_000;
/** Build-time code may use procedural macros itself. Deeper than this, it is likely using its own. */
const MAX_THREAD_DEPTH = 4;

let thread: Thread | undefined;

export function signal(port: MessagePort, flag: Int32Array, message: unknown): void {
  port.postMessage(message);
  Atomics.add(flag, 0, 1);
  Atomics.notify(flag, 0);
}

export function runBuildTimeCode(order: WorkerRequest): WorkerReply | ResolveRequest {
  const { time } = order.settings.limits;
  const failed = (what: string, ...details: string[]): WorkerReply => ({
    reply: { kind: "failed", what, details },
    files: [order.request.file],
    variables: [],
  });
  const depth = (threads().workerData as Partial<Channel> | null)?.depth ?? 0;
  if (depth === MAX_THREAD_DEPTH)
    return failed(
      "is needed to build itself",
      "its file imports, perhaps through others, a file that calls it",
    );
  // A timer of an earlier run may have ended the thread since.
  if (thread?.causeOfDeath() !== undefined) thread = undefined;
  const answer = (thread ??= new Thread(depth + 1)).ask(order, time);
  if (typeof answer === "object") return answer;
  thread.stop();
  thread = undefined;
  return failed(
    answer ??
      `ran for more than ${time.toLocaleString("en-US")} ms; the option \`limits.time\` raises this`,
  );
}

function threads(): typeof import("node:worker_threads") {
  return require("node:worker_threads");
}

class Thread {
  readonly #supervisor: Worker;
  readonly #port: MessagePort;
  readonly #exitPort: MessagePort;
  readonly #flag = new Int32Array(new SharedArrayBuffer(4));
  #isReady = false;

  constructor(depth: number) {
    const { MessageChannel, Worker } = threads();
    const [orders, exits] = [new MessageChannel(), new MessageChannel()];
    this.#port = orders.port1;
    this.#exitPort = exits.port1;
    this.#supervisor = new Worker(ownFile("proc/worker/supervisor.js"), {
      workerData: {
        channel: { port: orders.port2, flag: this.#flag, depth },
        exitPort: exits.port2,
      } satisfies SupervisorData,
      transferList: [orders.port2, exits.port2],
      env: threads().SHARE_ENV,
      execArgv: [],
    });
    this.#supervisor.unref();
  }

  /** The answer, or how the thread died, or `undefined` if time ran out. */
  ask(
    order: WorkerRequest,
    milliseconds: number,
  ): WorkerReply | ResolveRequest | string | undefined {
    const greeting = this.#isReady ? "ready" : this.#receive(START_UP_MS);
    if (greeting !== "ready") return greeting;
    this.#isReady = true;
    this.#port.postMessage(order);
    return this.#receive(milliseconds);
  }

  causeOfDeath(): string | undefined {
    return threads().receiveMessageOnPort(this.#exitPort)?.message;
  }

  stop(): void {
    void this.#supervisor.terminate();
  }

  #receive(milliseconds: number): WorkerReply | ResolveRequest | string | undefined {
    const deadline = performance.now() + milliseconds;
    for (;;) {
      const seen = Atomics.load(this.#flag, 0);
      const message = threads().receiveMessageOnPort(this.#port)?.message ?? this.causeOfDeath();
      if (
        message !== undefined ||
        Atomics.wait(this.#flag, 0, seen, deadline - performance.now()) === "timed-out"
      )
        return message;
    }
  }
}
