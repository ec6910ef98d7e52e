// Expands one call: finds its macro, runs it, and puts the result in the call's place.

import { applyRules } from "../rules/definition.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { limitError } from "../syntax/limits.ts";
import type { Node } from "../syntax/tree/node.ts";
import { type CallKind, Expansion } from "../syntax/tokens/origin.ts";
import { ownerOf } from "../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../syntax/tree/scopes.ts";
import { isMacroPath } from "../syntax/source.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { BuiltIn } from "./built-ins/built-in.ts";
import { BUILT_INS } from "./built-ins/index.ts";
import { finishEagerly } from "./eager.ts";
import type { ModuleLoader } from "./module-loader.ts";
import {
  findMacro,
  findMacroElsewhere,
  fromTemplate,
  resolveName,
  contextAt,
} from "./resolve/lookup.ts";
import { Macro } from "./macro.ts";
import type { Module, Task } from "./module.ts";
import { place } from "./placement/positions.ts";
import { asBadInput } from "./built-ins/std-errors.ts";
import { keepAsAssertion } from "./resolve/unresolved-calls.ts";

/** The call that the walk is at. Calls that are expanded early count as standing there too. */
export interface CallContext {
  readonly module: Module;
  readonly task: Task;
  readonly loader: ModuleLoader;
}

export interface Begun {
  readonly expansion: Expansion;
  /** A template's output, or a built-in's input. */
  readonly trees: TokenStream;
  /** What has to be expanded in `trees` first. */
  readonly awaits: "nothing" | "early-calls" | "all-calls";
}

/** Returns the tasks in the expansion. */
export function expandCall(module: Module, task: Task, loader: ModuleLoader): Task[] {
  const context = { module, task, loader };
  const tokens = task.node.parts as Token[];
  const macro = macroCalledBy(tokens, context);
  if (macro === null) return keepAsAssertion(context);

  const { expansion, trees } = expandWith(macro, tokens, "call", context);
  // A call in an expansion was counted with that expansion, and is now gone.
  const replaced = task.within === null ? 0 : tokens.length + tokens[tokens.length - 1].trees!.size;
  countOutput(module, trees.size - replaced, expansion);
  return module.collector.collect(
    place(module, task.node, trees, expansion),
    task.scope,
    expansion,
  );
}

export function expandWith(
  macro: Macro | BuiltIn,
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

export function countOutput(module: Module, tokens: number, expansion: Expansion): void {
  module.tokenCount += tokens;
  if (module.tokenCount <= module.limits.tokens) return;
  throw limitError(module.limits, "tokens", expansion.sourceCall, { within: expansion });
}

/** `tokens` are those of a call: a path, `!` and the input. */
export function macroCalledBy(
  tokens: readonly Token[],
  context: CallContext,
): Macro | BuiltIn | null {
  const [name] = tokens;
  if (tokens.length > 3)
    return macroAt(
      tokens.filter((_, i) => i % 2 === 0 && i < tokens.length - 2),
      context,
    );
  const builtIn = BUILT_INS.get(name.text);
  if (builtIn === undefined) return macroAt([name], context);
  return (
    macroAt([name], context, false) ??
    (isBuiltInCall(name, tokens[2], context) ? builtIn : macroAt([name], context))
  );
}

/** `looksElsewhere`: also among the macros that only a template's caller knows. */
export function macroAt(
  path: readonly Token[],
  { module, task, loader }: CallContext,
  looksElsewhere = true,
): Macro | null {
  const [name] = path;
  const view = contextAt(module, { scope: task.scope, order: module.order }, name.mark);
  let found = findMacro(path, view, loader);
  if (found === null && path.length === 1)
    found = looksElsewhere ? findMacroElsewhere(name, view, loader) : fromTemplate(view, name);
  if (found === null) return null;
  const { macro, route } = found;
  if (route.length > 0) {
    module.calledImports.add(route[0].binding);
    if (!module.routes.has(macro)) module.routes.set(macro, route);
  }
  return macro;
}

/** Built-ins need no import, so they must not change the meaning of valid TypeScript. */
function isBuiltInCall(name: Token, input: Token, { module, task }: CallContext): boolean {
  if (input.text !== "(") return input.text === "{";
  const variable = resolveName(module, name, task.scope, Meaning.value)?.binding;
  if (variable === undefined || isInOwnInitializer(task.node, variable)) return true;
  if (isMacroPath(name.source.path)) {
    module.warnings.push(
      new CompileError(
        "hidden-built-in",
        `this calls the variable \`${name.text}\`, not the built-in \`${name.text}!\``,
        name,
        {
          notes: [{ message: "the variable is declared here", span: variable.token }],
          help: `import \`${name.text}\` from "macro-rules/std" to call the macro, or drop the \`!\` to call the variable`,
        },
      ),
    );
  }
  return false;
}

function isInOwnInitializer(call: Node, variable: Binding): boolean {
  const declarator = ownerOf(variable.declarations[0]);
  if (declarator.kind !== "declarator") return false;
  let node: Node | null = call;
  while (
    node !== null &&
    node !== declarator &&
    !["callable", "arrow", "class-body"].includes(node.kind)
  )
    node = node.parent;
  return node === declarator;
}

export function beginCall(
  macro: Macro | BuiltIn,
  tokens: readonly Token[],
  within: Expansion | null,
  { module }: CallContext,
  kind: CallKind = "call",
): Begun {
  const { limits } = module;
  const input = tokens[tokens.length - 1];
  const expansion = new Expansion(tokens, macro instanceof Macro ? macro : null, within, kind);
  module.observer?.began(expansion, macro, input);
  if (macro instanceof Macro && !macro.takes(kind)) throw wrongKind(macro, expansion);
  module.usesMacros = true;
  if (module.file.tooDeep !== null) throw module.file.tooDeep;
  const exceeded =
    expansion.depth > limits.depth ? "depth" : ++module.callCount > limits.calls ? "calls" : null;
  if (exceeded !== null)
    throw limitError(limits, exceeded, expansion.sourceCall, { within: expansion });
  const builtIn = macro instanceof Macro ? macro.builtIn : macro;
  if (builtIn !== null)
    return {
      expansion,
      trees: input.trees!,
      awaits: builtIn.expandsInput ? "all-calls" : "nothing",
    };
  try {
    const { rule, trees } = applyRules((macro as Macro).compile(), input, expansion, module.syntax);
    return { expansion, trees, awaits: rule.template.expandsEarly ? "early-calls" : "nothing" };
  } catch (error) {
    const isMismatch = error instanceof CompileError && error.code === "no-rule-matches";
    throw isMismatch && (macro as Macro).module.source.isStandard
      ? asBadInput(error, expansion)
      : error;
  }
}

function wrongKind(macro: Macro, { label, name, call, parent }: Expansion): CompileError {
  const usage = macro.takes("call")
    ? `${name}!(…)`
    : macro.takes("attr")
      ? `#[${name}]`
      : `#[derive(${name})]`;
  return new CompileError(
    "unknown-macro",
    `the macro \`${name}\` cannot be used as ${label}`,
    call,
    {
      label: `write \`${usage}\``,
      within: parent,
    },
  );
}

/** `trees` are those of `begun`, with what they awaited expanded. */
export function endCall(
  macro: Macro | BuiltIn,
  { expansion }: Begun,
  trees: TokenStream,
  context: CallContext,
): TokenStream {
  const builtIn = macro instanceof Macro ? macro.builtIn : macro;
  const result = builtIn === null ? trees : builtIn.expand(trees, expansion, context);
  context.module.observer?.ended(expansion, result);
  return result;
}
