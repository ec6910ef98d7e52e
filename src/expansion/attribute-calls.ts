// Attributes that call macros: `#[name(…)]`, whose expansion replaces the item, and `#[derive(…)]`,
// whose expansions follow it. Both are given `(arguments) (item)` as their input.

import { Fault } from "../syntax/fault.ts";
import { nearest } from "../syntax/nearest.ts";
import { firstToken, type Node, outermost } from "../syntax/node.ts";
import { isPath, makeOpaque } from "../syntax/opaque.ts";
import { type CallKind, Expansion } from "../syntax/origin.ts";
import { BREAK, describe, SPACE, type Token } from "../syntax/token.ts";
import { Trees } from "../syntax/trees.ts";
import { tokensOf, writtenSemicolon } from "../syntax/unparse.ts";
import { BUILT_IN_ATTRIBUTES, type WrittenAttribute } from "./attributes.ts";
import { splitAtCommas } from "./built-ins/input.ts";
import { type CallContext, countOutput, expandWith, macroAt } from "./calls.ts";
import { resolvedItem } from "./derive-input.ts";
import type { Macro } from "./macro.ts";
import type { Task } from "./module.ts";
import { isCommaList, place } from "./positions.ts";
import { macroNames, standardImportFor } from "./strays.ts";

/** Returns the tasks in the expansion. */
export function expandAttribute(context: CallContext): Task[] {
  const { module, task } = context;
  const { node } = task;
  const attributes = module.findings.attributeCalls.get(node)!;
  const item = node.children().at(-1)!;
  const [first, ...rest] = attributes;
  if (item.kind === "case") {
    throw new Fault("bad-input", "only `#[cfg]` may stand before a `case`", first.name, {
      within: task.within,
    });
  }
  // A derive's helper attributes may stand before it.
  const macro = first.name.text === "derive" ? null : macroAt(first.path, context);
  const derives = macro === null && attributes.some(({ name }) => name.text === "derive");
  const { expansion, trees } = derives
    ? expandDerives(attributes, item, context)
    : expand(
        "attr",
        required("attr", macro, first.path, context),
        first,
        first.path,
        argumentsOf(first, task),
        [...rest.flatMap(({ tokens }) => tokens), ...tokensOf([item], writtenSemicolon)],
        context,
      );
  countOutput(module, trees.size, expansion);

  const list = outermost(node).parent!;
  const role = list.role ?? list.kind;
  node.role =
    isCommaList(role) || ["class-body", "type-members", "cases", "jsx-child"].includes(role)
      ? (role as Node["role"])
      : "statements";
  return module.scanner.scan(place(module, node, trees, expansion), task.scope, expansion);
}

interface Expanded {
  readonly expansion: Expansion;
  readonly trees: Trees;
}

function expand(
  kind: CallKind,
  macro: Macro,
  { tokens: [hash, brackets] }: WrittenAttribute,
  path: readonly Token[],
  args: Trees,
  item: Token[],
  context: CallContext,
): Expanded {
  const parenthesized = (inside: Trees): Token =>
    Object.assign(brackets.copy(), { text: "(", trees: inside });
  const input = brackets.withTrees(Trees.of([parenthesized(args), parenthesized(Trees.of(item))]));
  const start = hash.withMark(path[0].mark);
  return expandWith(macro, [start, path.at(-1)!, hash, input], kind, context);
}

function expandDerives(
  attributes: readonly WrittenAttribute[],
  item: Node,
  context: CallContext,
): Expanded {
  const { module, task } = context;
  const derives = attributes.flatMap((attribute) => {
    if (attribute.name.text !== "derive") return [];
    return splitAtCommas(argumentsOf(attribute, task)).map((trees) => {
      if (!isPath(trees))
        throw new Fault(
          "bad-input",
          `expected a derive's name, found ${describe(trees.at(0))}`,
          trees.length > 0 ? trees.at(0) : attribute.name,
        );
      const path = trees.toArray().filter(({ text }) => text !== ".");
      return { attribute, path, macro: required("derive", macroAt(path, context), path, context) };
    });
  });
  const [first] = attributes;
  if (!/^(?:types|export|decorated|embedded|enum|\w+-declaration)$/.test(item.kind)) {
    throw new Fault(
      "bad-input",
      "`#[derive]` must stand before a class, interface, type, enum or function",
      firstToken(item),
      { within: task.within },
    );
  }
  const others = attributes.filter(({ name }) => name.text !== "derive");
  const helpers = new Set(derives.flatMap(({ macro }) => macro.helperAttributes()));
  const input = resolvedItem(others, item, new Set(), true, context);
  const outputs = derives.map(
    ({ attribute, path, macro }) =>
      expand("derive", macro, attribute, path, Trees.EMPTY, [...input], context).trees,
  );
  const statements = [
    Trees.of(resolvedItem(others, item, helpers, false, context)),
    ...outputs,
  ].filter(({ length }) => length > 0);
  const [hash, brackets] = first.tokens;
  module.usesMacros = true;
  return {
    expansion: new Expansion(
      [hash, hash.respell("ident", "derive"), hash, brackets],
      null,
      task.within,
      "attr",
    ),
    trees: Trees.of(
      statements.map((trees) => makeOpaque(":stmt", trees, hash).withSpacing(BREAK | SPACE)),
    ),
  };
}

function argumentsOf({ name, rest }: WrittenAttribute, { within }: Task): Trees {
  if (rest.length === 0) return rest;
  if (rest.length === 1 && rest.at(0).kind === "group") return rest.at(0).trees!;
  throw new Fault("bad-input", `\`${name.text}\` takes its arguments in parentheses`, rest.at(0), {
    help: `write it as \`#[${name.text}(…)]\``,
    within,
  });
}

function required(
  kind: CallKind,
  macro: Macro | null,
  path: readonly Token[],
  context: CallContext,
): Macro {
  if (macro !== null) return macro;
  const name = path.at(-1)!;
  const known = [...macroNames(name, context), ...(kind === "attr" ? BUILT_IN_ATTRIBUTES : [])];
  const help = standardImportFor(name.text);
  const meant = help === undefined ? nearest(name.text, known) : null;
  const what = kind === "attr" ? "attribute" : "derive";
  throw new Fault("unknown-macro", `there is no ${what} \`${name.text}\``, name, {
    label: meant === null ? undefined : `did you mean \`${meant}\`?`,
    help,
    within: context.task.within,
  });
}
