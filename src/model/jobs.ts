// Build-time code runs beside the expander. A call of it is started once, and found again when its
// step is retaken, or when a rehearsal of the same file comes to it (see `expansion/rehearsals.ts`).

import type { CompileError } from "../syntax/compile-error.ts";
import { getOrInsert } from "../syntax/maps.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { ModuleLoader } from "./module-loader.ts";
import type { MacroAnswer, Crash, MacroQuestion, Reply, Success } from "./protocol.ts";
import type { Task } from "./run.ts";

/** One run of build-time code. */
export interface Job {
  /** Whether it has stopped to await something, so that other calls could run meanwhile. */
  readonly isWaiting: boolean;
  /**
   * Blocks until the code has replied, or throws a `Suspension` if the loader can wait. `answer` gets
   * all of its questions each time. Gives `undefined` if the job is void and has to be started anew:
   * another job has ended the thread, or an answer is not what it was the last time.
   */
  reply(loader: ModuleLoader, answer?: (question: MacroQuestion) => MacroAnswer): Reply | undefined;
  /** Nothing needs it any longer. Gives what a timer of it has thrown since its reply. */
  release(): Crash | undefined;
}

/** For code that cannot be run at all. */
export function failedJob(what: string, details: readonly string[]): Job {
  return {
    isWaiting: false,
    reply: () => ({ kind: "failed", what, details }),
    release: () => undefined,
  };
}

/** What is known of one call of build-time code. */
export interface Ticket {
  readonly expansion: Expansion;
  job?: Job | undefined;
  /** Of a `comptime!`: its value, or why the last rehearsal did not get one. */
  value?: Success;
  error?: CompileError;
}

/** Thrown in a rehearsal by a `comptime!` whose value another macro waits for. */
export class ValueNeeded {
  readonly ticket: Ticket;
  readonly expansion: Expansion;
  /** A function that gives the value. */
  readonly code: TokenStream;

  constructor(ticket: Ticket, expansion: Expansion, code: TokenStream) {
    this.ticket = ticket;
    this.expansion = expansion;
    this.code = code;
  }
}

/** One attempt at a step. */
export interface StepAttempt {
  readonly task: Task;
  /** How many tickets it has taken. */
  tickets: number;
  /** What is to be done once, if it succeeds. Each may give more tasks. */
  readonly effects: (() => readonly Task[])[];
}

/** The tickets of one file, as one walk over it takes them. */
export class Tickets {
  /** By all that their calls are given. Equal calls get theirs in the order in which they ask. */
  readonly #issued: Map<string, Ticket[]>;
  readonly #taken = new Map<string, number>();
  readonly #byStep = new WeakMap<Task, Map<string, Ticket>>();
  /** Those that no other walk knows of. */
  readonly #replacements: Ticket[];

  /** A rehearsal gives the tickets of the run that it is for. */
  constructor(real?: Tickets) {
    this.#issued = real ? real.#issued : new Map();
    this.#replacements = real ? real.#replacements : [];
  }

  take(attempt: StepAttempt, key: string, expansion: Expansion): Ticket {
    return getOrInsert(this.#heldBy(attempt), `${attempt.tickets++} ${key}`, () => {
      const index = this.#taken.get(key) ?? 0;
      this.#taken.set(key, index + 1);
      return (getOrInsert(this.#issued, key, () => [])[index] ??= { expansion });
    });
  }

  /** The attempt goes back to before it took its `index`th ticket, and will get a new one there. */
  replace(attempt: StepAttempt, index: number, key: string, expansion: Expansion): void {
    const ticket = { expansion };
    this.#replacements.push(ticket);
    this.#heldBy(attempt).set(`${index} ${key}`, ticket);
    attempt.tickets = index;
  }

  get all(): Ticket[] {
    return [...[...this.#issued.values()].flat(), ...this.#replacements];
  }

  #heldBy({ task }: StepAttempt): Map<string, Ticket> {
    let held = this.#byStep.get(task);
    if (held === undefined) this.#byStep.set(task, (held = new Map()));
    return held;
  }
}
