// One job in this thread: a call of a procedural macro or of `comptime!`.

import { inspect } from "node:util";
import { MacroError } from "../../diagnostics/diagnostic.ts";
import type {
  Asset,
  CollectedData,
  ComptimeRequest,
  Crash,
  MacroRequest,
  MacroQuestion,
  Remark,
  Reply,
  Request,
} from "../../model/protocol.ts";
import type { Order } from "../../project/build-time/channel.ts";
import type { ExpanderSettings } from "../../project/expander.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { codeFor, NotData } from "../data.ts";
import { insertion, tokensFrom } from "../quote.ts";
import { Rejection } from "../rejection.ts";
import { isToken, viewsOf } from "../tokens.ts";
import { createContext } from "./context.ts";
import { ask, tell } from "./expander-link.ts";
import { scriptIn } from "./inputs.ts";
import type { Loader } from "./loader.ts";
import type { Owner } from "./ownership.ts";
import { CallWire } from "./wire.ts";

/** What `context.expand` and `context.resolveType` throw. Uncaught, it is reported as the expander's own error. */
class Refusal extends Error {
  readonly call: RunningCall;
  readonly question: number;

  constructor(message: string, call: RunningCall, question: number) {
    super(message);
    this.call = call;
    this.question = question;
  }
}

export class RunningCall implements Owner {
  readonly job: number;
  readonly entry: string;
  readonly settings: ExpanderSettings;
  readonly wire: CallWire;
  readonly warnings: Remark[] = [];
  readonly assets: Asset[] = [];
  readonly collected: CollectedData[] = [];
  readonly cfgKeys: string[] = [];
  /** The files and folders that it has read or watched through its context. */
  readonly files = new Set<string>();
  readonly #request: Request;
  /** No code of the user's runs before it is set. */
  #loader: Loader | undefined;
  #questions = 0;
  #openQuestions = 0;
  #hasReplied = false;

  constructor(job: number, { request, settings }: Order) {
    this.job = job;
    this.settings = settings;
    this.#request = request;
    this.entry = request.kind === "macro" ? request.file : scriptIn(request.file, job);
    this.wire = new CallWire((frame) => this.#loader?.stacks.positionOf(frame) ?? null);
  }

  async run(loader: Loader): Promise<void> {
    this.#loader = loader;
    const request = this.#request;
    try {
      const tokens = await (request.kind === "macro"
        ? this.#runMacro(request, loader)
        : this.#runComptime(request, loader));
      const { warnings, assets, collected, cfgKeys } = this;
      this.#reply({
        kind: "tokens",
        ...this.wire.encode(tokens),
        warnings,
        assets,
        collected,
        cfgKeys,
      });
    } catch (error) {
      this.#reply(this.#replyTo(error));
    }
  }

  fail(error: unknown): void {
    if (!this.#hasReplied) return this.#reply(this.#replyTo(error));
    const { what, details } = this.#crashOf(error);
    const crash: Crash = { kind: "failed", what: `${what}, after it had returned`, details };
    // Its file may be long done, and then this is all that is seen of it.
    const { label, caller } = this.#request;
    const place = `${caller.name}:${caller.line}:${caller.column}`;
    console.error([`warning: ${label} at ${place} ${crash.what}`, ...details].join("\n  "));
    tell({ kind: "late", job: this.job, crash });
  }

  async ask(
    kind: MacroQuestion["kind"],
    about: readonly Token[],
  ): Promise<{ tokens: Token[]; data: unknown }> {
    const question = { kind, ...this.wire.encode(about) };
    const index = this.#questions++;
    this.#openQuestions++;
    const answer = await ask((id) => ({ kind: "question", job: this.job, id, question }));
    this.#openQuestions--;
    this.#tellIfWaiting();
    if (answer.kind === "refusal") throw new Refusal(answer.message, this, index);
    return answer.kind === "tokens"
      ? { tokens: this.wire.decode(answer.tokens), data: undefined }
      : { tokens: [], data: answer.data };
  }

  async #runMacro(request: MacroRequest, loader: Loader): Promise<Token[]> {
    const macro = await loader.importFunction(request.file, request.name);
    const inputs = request.inputs.map((input) => viewsOf(this.wire.decode(input)));
    this.#tellIfWaiting();
    const output = await macro(...inputs, createContext(this, request));
    if ([output].flat(Infinity).every(isToken)) return insertion(output);
    throw new NotTokens(output);
  }

  async #runComptime({ code, mappings }: ComptimeRequest, loader: Loader): Promise<Token[]> {
    const compute = await loader.importScript(this.entry, code, mappings);
    const onBuffer = (path: string): void => {
      const message = `${path} is a \`Buffer\`, and becomes a plain \`Uint8Array\``;
      const help = "convert it inside the `comptime!`, with `.toString(…)` or `new Uint8Array(…)`";
      this.warnings.push({ message, help, place: -1, part: null });
    };
    return tokensFrom(` ${codeFor(await compute(), onBuffer)}`);
  }

  /** Code that only computes is done by then, and gives no cause to start other calls out of turn. */
  #tellIfWaiting(): void {
    setImmediate(() => {
      if (!this.#hasReplied && this.#openQuestions === 0) tell({ kind: "waiting", job: this.job });
    });
  }

  #reply(reply: Reply): void {
    const loader = this.#loader;
    if (this.#hasReplied || loader === undefined) return;
    const { files, rivals } = loader.inputsOf(this.entry);
    // A module that has failed to link or to run stays failed, though what it lacked may come.
    if (reply.kind === "failed") loader.isBroken = true;
    tell({
      kind: "reply",
      job: this.job,
      reply,
      files: [...files, ...this.files],
      rivals,
      variables: [...loader.variables.keys()],
    });
    this.#hasReplied = true;
    if (this.#request.kind === "comptime") loader.forgetScript(this.entry);
  }

  #replyTo(error: unknown): Reply {
    if (error instanceof Rejection) return { kind: "rejected", ...this.wire.remarkOf(error) };
    if (error instanceof Refusal && error.call === this)
      return { kind: "refused", question: error.question };
    if (error instanceof NotData && this.#request.kind === "comptime")
      return { kind: "rejected", ...this.wire.remarkOf(new Rejection([], error.message)) };
    return this.#crashOf(error);
  }

  #crashOf(error: unknown): Crash {
    const crash = (what: string, details: readonly string[] = []): Crash => ({
      kind: "failed",
      what,
      details,
    });
    if (error instanceof NotTokens) {
      return crash(`must return tokens, but returned ${inspect(error.output, { depth: 0 })}`, [
        "make tokens with quote`…`, and return [] for none",
      ]);
    }
    if (error instanceof MacroError) return crash("cannot be built", [error.message]);
    if (!(error instanceof Error)) return crash(`threw ${inspect(error)}`);
    return crash(
      `threw ${error.name}: ${error.message}`,
      this.#loader?.stacks.framesOf(error.stack ?? ""),
    );
  }
}

class NotTokens {
  readonly output: unknown;

  constructor(output: unknown) {
    this.output = output;
  }
}
