// Macros that are functions, and run at build time.

import { CompileError } from "../../syntax/compile-error.ts";
import type { CallKind, Expansion } from "../../syntax/tokens/origin.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { declarationBeside, importFor } from "./added-imports.ts";
import type { BuiltIn } from "../built-ins/built-in.ts";
import { requireTrust } from "../built-ins/environment.ts";
import type { CallContext } from "../calls.ts";
import type { Macro } from "../macro.ts";
import type { Reply } from "./protocol.ts";
import { Wire } from "./wire.ts";

/** What a `#[proc_macro…]` attribute says of its function. */
export interface Procedure {
  readonly kind: CallKind;
  /** A derive's helper attributes. */
  readonly helpers: readonly string[];
}

export function runnerOf(macro: Macro): BuiltIn {
  return {
    expandsInput: false,
    expand: (input, expansion, context) => run(macro, input, expansion, context),
  };
}

function run(
  macro: Macro,
  input: TokenStream,
  expansion: Expansion,
  context: CallContext,
): TokenStream {
  const { module } = context;
  const { source } = macro.module;
  if (source.path === module.source.path) {
    throw new CompileError(
      "bad-input",
      `${expansion.label} cannot be used in the file that defines it`,
      expansion.call,
      {
        help: "that file must be built before the macro can run; move the call or the macro to another",
      },
    );
  }
  requireTrust(expansion, module.environment, "run code at build time");
  module.syntax.budget.spend(20 * input.size);
  // An attribute or derive is given `(arguments) (item)`.
  const parts = expansion.kind === "call" ? [input] : [input.at(0).trees!, input.at(1).trees!];
  const wire = new Wire();
  const inputs = parts.slice(expansion.kind === "derive" ? 1 : 0).map((part) => wire.encode(part));

  // Finding an import may suspend this step, and the function must not run again for that.
  const key = `${module.callCount} ${expansion.name}`;
  const reply =
    module.replies.get(key) ??
    module.environment.run(
      {
        kind: "macro",
        file: source.path,
        name: macro.name.text,
        inputs,
        caller: expansion.sourceCall.source.path,
      },
      context.loader,
    );
  module.replies.set(key, reply);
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
  module.syntax.budget.spend(20 * trees.size);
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
