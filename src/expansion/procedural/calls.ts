// Macros that are functions, and run at build time.

import type { Macro } from "../../model/macro.ts";
import type {
  MacroAnswer,
  MacroRequest,
  MacroQuestion,
  Reply,
  Request,
  Success,
} from "../../model/protocol.ts";
import type { CallContext } from "../../model/run.ts";
import { requireTrust } from "../../model/trust.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Expansion, Mark } from "../../syntax/tokens/origin.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { startsAbove } from "../attributes/docs.ts";
import { plainTypeOf } from "../types/plain.ts";
import { TypeResolver } from "../types/resolver.ts";
import { declarationBeside, importFor } from "./added-imports.ts";
import { hoistConstant } from "./hoisting.ts";
import { crashError, notesOnOutput, remarkAs } from "./remarks.ts";
import { leadingOf, type MarkFinder, Wire } from "./wire.ts";

export function runProcedure(
  macro: Macro,
  input: TokenStream,
  expansion: Expansion,
  context: CallContext,
): TokenStream {
  const { run } = context;
  if (macro.module.source.path === run.module.source.path) {
    throw new CompileError(
      "bad-input",
      `${expansion.label} cannot be used in the file that defines it`,
      expansion.call,
      {
        help: "that file must be built before the macro can run; move the call or the macro to another",
      },
    );
  }
  requireTrust(expansion, run.environment, "run code at build time");
  run.budget.spend(20 * input.size);
  for (;;) {
    const output = new ProcedureCall(macro, expansion, context).run(input);
    if (output !== undefined) return output;
  }
}

/** What a request says of the call that it is for. */
export function describeCall({ label, sourceCall }: Expansion): Pick<Request, "label" | "caller"> {
  const { source, start } = sourceCall;
  return { label, caller: { file: source.path, name: source.name, ...source.locate(start) } };
}

/** Each attempt at a step makes tokens of its own, so each has its own conversation with the job. */
class ProcedureCall {
  readonly #macro: Macro;
  readonly #expansion: Expansion;
  readonly #context: CallContext;
  readonly #wire: Wire;
  /** For each question so far, why it has no answer. */
  readonly #refusals: (CompileError | null)[] = [];

  constructor(macro: Macro, expansion: Expansion, context: CallContext) {
    this.#macro = macro;
    this.#expansion = expansion;
    this.#context = context;
    this.#wire = new Wire(expansion, (name, provenance) => this.#markOf(name, provenance));
  }

  /** Gives `undefined` if the job was void. */
  run(input: TokenStream): TokenStream | undefined {
    const { run, loader, attempt } = this.#context;
    const { rehearser } = run;
    const request = this.#requestFor(input);
    const key = JSON.stringify(request);
    const [index, effects] = [attempt.tickets, attempt.effects.length];
    const ticket = rehearser.tickets.take(attempt, key, this.#expansion);
    const job = (ticket.job ??= run.environment.start(request, loader));
    if (job.isWaiting) rehearser.lookAhead(loader);
    const reply = job.reply(loader, (question) => this.#answer(question));
    if (reply !== undefined) return this.#outputOf(this.#successOf(reply));
    rehearser.tickets.replace(attempt, index, key, this.#expansion);
    attempt.effects.length = effects;
    return undefined;
  }

  #requestFor(input: TokenStream): MacroRequest {
    const { run } = this.#context;
    const { kind, sourceCall } = this.#expansion;
    const wire = this.#wire;
    // An attribute or derive is given `(arguments) (item)`.
    const inputs =
      kind === "call"
        ? [wire.encode(input)]
        : [
            ...(kind === "attr" ? [wire.encode(input.at(0).inside)] : []),
            wire.encode(input.at(1).inside, commentsAbove(this.#context)),
          ];
    return {
      kind: "macro",
      file: this.#macro.module.source.path,
      name: this.#macro.name.text,
      ...describeCall(this.#expansion),
      inputs,
      cfg: run.environment.cfg(sourceCall.source, this.#macro.module.source),
    };
  }

  #answer(question: MacroQuestion): MacroAnswer {
    try {
      const trees = this.#wire.decode(question);
      const answer = question.kind === "expand" ? this.#expanded(trees) : this.#resolved(trees);
      this.#refusals.push(null);
      return answer;
    } catch (error) {
      if (!(error instanceof CompileError) || error.code === "limit") throw error;
      this.#refusals.push(error);
      return { kind: "refusal", message: error.message };
    }
  }

  #expanded(trees: TokenStream): MacroAnswer {
    const expanded = this.#context.expandEagerly(trees, this.#expansion);
    this.#context.run.budget.spend(20 * expanded.size);
    return { kind: "tokens", tokens: this.#wire.encode(expanded) };
  }

  #resolved(trees: TokenStream): MacroAnswer {
    const resolver = new TypeResolver(this.#context);
    return {
      kind: "data",
      data: plainTypeOf(resolver, resolver.describe(trees, this.#expansion.call)),
    };
  }

  #successOf(reply: Reply): Success {
    const expansion = this.#expansion;
    switch (reply.kind) {
      case "tokens":
        return reply;
      case "failed":
        throw crashError(reply, expansion);
      case "refused":
        throw this.#refusals[reply.question];
      case "rejected":
        throw remarkAs("compile-error", reply, expansion, this.#wire.sent);
    }
  }

  #outputOf(reply: Success): TokenStream {
    const { run, attempt, aside } = this.#context;
    const expansion = this.#expansion;
    const wire = this.#wire;
    const output = wire.decode(reply);
    run.budget.spend(20 * output.size);
    expansion.explain = (span) => notesOnOutput(span, output, wire, expansion, run.environment);
    // A call that is expanded aside, to see what a type holds, is expanded in its own place too.
    if (aside !== undefined) return output;
    attempt.effects.push(() => {
      const { name: file, line } = describeCall(expansion).caller;
      for (const remark of reply.warnings)
        run.warnings.push(remarkAs("proc-macro", remark, expansion, wire.sent));
      for (const name of reply.cfgKeys)
        run.observer?.asked?.({ kind: "cfg", name, at: expansion.sourceCall });
      for (const asset of reply.assets) run.findings.assets.push(asset);
      for (const record of reply.collected) run.findings.collected.push({ ...record, file, line });
      return [];
    });
    return output;
  }

  #markOf(...[name, provenance]: Parameters<MarkFinder>): Mark | null {
    const context = this.#context;
    const expansion = this.#expansion;
    switch (provenance.kind) {
      case "import":
        return importFor({ ...provenance, from: this.#macro.module.source }, expansion, context);
      case "beside": {
        const path = provenance.type.map((place) => this.#wire.sent[place] ?? expansion.call);
        return declarationBeside(name, path, provenance.prefix, expansion, context);
      }
      case "hoist": {
        const value = this.#wire.decode({ tokens: provenance.value, provenances: [] });
        const token = new TokenMaker(expansion).word(name);
        context.attempt.effects.push(() => hoistConstant(token, value, expansion, context));
        return token.mark;
      }
    }
  }
}

function commentsAbove({ run, task }: CallContext): string {
  return startsAbove(run, task.node)
    .flatMap((token) => [token.commented ?? [], token].flat().map(leadingOf))
    .join("\n");
}
