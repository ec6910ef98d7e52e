// Runs one macro on one input. That has two halves, since calls in the input of a built-in, or in a
// template's `${expand(…)}`, must be expanded in between: see `eager.ts`.

import { type Callee, Macro } from "../model/macro.ts";
import type { CallContext, Run } from "../model/run.ts";
import { applyRules } from "../rules/definition.ts";
import { type Mismatch, noRuleMatches } from "../rules/matcher/mismatch.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { limitError } from "../syntax/limits.ts";
import { type CallKind, Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import { builtInOf, STANDARD_RULES } from "./built-ins/table.ts";
import { runProcedure } from "./procedural/calls.ts";

export interface Begun {
  readonly expansion: Expansion;
  /** A template's output, or a built-in's input. */
  readonly trees: TokenStream;
  /** What has to be expanded in `trees` first. */
  readonly awaits: "nothing" | "early-calls" | "all-calls";
}

/** `tokens` are those of the call: its path, its `!` and its input. */
export function beginCall(
  callee: Callee,
  tokens: readonly Token[],
  within: Expansion | null,
  { run, aside }: CallContext,
  kind: CallKind = "call",
): Begun {
  const input = tokens[tokens.length - 1];
  const macro = callee instanceof Macro ? callee : null;
  const builtIn = builtInOf(callee);
  const expansion = new Expansion(tokens, macro, within, kind, builtIn?.name ?? null);
  if (aside === undefined) run.observer?.began(expansion, callee, input);
  if (macro !== null && !macro.takes(kind)) throw wrongKind(macro, expansion);
  countCall(run, expansion);
  if (macro?.kind !== "rules") {
    const awaits = builtIn?.input === "expanded" ? "all-calls" : "nothing";
    return { expansion, trees: input.inside, awaits };
  }
  const outcome = applyRules(macro.compile(), input, expansion, run.parser);
  if (outcome.rule === null) {
    const report = macro.module.source.isStandard ? badStandardInput : noRuleMatches;
    throw report(expansion, outcome.mismatch);
  }
  const awaits = outcome.rule.template.expandsEarly ? "early-calls" : "nothing";
  return { expansion, trees: outcome.trees, awaits };
}

/** `trees` are those of `begun`, with what they awaited expanded. */
export function endCall(
  callee: Callee,
  { expansion }: Begun,
  trees: TokenStream,
  context: CallContext,
): TokenStream {
  if (expansion.builtIn !== null) expansion.input = trees;
  const result =
    callee instanceof Macro && callee.kind === "procedural"
      ? runProcedure(callee, trees, expansion, context)
      : (builtInOf(callee)?.expand(trees, expansion, context) ?? trees);
  if (context.aside === undefined) context.run.observer?.ended(expansion, result);
  return result;
}

function countCall({ module, walk, budget: { limits } }: Run, expansion: Expansion): void {
  module.usesMacros = true;
  if (module.file.tooDeep !== null) throw module.file.tooDeep;
  const exceeded =
    expansion.depth > limits.depth ? "depth" : ++walk.callCount > limits.calls ? "calls" : null;
  if (exceeded !== null)
    throw limitError(limits, exceeded, expansion.sourceCall, { within: expansion });
}

function wrongKind(macro: Macro, { label, name, call, parent }: Expansion): CompileError {
  return new CompileError(
    "unknown-macro",
    `the macro \`${name}\` cannot be used as ${label}`,
    call,
    {
      label: `write \`${macro.usage(name)}\``,
      within: parent,
    },
  );
}

/** The users of a standard macro should not have to read its rules, so this speaks of their own call. */
function badStandardInput(expansion: Expansion, mismatch: Mismatch): CompileError {
  let outer = expansion;
  while (outer.bang.source.isStandard && outer.parent !== null) outer = outer.parent;
  const usage = STANDARD_RULES.get(outer.name);
  return new CompileError(
    "bad-input",
    `\`${outer.name}!\` cannot take ${mismatch.found}`,
    mismatch.token,
    {
      label: `expected ${mismatch.expected}`,
      help: usage === undefined ? mismatch.help : `write it as \`${outer.name}!${usage}\``,
      within: expansion,
    },
  );
}
