// Attributes that call macros: `#[name(…)]`, whose expansion replaces the item, and `#[derive(…)]`,
// whose expansions follow it. Both are given `(arguments) (item)` as their input.

import type { WrittenAttribute } from "../model/findings.ts";
import type { Macro } from "../model/macro.ts";
import type { CallContext, Task } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { nearest } from "../syntax/nearest.ts";
import { stringValue } from "../syntax/tokens/literals.ts";
import { innermostTrees, isPath, makeOpaque, splitAtCommas } from "../syntax/tokens/opaque.ts";
import { type CallKind, Expansion } from "../syntax/tokens/origin.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { BREAK, describe, SPACE, type Token } from "../syntax/tokens/token.ts";
import { bodyOf } from "../syntax/tree/accessors.ts";
import { holdsItsBar } from "../syntax/tree/edit.ts";
import { kinds, type Role } from "../syntax/tree/kinds.ts";
import { firstToken, type Node, outermost } from "../syntax/tree/node.ts";
import { isCommaList } from "../syntax/tree/traits.ts";
import { tokensOf, writtenSemicolon } from "../syntax/tree/unparse.ts";
import { BUILT_IN_ATTRIBUTES, withDocs } from "./attributes/built-in.ts";
import { resolvedItem } from "./attributes/derive-input.ts";
import { dropMovedDocs, withDocsAbove } from "./attributes/docs.ts";
import { macroAt } from "./callee.ts";
import { countOutput, expandWith } from "./calls.ts";
import { collect } from "./collect/collector.ts";
import { HELPER_ATTRIBUTES } from "./derives/options.ts";
import { withMemberCallsExpanded } from "./member-calls.ts";
import { place } from "./placement/positions.ts";
import { macroNames, standardImportFor } from "./unresolved-calls.ts";

const ITEM_LISTS = kinds("class-body", "type-members", "cases", "jsx-child");
const FIELD_LISTS = kinds("class-body", "type-members", "enum-body", "parameters");
const DERIVABLE = kinds(
  "types",
  "export",
  "decorated",
  "embedded",
  "enum",
  "function-declaration",
  "class-declaration",
  "type-declaration",
);

/** Returns the tasks in the expansion. */
export function expandAttribute(context: CallContext): Task[] {
  const { run, task } = context;
  const { node } = task;
  const attributes = run.findings.attributeCalls.get(node)!;
  const item = bodyOf(node);
  const [first, ...rest] = attributes;
  if (item.kind === "case" || item.kind === "jsx-attribute") {
    const what = item.kind === "case" ? "a `case`" : "a JSX attribute";
    throw new CompileError("bad-input", `only \`#[cfg]\` may stand before ${what}`, first.name, {
      within: task.within,
    });
  }
  if (attributes.some(isComputedDoc)) return expandDocs(attributes, context);
  if (node.container.kind === "union" && holdsItsBar(node)) {
    throw new CompileError(
      "bad-input",
      `\`#[${first.name.text}]\` must stand after the \`|\``,
      first.name,
      {
        within: task.within,
      },
    );
  }
  // A derive's helper attributes may stand before it.
  const macro = first.name.text === "derive" ? null : macroAt(first.path, context);
  const derives = macro === null && attributes.some(({ name }) => name.text === "derive");
  const remainder = (): Token[] =>
    withDocs(run, node, [
      ...rest.flatMap(({ tokens }) => tokens),
      ...tokensOf([item], writtenSemicolon),
    ]);
  const { expansion, trees } = derives
    ? expandDerives(attributes, item, context)
    : macro === null && isFieldOption(first, node)
      ? { expansion: expansionOf(first, first.name, task), trees: TokenStream.of(remainder()) }
      : expand(
          "attr",
          required("attr", macro, first.path, context),
          first,
          first.path,
          argumentsOf(first, task),
          remainder(),
          context,
        );
  countOutput(run, trees.size, expansion);

  const list = outermost(node).container;
  const role = list.role ?? list.kind;
  node.role =
    isCommaList(role) || ITEM_LISTS.has(role)
      ? (role as Role)
      : role === "union"
        ? "type"
        : "statements";
  const start = rest[0]?.tokens[0] ?? firstToken(item);
  const placed = place(run, node, trees, expansion);
  if (macro?.kind === "rules") dropMovedDocs(run, node, start, trees);
  return collect(run, placed, task.scope, expansion);
}

/** These need no derive on their own type: they are read by whatever reaches that, as `is!` may. */
function isFieldOption({ name }: WrittenAttribute, node: Node): boolean {
  const list = node.container;
  const isOption = HELPER_ATTRIBUTES.some((each) => each.name === name.text);
  return isOption && FIELD_LISTS.has(list.role ?? list.kind);
}

function expansionOf(
  { tokens: [hash, brackets] }: WrittenAttribute,
  name: Token,
  { within }: Task,
): Expansion {
  return new Expansion([hash, name, hash, brackets], null, within, "attr", null);
}

function isComputedDoc({ name, rest }: WrittenAttribute): boolean {
  return name.text === "doc" && rest.at(0).text === "=";
}

/** Writes the text of each `#[doc = concat!(…)]`, and has the item collected again without those. */
function expandDocs(attributes: readonly WrittenAttribute[], context: CallContext): Task[] {
  const { run, task } = context;
  const { node, scope, within } = task;
  const texts = attributes.filter(isComputedDoc).map(({ tokens: [hash, brackets], name, rest }) => {
    const around = new Expansion([hash, name, hash, brackets], null, within, "attr", null);
    const value = innermostTrees(context.expandEagerly(rest.slice(1), around));
    const text = value.length === 1 ? stringValue(value.at(0)) : null;
    if (text !== null) return [name, text] as const;
    throw new CompileError(
      "bad-input",
      "`doc` takes a string",
      rest.length > 1 ? rest.at(1) : name,
      {
        help: 'write it as `#[doc = "text"]`, or with a macro that gives a string, such as `concat!`',
        within,
      },
    );
  });
  for (const [name, text] of texts) run.findings.computedDocs.set(name, text);
  run.findings.attributeCalls.delete(node);
  return collect(run, node, scope, within);
}

interface AttributeOutput {
  readonly expansion: Expansion;
  readonly trees: TokenStream;
}

function expand(
  kind: CallKind,
  macro: Macro,
  { tokens: [hash, brackets] }: WrittenAttribute,
  path: readonly Token[],
  args: TokenStream,
  item: Token[],
  context: CallContext,
): AttributeOutput {
  const parenthesized = (inside: TokenStream): Token =>
    Object.assign(brackets.copy(), { text: "(", trees: inside });
  const seen =
    macro.kind === "procedural"
      ? withMemberCallsExpanded(item, kind === "derive", context)
      : macro.kind === "rules"
        ? withDocsAbove(context.run, context.task.node, item)
        : item;
  const input = brackets.withTrees(
    TokenStream.of([parenthesized(args), parenthesized(TokenStream.of(seen))]),
  );
  const start = hash.withMark(path[0].mark);
  return expandWith(macro, [start, path.at(-1)!, hash, input], kind, context);
}

function expandDerives(
  attributes: readonly WrittenAttribute[],
  item: Node,
  context: CallContext,
): AttributeOutput {
  const { run, task } = context;
  const derives = attributes.flatMap((attribute) => {
    if (attribute.name.text !== "derive") return [];
    return splitAtCommas(argumentsOf(attribute, task)).map((trees) => {
      if (!isPath(trees))
        throw new CompileError(
          "bad-input",
          `expected a derive's name, found ${describe(trees.at(0))}`,
          trees.length > 0 ? trees.at(0) : attribute.name,
        );
      const path = trees.toArray().filter(({ text }) => text !== ".");
      return { attribute, path, macro: required("derive", macroAt(path, context), path, context) };
    });
  });
  const [first] = attributes;
  if (!DERIVABLE.has(item.kind)) {
    throw new CompileError(
      "bad-input",
      "`#[derive]` must stand before a class, interface, type, enum or function",
      firstToken(item),
      { within: task.within },
    );
  }
  const others = attributes.filter(({ name }) => name.text !== "derive");
  // An attribute that a derive's rules match is its helper, unless it calls a macro.
  const matched = derives.flatMap(({ macro, path }) =>
    macro
      .matchedAttributes()
      .filter((name) => macroAt([path[0].respell("ident", name)], context) === null),
  );
  const helpers = new Set([
    ...derives.flatMap(({ macro }) => macro.helperAttributes()),
    ...matched,
  ]);
  const input = resolvedItem(others, item, new Set(), true, context);
  const outputs = derives.map(
    ({ attribute, path, macro }) =>
      expand("derive", macro, attribute, path, TokenStream.EMPTY, [...input], context).trees,
  );
  const statements = [
    TokenStream.of(resolvedItem(others, item, helpers, false, context)),
    ...outputs,
  ].filter(({ length }) => length > 0);
  const [hash] = first.tokens;
  const expansion = expansionOf(first, hash.respell("ident", "derive"), task);
  run.module.usesMacros = true;
  run.module.derivedItems.set(expansion, TokenStream.of(input));
  return {
    expansion,
    trees: TokenStream.of(
      statements.map((trees) => makeOpaque(":stmt", trees, hash).withSpacing(BREAK | SPACE)),
    ),
  };
}

function argumentsOf({ name, rest }: WrittenAttribute, { within }: Task): TokenStream {
  if (rest.length === 0) return rest;
  if (rest.length === 1 && rest.at(0).kind === "group") return rest.at(0).inside;
  throw new CompileError(
    "bad-input",
    `\`${name.text}\` takes its arguments in parentheses`,
    rest.at(0),
    {
      help: `write it as \`#[${name.text}(…)]\``,
      within,
    },
  );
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
  throw new CompileError("unknown-macro", `there is no ${what} \`${name.text}\``, name, {
    label: meant === null ? undefined : `did you mean \`${meant}\`?`,
    help,
    within: context.task.within,
  });
}
