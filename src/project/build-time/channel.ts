// What the expander's thread and the one that runs build-time code share. The expander's side may be
// blocked, and then sees no events. So it takes messages from the port itself, and sleeps on a counter.

import type { MessagePort } from "node:worker_threads";
import type { MacroAnswer, Crash, MacroQuestion, Reply, Request } from "../../model/protocol.ts";
import type { ExpanderSettings } from "../expander.ts";

export interface Order {
  readonly request: Request;
  readonly settings: ExpanderSettings;
  /** Such callers share no modules with those that block: loading one may wait for the host. */
  readonly canWait: boolean;
  /** False if the loaded code was found current for the same file a moment ago. */
  readonly mayHaveChanged: boolean;
}

export type ToWorker =
  | ({ readonly kind: "start"; readonly job: number } & Order)
  | { readonly kind: "answer"; readonly id: number; readonly answer: MacroAnswer };

export type FromWorker = { readonly job: number } & (
  | { readonly kind: "question"; readonly id: number; readonly question: MacroQuestion }
  /** About an import that only the host may know. The answer's data is a path, or `undefined`. */
  | {
      readonly kind: "resolve";
      readonly id: number;
      readonly specifier: string;
      readonly importer: string;
    }
  | { readonly kind: "waiting" }
  | ({ readonly kind: "reply" } & JobResult)
  /** It threw after it had replied. */
  | { readonly kind: "late"; readonly crash: Crash }
);

/** A reply, and what it depends on. */
export interface JobResult {
  readonly reply: Reply;
  /** Some may be missing, and some folders, whose list of entries matters. */
  readonly files: readonly string[];
  /** Files that would take over an import, were they there. */
  readonly rivals: readonly string[];
  readonly variables: readonly string[];
}

export interface Channel {
  readonly port: MessagePort;
  /** Holds `MESSAGES` and `RUNNING`. */
  readonly state: Int32Array;
  /** How many such threads there are around this one. */
  readonly depth: number;
}

export interface SupervisorData {
  readonly channel: Channel;
  readonly exitPort: MessagePort;
}

/** The index of the number of messages so far. */
export const MESSAGES = 0;
/** The index of the job whose code is running, or else one of the three below. */
export const RUNNING = 1;
export const IDLE = 0;
export const STARTING = -1;
/** The thread holds a module that has changed and that Node cannot forget, and so ends. */
export const OUTDATED = -2;

export function signal(port: MessagePort, state: Int32Array, message: FromWorker | string): void {
  port.postMessage(message);
  Atomics.add(state, MESSAGES, 1);
  Atomics.notify(state, MESSAGES);
}
