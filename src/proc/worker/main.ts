// The thread that runs build-time code. It answers one order at a time.

import { Console } from "node:console";
import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { inspect } from "node:util";
import { workerData } from "node:worker_threads";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import type { Reply, Request } from "../../model/protocol.ts";
import {
  type WorkerReply,
  type Channel,
  type WorkerRequest,
  type ResolveRequest,
  signal,
} from "../../project/worker-client.ts";
import { oxcTransform } from "../../project/lazy-imports.ts";
import { createContext, Rejection } from "../context.ts";
import { NotData } from "../data.ts";
import { insertion, tokensFor } from "../quote.ts";
import { coreOf, isToken, viewsOf } from "../tokens.ts";
import { Loader, scriptIn, UnknownSpecifier } from "./loader.ts";
import { CallWire } from "./wire.ts";

const { port, flag } = workerData as Channel;
/** By the text of their settings. */
const loaders = new Map<string, Loader>();

function loaderFor({ settings, mayHaveChanged }: WorkerRequest): Loader {
  const key = JSON.stringify(settings);
  const known = loaders.get(key);
  const isStale = (loader: Loader): boolean =>
    !loader.stamps.areCurrent() ||
    [...loader.variables].some(([name, value]) => process.env[name] !== value);
  if (known === undefined || (mayHaveChanged && isStale(known)))
    loaders.set(key, new Loader(settings));
  return loaders.get(key)!;
}

async function run(
  request: Request,
  loader: Loader,
  wire: CallWire,
  files: Set<string>,
): Promise<Reply> {
  if (request.kind === "comptime") {
    const { default: compute } = await loader.importScript(
      request.file,
      request.code,
      request.mappings,
    );
    return wire.encode(tokensFor(await (compute as () => unknown)()));
  }
  const macro = (await loader.importFile(request.file))[request.name] as (
    ...inputs: unknown[]
  ) => unknown;
  const output = await macro(
    ...request.inputs.map((input) => viewsOf(wire.decode(input))),
    createContext(request.caller, files),
  );
  if ([output].flat(Infinity).every(isToken)) return wire.encode(insertion(output));
  return {
    kind: "failed",
    what: `must return tokens, but returned ${inspect(output, { depth: 0 })}`,
    details: ["make tokens with quote`…`, and return [] for none"],
  };
}

function replyTo(error: unknown, request: Request, loader: Loader, wire: CallWire): Reply {
  if (error instanceof Rejection)
    return {
      kind: "rejected",
      message: error.message,
      place: wire.placeOf(coreOf(error.at.filter(isToken))[0]),
    };
  if (error instanceof NotData && request.kind === "comptime")
    return { kind: "rejected", message: error.message, place: -1 };
  if (error instanceof MacroError)
    return { kind: "failed", what: "cannot be built", details: [error.message] };
  if (!(error instanceof Error))
    return { kind: "failed", what: `threw ${inspect(error)}`, details: [] };
  return {
    kind: "failed",
    what: `threw ${error.name}: ${error.message}`,
    details: loader.framesOf(error.stack ?? ""),
  };
}

async function answer(order: WorkerRequest): Promise<WorkerReply | ResolveRequest> {
  const { request } = order;
  const loader = loaderFor(order);
  const wire = new CallWire();
  const read = new Set<string>();
  let reply: Reply;
  loader.aliases = order.aliases;
  try {
    reply = await run(request, loader, wire, read);
  } catch (error) {
    if (error instanceof UnknownSpecifier) {
      loaders.delete(JSON.stringify(order.settings));
      return { specifier: error.specifier, importer: error.importer };
    }
    reply = replyTo(error, request, loader, wire);
  }
  // A module that has failed to link or to run stays failed, though what it lacked may come.
  if (reply.kind === "failed") loaders.delete(JSON.stringify(order.settings));
  const files = [
    ...loader.inputsOf(request.kind === "macro" ? request.file : scriptIn(request.file)),
    ...read,
  ];
  return { reply, files, variables: [...loader.variables.keys()] };
}

/** A thread's own output goes through the main thread, which is waiting for this one. */
function direct(descriptor: number): Writable {
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      writeSync(descriptor, chunk);
      done();
    },
  });
}

// Standard output may be the expansion itself.
globalThis.console = new Console(direct(2));
oxcTransform();
port.on("message", async (order: WorkerRequest) => signal(port, flag, await answer(order)));
signal(port, flag, "ready");
