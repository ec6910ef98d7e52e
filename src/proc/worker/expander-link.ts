// This thread's end of the channel to the expander.

import { workerData } from "node:worker_threads";
import type { MacroAnswer } from "../../model/protocol.ts";
import {
  type Channel,
  type FromWorker,
  RUNNING,
  signal,
} from "../../project/build-time/channel.ts";

export const { port, state }: Channel = workerData;

const awaitedAnswers = new Map<number, (answer: MacroAnswer) => void>();
let lastQuestion = 0;

export function tell(message: FromWorker): void {
  signal(port, state, message);
}

/** `write` is given the number under which the answer will come. */
export function ask(write: (id: number) => FromWorker): Promise<MacroAnswer> {
  return new Promise((resolve) => {
    awaitedAnswers.set(++lastQuestion, resolve);
    tell(write(lastQuestion));
  });
}

export function deliverAnswer(id: number, answer: MacroAnswer): void {
  awaitedAnswers.get(id)?.(answer);
  awaitedAnswers.delete(id);
}

/** The expander can read this even if the thread never yields, or has died. */
export function showRunning(job: number): void {
  Atomics.store(state, RUNNING, job);
}
