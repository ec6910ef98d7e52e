// Macros that are functions, and run at build time.

import type { Macro } from "../../model/macro.ts";
import type { Reply } from "../../model/protocol.ts";
import type { CallContext } from "../../model/run.ts";
import { requireTrust } from "../../model/trust.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { declarationBeside, importFor } from "./added-imports.ts";
import { Wire } from "./wire.ts";

export function runProcedure(
  macro: Macro,
  input: TokenStream,
  expansion: Expansion,
  context: CallContext,
): TokenStream {
  const { run } = context;
  const { source } = macro.module;
  if (source.path === run.module.source.path) {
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
  // An attribute or derive is given `(arguments) (item)`.
  const parts = expansion.kind === "call" ? [input] : [input.at(0).inside, input.at(1).inside];
  const wire = new Wire();
  const inputs = parts.slice(expansion.kind === "derive" ? 1 : 0).map((part) => wire.encode(part));

  // Finding an import may suspend this step, and the function must not run again for that.
  const key = `${run.walk.callCount} ${expansion.name}`;
  const reply =
    run.walk.replies.get(key) ??
    run.environment.run(
      {
        kind: "macro",
        file: source.path,
        name: macro.name.text,
        inputs,
        caller: expansion.sourceCall.source.path,
      },
      context.loader,
    );
  run.walk.replies.set(key, reply);
  if (reply.kind !== "tokens")
    throw failureOf(reply, expansion, wire.sent, source.isStandard ? "bad-input" : "compile-error");
  const trees = wire.decode(reply, expansion, (name, from) =>
    from.kind === "import"
      ? importFor({ from: source, specifier: from.specifier, name: from.name }, expansion, context)
      : declarationBeside(
          name,
          from.type.map((place) => wire.sent[place] ?? expansion.call),
          from.prefix,
          expansion,
          context,
        ),
  );
  run.budget.spend(20 * trees.size);
  return trees;
}

export function failureOf(
  reply: Exclude<Reply, { kind: "tokens" }>,
  expansion: Expansion,
  sent: readonly Token[],
  rejection: "bad-input" | "compile-error",
): CompileError {
  if (reply.kind === "rejected")
    return new CompileError(rejection, reply.message, sent[reply.place] ?? expansion.sourceCall, {
      within: expansion,
    });
  return new CompileError(
    "proc-macro-failed",
    `${expansion.label} ${reply.what}`,
    expansion.sourceCall,
    {
      notes: reply.details.map((message) => ({ message })),
      within: expansion,
    },
  );
}
