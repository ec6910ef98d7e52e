// Expands one call: finds its macro, runs it, and puts the result in the call's place.

import type { Callee } from "../model/macro.ts";
import type { Module } from "../model/module.ts";
import type { CallContext, Run, Task } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { normalizeCall } from "../syntax/grammar/calls.ts";
import { limitError } from "../syntax/limits.ts";
import type { CallKind, Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import { ownTokensOf } from "../syntax/tree/accessors.ts";
import type { Scope } from "../syntax/tree/scopes.ts";
import { builtInOf } from "./built-ins/table.ts";
import { macroCalledBy } from "./callee.ts";
import { collect } from "./collect/collector.ts";
import { expandCallsIn, finishEagerly } from "./eager.ts";
import { beginCall, endCall } from "./invoke.ts";
import { place } from "./placement/positions.ts";
import { noteImportedCall } from "./shadowed-macros.ts";
import { startOf } from "./types/declarations.ts";
import { keepAsAssertion } from "./unresolved-calls.ts";

/** Returns the tasks in the expansion. */
export function expandCall(context: CallContext): Task[] {
  const { run, task } = context;
  const tokens = normalizeCall(ownTokensOf(task.node));
  const macro = macroCalledBy(tokens, context);
  if (macro === null) return keepAsAssertion(context);
  if (builtInOf(macro)?.isLast && !run.walk.hasPassedAll) {
    run.walk.postponed.push(task);
    return [];
  }

  if (tokens.length === 3) noteImportedCall(macro, tokens, context);
  const { expansion, trees } = expandWith(macro, tokens, "call", context);
  // A call in an expansion was counted with that expansion, and is now gone.
  const replaced = task.within === null ? 0 : tokens.length + tokens[tokens.length - 1].inside.size;
  countOutput(run, trees.size - replaced, expansion);
  return collect(run, place(run, task.node, trees, expansion), task.scope, expansion);
}

export function expandAside(
  call: readonly Token[],
  module: Module,
  scope: Scope,
  outer: CallContext,
): TokenStream {
  const tokens = normalizeCall(call);
  const [name] = tokens;
  // The walk may have passed the call long ago, and later definitions of its name since.
  const order = module.definitions.all.reduce(
    (last, macro) => (startOf(macro.name) <= startOf(name) ? Math.max(last, macro.order) : last),
    -1,
  );
  const context: CallContext = {
    ...outer,
    aside: { module, scope, order },
    expandEagerly: (trees, within) => expandCallsIn(trees, within, context),
  };
  const macro = macroCalledBy(tokens, context);
  if (macro !== null) return expandWith(macro, tokens, "call", context).trees;
  throw new CompileError("unknown-macro", `there is no macro \`${name.text}!\``, name);
}

export function expandWith(
  macro: Callee,
  tokens: readonly Token[],
  kind: CallKind,
  context: CallContext,
): { readonly expansion: Expansion; readonly trees: TokenStream } {
  const begun = beginCall(macro, tokens, context.task.within, context, kind);
  const trees =
    begun.awaits === "nothing"
      ? endCall(macro, begun, begun.trees, context)
      : finishEagerly(macro, begun, context);
  return { expansion: begun.expansion, trees };
}

export function countOutput(run: Run, tokens: number, expansion: Expansion): void {
  run.walk.tokenCount += tokens;
  if (run.walk.tokenCount <= run.budget.limits.tokens) return;
  throw limitError(run.budget.limits, "tokens", expansion.sourceCall, { within: expansion });
}
