// Whose code is running. Jobs share the thread, so a throw from a timer, an endless loop and a
// `process.exit` must each be traced to the job that started it.

import { AsyncLocalStorage, createHook } from "node:async_hooks";
import { IDLE } from "../../project/build-time/channel.ts";
import { showRunning } from "./expander-link.ts";

export interface Owner {
  readonly job: number;
  /** The identifier of the module that it runs. */
  readonly entry: string;
  /** Is given what its code throws where nothing catches it. */
  fail(error: unknown): void;
}

const storage = new AsyncLocalStorage<Owner>();
/** Of the callbacks that are under way, the innermost last. */
const running: (Owner | undefined)[] = [];
/** Node 22 has left a timer's callback by the time that it reports its throw. */
let lastEntered: Owner | undefined;

function enter(): void {
  running.push((lastEntered = storage.getStore()));
  showRunning(running.at(-1)?.job ?? IDLE);
}

function leave(): void {
  running.pop();
  showRunning(running.at(-1)?.job ?? IDLE);
}

export function currentOwner(): Owner | undefined {
  return storage.getStore() ?? running.at(-1);
}

export function runAs(owner: Owner, work: () => Promise<void>): void {
  storage.run(owner, () => queueMicrotask(work));
}

export function trackOwners(): void {
  createHook({ before: enter, after: leave }).enable();
  const blame = (error: unknown): void => {
    const owner = currentOwner() ?? lastEntered;
    if (owner === undefined) throw error;
    owner.fail(error);
  };
  process.on("uncaughtException", blame).on("unhandledRejection", blame);
}
