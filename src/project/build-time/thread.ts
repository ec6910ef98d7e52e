// The thread that runs build-time code, as the expander sees it. It starts on first use, runs any
// number of jobs side by side, and keeps the process alive only while something waits for one.

/// <reference lib="es2024.sharedmemory" />

import type { MessagePort, Worker } from "node:worker_threads";
import { require } from "../lazy-imports.ts";
import { ownFile } from "../own-files.ts";
import {
  type Channel,
  type FromWorker,
  IDLE,
  MESSAGES,
  OUTDATED,
  RUNNING,
  STARTING,
  type SupervisorData,
  type ToWorker,
} from "./channel.ts";

/** What the thread needs of a job. */
export interface Client {
  /** Milliseconds that it may still take. */
  timeLeft: number;
  readonly timeLimit: number;
  /** Whether it waits for the expander or the host, which is not its own time. */
  readonly isHeldUp: boolean;
  receive(message: FromWorker): void;
  /** The thread has ended. `what` says what this job did to cause that, if it did. */
  lose(what: string | undefined): void;
}

/** How often it is seen who is using the thread. */
const SAMPLE_MS = 10;
/** A longer time between two samples means that this side was busy, and says nothing of the other. */
const MAX_SAMPLE_MS = 5 * SAMPLE_MS;
const START_UP_MS = 60_000;

let current: Thread | undefined;
let lastJob = 0;

function threads(): typeof import("node:worker_threads") {
  return require("node:worker_threads");
}

/** How many threads for build-time code there are around this one, and with it. */
export function threadDepth(): number {
  return (threads().workerData as Partial<Channel> | null)?.depth ?? 0;
}

export class Thread {
  readonly #supervisor: Worker;
  readonly #port: MessagePort;
  readonly #exitPort: MessagePort;
  readonly #state = new Int32Array(new SharedArrayBuffer(8));
  /** Those that have not replied, and those whose file is still being expanded. */
  readonly #pending = new Map<number, Client>();
  readonly #held = new Map<number, Client>();
  #sampledAt = 0;
  /** For how long the thread has been starting, or running code of a job that is over. */
  #unclaimedMs = 0;
  #isPolling = false;

  private constructor() {
    const { MessageChannel, Worker } = threads();
    const [orders, exits] = [new MessageChannel(), new MessageChannel()];
    this.#port = orders.port1;
    this.#exitPort = exits.port1;
    this.#state[RUNNING] = STARTING;
    this.#supervisor = new Worker(ownFile("proc/worker/supervisor.js"), {
      workerData: {
        channel: { port: orders.port2, state: this.#state, depth: threadDepth() + 1 },
        exitPort: exits.port2,
      } satisfies SupervisorData,
      transferList: [orders.port2, exits.port2],
      env: threads().SHARE_ENV,
      execArgv: [],
    });
    this.#supervisor.unref();
  }

  static get(): Thread {
    // A timer of an earlier job may have ended the thread since.
    current?.poll();
    return (current ??= new Thread());
  }

  /** Gives the job's number. */
  add(client: Client): number {
    if (this.#pending.size === 0) this.#sampledAt = performance.now();
    this.#pending.set(++lastJob, client);
    this.#held.set(lastJob, client);
    return lastJob;
  }

  release(job: number): void {
    this.#held.delete(job);
    if (this.#held.size === 0) this.#supervisor.unref();
  }

  send(message: ToWorker): void {
    this.#port.postMessage(message);
  }

  /** Blocks until `isDone`, or until `performance.now()` reaches `deadline`. */
  waitUntil(isDone: () => boolean, deadline = Infinity): void {
    for (let seen = this.poll(); !isDone() && performance.now() < deadline; seen = this.poll())
      Atomics.wait(this.#state, MESSAGES, seen, Math.min(SAMPLE_MS, deadline - performance.now()));
  }

  /** Has the jobs told of what happens, without blocking, until none is pending. */
  async keepPolling(): Promise<void> {
    this.#supervisor.ref();
    if (this.#isPolling) return;
    this.#isPolling = true;
    for (let seen = this.poll(); this.#pending.size > 0; seen = this.poll())
      await Atomics.waitAsync(this.#state, MESSAGES, seen, SAMPLE_MS).value;
    this.#isPolling = false;
    this.#supervisor.unref();
  }

  /** Hands out the messages that have come, and gives their number from before that. */
  poll(): number {
    const { receiveMessageOnPort } = threads();
    const seen = Atomics.load(this.#state, MESSAGES);
    const death: string | undefined = receiveMessageOnPort(this.#exitPort)?.message;
    for (let next; (next = receiveMessageOnPort(this.#port));) this.#deliver(next.message);
    const running = Atomics.load(this.#state, RUNNING);
    if (death === undefined) this.#sample(running);
    else if (running === OUTDATED) this.#end([], death);
    else this.#end(running > IDLE ? [running] : [...this.#pending.keys()], death);
    return seen;
  }

  #deliver(message: FromWorker): void {
    const client = this.#pending.get(message.job) ?? this.#held.get(message.job);
    if (message.kind === "reply") this.#pending.delete(message.job);
    if (client !== undefined) client.receive(message);
    else if (message.kind === "resolve")
      this.send({ kind: "answer", id: message.id, answer: { kind: "data", data: undefined } });
  }

  /** A job is charged for the time that its own code runs, and for that in which all jobs wait. */
  #sample(running: number): void {
    const now = performance.now();
    const elapsed = Math.min(now - this.#sampledAt, MAX_SAMPLE_MS);
    if (elapsed < SAMPLE_MS || this.#pending.size === 0) return;
    this.#sampledAt = now;
    const isClaimed = running === IDLE || this.#pending.has(running);
    this.#unclaimedMs = isClaimed ? 0 : this.#unclaimedMs + elapsed;
    const overdue: number[] = [];
    let limit = 0;
    for (const [job, client] of this.#pending) {
      if (running === IDLE ? !client.isHeldUp : running === job) client.timeLeft -= elapsed;
      if (client.timeLeft < 0) overdue.push(job);
      if (client.timeLeft < 0 || overdue.length === 0) limit = client.timeLimit;
    }
    if (running === STARTING && this.#unclaimedMs > START_UP_MS)
      return this.#end([...this.#pending.keys()], "got no thread to run in");
    if (running > IDLE && this.#unclaimedMs > limit) overdue.push(running);
    if (overdue.length === 0) return;
    const bound = limit.toLocaleString("en-US");
    this.#end(overdue, `ran for more than ${bound} ms; the option \`limits.time\` raises this`);
  }

  #end(culprits: readonly number[], what: string): void {
    if (current === this) current = undefined;
    void this.#supervisor.terminate();
    const clients = new Map([...this.#held, ...this.#pending]);
    this.#held.clear();
    this.#pending.clear();
    for (const [job, client] of clients) client.lose(culprits.includes(job) ? what : undefined);
  }
}
