// The thread that runs build-time code. A job starts as soon as it comes, so those that wait overlap.

import { Console } from "node:console";
import { IDLE, type Order, OUTDATED, type ToWorker } from "../../project/build-time/channel.ts";
import { oxcTransform } from "../../project/lazy-imports.ts";
import { printToStandardError } from "../../project/standard-error.ts";
import { RunningCall } from "./call.ts";
import { deliverAnswer, port, showRunning } from "./expander-link.ts";
import { Loader } from "./loader.ts";
import { runAs, trackOwners } from "./ownership.ts";
import { required, trackRequire } from "./required.ts";

/** How many sets of settings keep their modules. Each `files` of the API is another. */
const MAX_LOADERS = 16;

/** By the text of their settings, the least recently used first. */
const loaders = new Map<string, Promise<Loader>>();

/** A job that comes while the loader is being checked must wait for the verdict too. */
function loaderFor({ settings, canWait, mayHaveChanged }: Order): Promise<Loader> {
  const key = JSON.stringify([settings, canWait]);
  const renewed = async (known?: Loader): Promise<Loader> =>
    known && !known.isBroken && (!mayHaveChanged || (await known.isCurrent()))
      ? known
      : new Loader(settings);
  const loader = loaders.get(key)?.then(renewed) ?? renewed();
  loaders.delete(key);
  loaders.set(key, loader);
  if (loaders.size > MAX_LOADERS) loaders.delete([...loaders.keys()][0]);
  return loader;
}

function receive(message: ToWorker): void {
  if (message.kind === "answer") return deliverAnswer(message.id, message.answer);
  if (message.mayHaveChanged && !required.stamps.areCurrent()) {
    showRunning(OUTDATED);
    process.exit();
  }
  const call = new RunningCall(message.job, message);
  runAs(call, async () => call.run(await loaderFor(message)));
}

/**
 * A thread's own streams go through the main thread, which may be blocked, or end first. And
 * standard output may be the expansion itself, so all is written straight to standard error.
 */
function redirectOutput(): void {
  // Node's own messages to the thread still need these very objects.
  for (const stream of [process.stdout, process.stderr]) {
    stream._writev = undefined;
    stream._write = (chunk, encoding, done) => {
      printToStandardError(Buffer.from(chunk, encoding));
      done();
    };
  }
  // In Bun and Deno, the global console does not write to those.
  globalThis.console = new Console(process.stderr);
}

redirectOutput();
oxcTransform();
trackRequire();
trackOwners();
port.on("message", receive);
showRunning(IDLE);
