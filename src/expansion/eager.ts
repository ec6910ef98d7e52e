// Expands calls before they have a position: in the input of built-ins such as `concat!`, and in
// `${expand(…)}`. These nest as deep as any calls do, so the recursion runs on a stack of its own.

import type { Callee } from "../model/macro.ts";
import type { CallContext } from "../model/run.ts";
import { EARLY_CALL } from "../rules/template/transcribe.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { callLengthAt, normalizeCall } from "../syntax/grammar/calls.ts";
import { LimitReached } from "../syntax/limits.ts";
import { innermostTrees, makeOpaque } from "../syntax/tokens/opaque.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import { TokenStream, TokenStreamBuilder } from "../syntax/tokens/token-stream.ts";
import { BLOCK, type Token } from "../syntax/tokens/token.ts";
import { macroCalledBy } from "./callee.ts";
import { beginCall, type Begun, endCall } from "./invoke.ts";
import { readAsObject } from "./placement/braces.ts";

/** Yields the work that it waits for, and is resumed with its result. */
type Work = Generator<Work, TokenStream, TokenStream>;

export function finishEagerly(macro: Callee, begun: Begun, context: CallContext): TokenStream {
  return drive(finish(macro, begun, context));
}

/** For a built-in that wants the calls in only a part of its input expanded. */
export function expandCallsIn(
  trees: TokenStream,
  within: Expansion,
  context: CallContext,
): TokenStream {
  return drive(expandIn(trees, "all-calls", within, context));
}

function drive(work: Work): TokenStream {
  const stack = [work];
  let result = TokenStream.EMPTY;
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

function* finish(macro: Callee, begun: Begun, context: CallContext): Work {
  const { expansion, trees, awaits } = begun;
  if (awaits === "early-calls") expansion.draft = trees;
  const ready = awaits === "nothing" ? trees : yield expandIn(trees, awaits, expansion, context);
  expansion.draft = null;
  return endCall(macro, begun, ready, context);
}

function* expandIn(
  trees: TokenStream,
  which: Begun["awaits"],
  within: Expansion,
  context: CallContext,
): Work {
  const { parser, budget } = context.run;
  const out = new TokenStreamBuilder();
  let hasChanged = false;
  budget.spend(4 * trees.length);
  for (let i = 0; i < trees.length; i++) {
    const token = trees.at(i);
    const length = which === "all-calls" ? callLengthAt(trees, i) : 0;
    const tokens = length === 0 ? null : normalizeCall(trees.slice(i, i + length).toArray());
    const macro = tokens === null ? null : macroCalledBy(tokens, context);
    let result: TokenStream;
    if (macro !== null) {
      const begun = beginCall(macro, tokens!, within, context);
      (within.inputCalls ??= []).push(begun.expansion);
      result = yield expandIn(
        yield finish(macro, begun, context),
        "all-calls",
        begun.expansion,
        context,
      );
      // Wherever it lands, a block must stay one.
      const braces = result.length === 1 && result.at(0).text === "{" ? result.at(0) : null;
      if (braces !== null && readAsObject(braces, parser) === null)
        result = TokenStream.of([braces.withFlags(braces.flags | BLOCK)]);
      // Beside other tokens, an expression must stay one.
      const isOperand =
        length < trees.length && result.length > 1 && parser.read(result, "computed-key") !== null;
      if (isOperand) result = TokenStream.of([makeOpaque(":expr", result, token)]);
      i += length - 1;
    } else if (token.text === EARLY_CALL) {
      const call = innermostTrees(yield expandIn(token.inside, "early-calls", within, context));
      requireCall(call, token, context);
      result = yield expandIn(call, "all-calls", within, context);
    } else {
      const mayHoldWork =
        token.trees !== null &&
        !isDefinitionBody(trees, i, which) &&
        (which === "all-calls" || token.origin === within);
      const inner: TokenStream | null = mayHoldWork
        ? yield expandIn(token.inside, which, within, context)
        : token.trees;
      hasChanged ||= inner !== token.trees;
      out.push(inner === null ? token : token.withTrees(inner));
      continue;
    }
    hasChanged = true;
    if (result.length > 0) out.push(result.at(0).withSpacing(token.flags));
    budget.spend(out.append(result, 1));
    if (out.size > budget.limits.tokens) throw new LimitReached("tokens");
  }
  return hasChanged ? out.finish() : trees;
}

function isDefinitionBody(trees: TokenStream, index: number, which: Begun["awaits"]): boolean {
  return which === "all-calls" && index >= 3 && trees.at(index - 3).text === "macro_rules";
}

function requireCall(trees: TokenStream, place: Token, context: CallContext): void {
  if (trees.length === 0 || callLengthAt(trees, 0) !== trees.length) {
    throw new CompileError("bad-expansion", "`${expand(…)}` takes one macro call", place);
  }
  const tokens = normalizeCall(trees.toArray());
  if (macroCalledBy(tokens, context) === null) {
    throw new CompileError(
      "unknown-macro",
      `there is no macro \`${tokens[tokens.length - 3].text}!\` to expand here`,
      place,
    );
  }
}
