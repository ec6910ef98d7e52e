import { CompileError } from "../syntax/compile-error.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import { forEachLevel, TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Environment } from "./environment.ts";
import { Macro, macroOf } from "./macro.ts";

/** No package that is not trusted may have written any part of the call, or of one that led to it. */
export function requireTrust(innermost: Expansion, environment: Environment, action: string): void {
  for (
    let expansion: Expansion | null = innermost;
    expansion !== null;
    expansion = expansion.parent
  ) {
    for (const token of [expansion.call, expansion.bang, expansion.close]) {
      const name = environment.untrustedPackage(token.source);
      if (name !== null)
        throw untrusted(name, action, innermost, { message: "it tries to here", span: token });
    }
    if (expansion.call === innermost.sourceCall && expansion.bang.origin === null) return;
  }
}

/** The same, for a call that reads what its input names. No such package may have had a hand in that. */
export function requireTrustedInput(
  call: Expansion,
  environment: Environment,
  action: string,
): void {
  requireTrust(call, environment, action);
  const check = (token: Token): void => {
    const name = environment.untrustedPackage(token.source);
    if (name !== null)
      throw untrusted(name, action, call, { message: "it chooses what is read here", span: token });
  };
  // In `env!(concat!("A", key!()))` the string is made by `concat!`, of what `key!` gave.
  const makers = new Set([call, ...earlyCallsInto(call)]);
  for (const { input, inputCalls } of makers) {
    for (const inner of inputCalls ?? []) makers.add(inner);
    forEachLevel(input ?? TokenStream.EMPTY, (level) => {
      for (const token of level.toArray()) {
        check(token);
        if (token.origin?.builtIn) makers.add(token.origin);
        const owner = token.mark && macroOf(token.mark);
        if (owner) check(owner.name);
      }
    });
  }
  for (const { defSite } of makers) if (defSite instanceof Macro) check(defSite.name);
}

/** Each `${expand(…)}` that stood in the input of the call, or of one that may have passed that on. */
function earlyCallsInto(call: Expansion): Expansion[] {
  const { source, end } = call.bang;
  if (source === call.close.source && !source.text.slice(end, call.close.start).includes("$"))
    return [];
  const chain: Expansion[] = [];
  for (let outer: Expansion | null = call; outer !== null; outer = outer.parent) chain.push(outer);
  const isInInput = ({ call: name }: Expansion): boolean =>
    chain.some(
      ({ bang, close }) =>
        bang.source === name.source && bang.start < name.start && name.start < close.start,
    );
  return chain
    .filter(({ builtIn }) => builtIn === null)
    .flatMap(
      ({ inputCalls }) =>
        inputCalls?.filter((early) => !chain.includes(early) && isInInput(early)) ?? [],
    );
}

function untrusted(
  name: string,
  action: string,
  { sourceCall }: Expansion,
  note: { readonly message: string; readonly span: Token },
): CompileError {
  return new CompileError("untrusted", `the package \`${name}\` may not ${action}`, sourceCall, {
    notes: note.span === sourceCall ? [] : [note],
    help: `if you trust it, add "${name}" to the option \`trust\``,
    within: null,
  });
}
