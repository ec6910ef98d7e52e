// Watches an expansion, and keeps the calls that a trace will show. It holds on to their tokens and
// does no more, so a runaway costs little more than it does untraced.

import { rangeOfCall } from "../inspection/segments.ts";
import { type Callee, Macro } from "../model/macro.ts";
import type { Observer } from "../model/observer.ts";
import type { Task } from "../model/run.ts";
import type { CompileError, Span } from "../syntax/compile-error.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Bounds } from "./entries.ts";

/** Which calls are traced. */
export interface Focus {
  /** Those that are written on this line or around it, and what their templates call. */
  readonly line?: number | undefined;
  /** Those of this macro, and all that they lead to. */
  readonly macro?: string | undefined;
}

/** A call that is in focus. */
export interface TracedCall {
  readonly number: number;
  readonly expansion: Expansion;
  readonly macro: Callee;
  /** The nearest call in focus that led to it. */
  readonly parent: TracedCall | null;
  readonly sourceCall: Span;
  /** `null` once the call is left out, so that its tokens can be freed. */
  tokens: { readonly input: Token; result: TokenStream | null } | null;
  /** How many calls `macro-rules/std` has made for it, which are not shown. */
  standardCalls: number;
}

export class Recorder implements Observer {
  readonly bounds: Bounds;
  /** The call in which expansion failed, or the nearest in focus that led to it. */
  failedCall: TracedCall | null = null;
  readonly #focus: Focus;
  readonly #kept: TracedCall[] = [];
  /** The newest calls. Each pushes out the oldest. */
  #last: TracedCall[] = [];
  #count = 0;
  #countBeforeTask = 0;
  /**
   * By depth, the expansions that the walk is in. Each has its own call if that is in focus, or else
   * the nearest that led to it.
   */
  readonly #path: { readonly expansion: Expansion; readonly call: TracedCall | null }[] = [];
  /** The derives of one item all run before the calls in their results do. */
  readonly #derives = new WeakMap<Expansion, TracedCall>();
  /** By their first tokens. */
  readonly #sourceCalls = new Map<Token, Span>();

  constructor(bounds: Bounds, focus: Focus = {}) {
    this.bounds = bounds;
    this.#focus = focus;
  }

  /** The calls that are shown, in the order in which they were made. */
  get calls(): TracedCall[] {
    return [...this.#kept, ...this.#last];
  }

  reached({ within }: Task): void {
    if (within !== null || this.#kept.length >= this.bounds.steps) return;
    this.#kept.push(...this.#last);
    this.#last = [];
    this.#countBeforeTask = this.#count;
  }

  began(expansion: Expansion, macro: Callee, input: Token): void {
    const parent = this.#callAround(expansion.parent, expansion.bang.origin);
    const sourceCall = this.#sourceCallOf(expansion, input);
    const { line, macro: name } = this.#focus;
    this.#path[expansion.depth] = { expansion, call: parent };
    const isNamed = expansion.name === name || (macro instanceof Macro && macro.name.text === name);
    if (name !== undefined && !isNamed && parent === null) return;
    if (line !== undefined && !coversLine(sourceCall, line)) return;
    if (expansion.bang.source.isStandard && !isNamed && !this.bounds.opensStandard) {
      if (parent !== null) parent.standardCalls++;
      return;
    }
    const number = ++this.#count;
    const tokens = { input, result: null };
    const call = { number, expansion, macro, parent, sourceCall, tokens, standardCalls: 0 };
    this.#path[expansion.depth] = { expansion, call };
    if (expansion.kind === "derive") this.#derives.set(expansion, call);
    this.#keep(call);
  }

  ended(expansion: Expansion, trees: TokenStream): void {
    const { call } = this.#path[expansion.depth];
    if (call?.expansion === expansion && call.tokens !== null) call.tokens.result = trees;
  }

  failed({ span, details }: CompileError): void {
    const { calls } = this;
    const within = details.within ?? span.origin;
    this.failedCall =
      calls.findLast(({ tokens }) => tokens!.result === null) ??
      calls.find(({ expansion }) => expansion === within) ??
      this.#callAround(within, span.origin);
  }

  #keep(call: TracedCall): void {
    const { firstSteps, lastSteps, steps } = this.bounds;
    if (call.number - this.#countBeforeTask <= firstSteps && this.#kept.length < steps)
      this.#kept.push(call);
    else if (this.#last.push(call) > lastSteps) this.#last.shift()!.tokens = null;
  }

  /** The nearest call in focus that led to code which stands `within`, and which `writer` wrote. */
  #callAround(within: Expansion | null, writer: Expansion | null): TracedCall | null {
    for (let expansion = within; expansion !== null; expansion = expansion.parent) {
      const known = this.#path[expansion.depth];
      if (known?.expansion === expansion) return known.call;
      // The results of derives stand in an expansion that is no call.
      const derive = writer && this.#derives.get(writer);
      if (derive) return derive;
    }
    return null;
  }

  #sourceCallOf(expansion: Expansion, input: Token): Span {
    const { call, sourceCall, kind } = expansion;
    if (call !== sourceCall) return this.#sourceCalls.get(sourceCall) ?? sourceCall;
    const span = spanOfCall(expansion);
    // An attribute or derive is given `(arguments) (item)`, and reaches to the end of its item.
    const item = kind === "call" ? null : input.inside.at(1).inside;
    const last = item?.at(item.length - 1);
    const whole = last?.origin === null ? { ...span, end: Math.max(span.end, last.end) } : span;
    this.#sourceCalls.set(sourceCall, whole);
    return whole;
  }
}

export function spanOfCall(expansion: Expansion): Span {
  const { source, origin } = expansion.call;
  return { source, origin, ...rangeOfCall(expansion) };
}

function coversLine({ source, start, end }: Span, line: number): boolean {
  return source.locate(start).line <= line && line <= source.locate(end - 1).line;
}
