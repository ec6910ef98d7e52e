// Expands calls before they have a position: in the input of built-ins such as `concat!`, and in
// `${expand(…)}`. These nest as deep as any calls do, so the recursion runs on a stack of its own.

import { EARLY_CALL } from "../rules/transcribe.ts";
import { Fault } from "../syntax/fault.ts";
import { callLengthAt } from "../syntax/grammar/calls.ts";
import { LimitReached } from "../syntax/limits.ts";
import { innermostTrees, makeOpaque } from "../syntax/opaque.ts";
import type { Expansion } from "../syntax/origin.ts";
import type { Token } from "../syntax/token.ts";
import { Trees, TreesBuilder } from "../syntax/trees.ts";
import type { BuiltIn } from "./built-ins/built-in.ts";
import { beginCall, type Begun, type CallContext, endCall, macroCalledBy } from "./calls.ts";
import type { Macro } from "./macro.ts";

/** Yields the work that it waits for, and is resumed with its result. */
type Work = Generator<Work, Trees, Trees>;

export function finishEagerly(macro: Macro | BuiltIn, begun: Begun, context: CallContext): Trees {
  return run(finish(macro, begun, context));
}

/** For a built-in that wants the calls in only a part of its input expanded. */
export function expandCallsIn(trees: Trees, within: Expansion, context: CallContext): Trees {
  return run(expandIn(trees, "all-calls", within, context));
}

function run(work: Work): Trees {
  const stack = [work];
  let result = Trees.EMPTY;
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next(result);
    if (step.done) {
      stack.pop();
      result = step.value;
    } else {
      stack.push(step.value);
    }
  }
  return result;
}

function* finish(macro: Macro | BuiltIn, begun: Begun, context: CallContext): Work {
  const { expansion, trees, awaits } = begun;
  const ready = awaits === "nothing" ? trees : yield expandIn(trees, awaits, expansion, context);
  return endCall(macro, begun, ready, context);
}

function* expandIn(
  trees: Trees,
  which: Begun["awaits"],
  within: Expansion,
  context: CallContext,
): Work {
  const { syntax } = context.module;
  const out = new TreesBuilder();
  let hasChanged = false;
  syntax.budget.spend(4 * trees.length);
  for (let i = 0; i < trees.length; i++) {
    const token = trees.at(i);
    const length = which === "all-calls" ? callLengthAt(trees, i) : 0;
    const tokens = length === 0 ? null : trees.slice(i, i + length).toArray();
    const macro = tokens === null ? null : macroCalledBy(tokens, context);
    let result: Trees;
    if (macro !== null) {
      const begun = beginCall(macro, tokens!, within, context);
      result = yield expandIn(
        yield finish(macro, begun, context),
        "all-calls",
        begun.expansion,
        context,
      );
      // Beside other tokens, an expression must stay one.
      const isOperand =
        length < trees.length && result.length > 1 && syntax.read(result, "computed-key") !== null;
      if (isOperand) result = Trees.of([makeOpaque(":expr", result, token)]);
      i += length - 1;
    } else if (token.text === EARLY_CALL) {
      const call = innermostTrees(yield expandIn(token.trees!, "early-calls", within, context));
      requireCall(call, token, context);
      result = yield expandIn(call, "all-calls", within, context);
    } else {
      const mayHoldWork =
        token.trees !== null &&
        !isDefinitionBody(trees, i, which) &&
        (which === "all-calls" || token.origin === within);
      const inner: Trees | null = mayHoldWork
        ? yield expandIn(token.trees!, which, within, context)
        : token.trees;
      hasChanged ||= inner !== token.trees;
      out.push(inner === null ? token : token.withTrees(inner));
      continue;
    }
    hasChanged = true;
    if (result.length > 0) out.push(result.at(0).withSpacing(token.flags));
    syntax.budget.spend(out.append(result, 1));
    if (out.size > syntax.budget.limits.tokens) throw new LimitReached("tokens");
  }
  return hasChanged ? out.finish() : trees;
}

function isDefinitionBody(trees: Trees, index: number, which: Begun["awaits"]): boolean {
  return which === "all-calls" && index >= 3 && trees.at(index - 3).text === "macro_rules";
}

function requireCall(trees: Trees, place: Token, context: CallContext): void {
  if (trees.length === 0 || callLengthAt(trees, 0) !== trees.length) {
    throw new Fault("bad-expansion", "`${expand(…)}` takes one macro call", place);
  }
  if (macroCalledBy(trees.toArray(), context) === null) {
    throw new Fault(
      "unknown-macro",
      `there is no macro \`${trees.at(trees.length - 3).text}!\` to expand here`,
      place,
    );
  }
}
