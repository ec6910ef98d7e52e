import { failedJob, type Job } from "../../model/jobs.ts";
import { type ModuleLoader, Suspension } from "../../model/module-loader.ts";
import type { MacroAnswer, Crash, MacroQuestion, Reply } from "../../model/protocol.ts";
import type { FromWorker, Order, JobResult } from "./channel.ts";
import { type Client, Thread, threadDepth } from "./thread.ts";

/** Build-time code may use procedural macros itself. Deeper than this, it is likely using its own. */
const MAX_THREAD_DEPTH = 4;
const FEW_QUESTIONS = 8;
const TOO_LATE: MacroAnswer = { kind: "refusal", message: "the call is no longer being expanded" };

interface AskedQuestion {
  readonly id: number;
  readonly question: MacroQuestion;
  /** As JSON. */
  answer?: string;
}

/** `note` is told what the reply depends on. */
export function startJob(
  order: Order,
  loader: ModuleLoader,
  note: (result: JobResult) => void,
): Job {
  if (threadDepth() < MAX_THREAD_DEPTH) return new ThreadJob(order, loader, note);
  return failedJob("is needed to build itself", [
    "its file imports, perhaps through others, a file that calls it",
  ]);
}

class ThreadJob implements Job, Client {
  readonly timeLimit: number;
  timeLeft: number;
  isWaiting = false;
  readonly #thread = Thread.get();
  readonly #id: number;
  readonly #loader: ModuleLoader;
  readonly #note: (result: JobResult) => void;
  readonly #asked: AskedQuestion[] = [];
  #outcome: Reply | "void" | undefined;
  #lateCrash: Crash | undefined;
  #importsBeingResolved = 0;
  #isReleased = false;
  readonly #waiters: (() => void)[] = [];

  constructor(order: Order, loader: ModuleLoader, note: (result: JobResult) => void) {
    this.timeLimit = this.timeLeft = order.settings.limits.time;
    this.#loader = loader;
    this.#note = note;
    this.#id = this.#thread.add(this);
    this.#thread.send({ kind: "start", job: this.#id, ...order });
  }

  get isHeldUp(): boolean {
    const last = this.#isReleased ? undefined : this.#asked.at(-1);
    return (last !== undefined && last.answer === undefined) || this.#importsBeingResolved > 0;
  }

  reply(
    loader: ModuleLoader,
    answer: (question: MacroQuestion) => MacroAnswer = () => TOO_LATE,
  ): Reply | undefined {
    const start = performance.now();
    let deadline: number | undefined;
    for (let next = 0; this.#outcome !== "void";) {
      const hasNews = (): boolean => this.#outcome !== undefined || next < this.#asked.length;
      if (next < this.#asked.length) {
        if (!this.#answer(this.#asked[next++], answer)) return undefined;
      } else if (this.#outcome !== undefined) {
        return this.#outcome;
      } else if (!loader.canWait) {
        this.#thread.waitUntil(hasNews);
      } else {
        // A retaken step answers every question again. So that a long talk takes linear time, it
        // stays for further ones, but only for as long as that has taken.
        deadline ??= 2 * performance.now() - start;
        if (next > FEW_QUESTIONS) this.#thread.waitUntil(hasNews, deadline);
        if (hasNews()) continue;
        const news = new Promise<void>((wake) => this.#waiters.push(wake));
        void this.#thread.keepPolling();
        throw new Suspension(news);
      }
    }
    return undefined;
  }

  release(): Crash | undefined {
    this.#thread.poll();
    this.#thread.release(this.#id);
    this.#isReleased = true;
    for (const asked of this.#asked) if (asked.answer === undefined) this.#send(asked.id, TOO_LATE);
    return this.#lateCrash;
  }

  receive(message: FromWorker): void {
    switch (message.kind) {
      case "resolve":
        return this.#resolve(message);
      case "late":
        return void (this.#lateCrash ??= message.crash);
      case "question":
        if (this.#isReleased) return this.#send(message.id, TOO_LATE);
        this.#asked.push({ id: message.id, question: message.question });
        break;
      case "waiting":
        this.isWaiting = true;
        break;
      case "reply":
        this.#outcome = message.reply;
        this.#note(message);
    }
    this.#wake();
  }

  lose(what: string | undefined): void {
    const crash: Crash | undefined =
      what === undefined ? what : { kind: "failed", what, details: [] };
    if (this.#outcome === undefined) this.#outcome = crash ?? "void";
    else this.#lateCrash ??= crash;
    this.#wake();
  }

  /** Tells whether the answer is the one that the code has had, if it has had one. */
  #answer(asked: AskedQuestion, answerTo: (question: MacroQuestion) => MacroAnswer): boolean {
    const answer = answerTo(asked.question);
    const text = JSON.stringify(answer, (_, value) =>
      typeof value === "bigint" ? `${value}n` : value,
    );
    if (asked.answer !== undefined) return asked.answer === text;
    asked.answer = text;
    this.#send(asked.id, answer);
    return true;
  }

  /** No step waits for this: other jobs may need the module, though this one's file has failed. */
  #resolve(message: FromWorker & { kind: "resolve" }): void {
    const send = (file?: string): void => this.#send(message.id, { kind: "data", data: file });
    try {
      send(this.#loader.fileOf(message.specifier, message.importer));
    } catch (error) {
      if (!(error instanceof Suspension)) return send();
      this.#importsBeingResolved++;
      void error.ready
        .then(
          () => this.#resolve(message),
          () => send(),
        )
        .finally(() => this.#importsBeingResolved--);
    }
  }

  #send(id: number, answer: MacroAnswer): void {
    this.#thread.send({ kind: "answer", id, answer });
  }

  #wake(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }
}
