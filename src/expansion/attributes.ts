// Applies `#[name(…)]` to the item after it, outermost first. An attribute is a function of its
// arguments and its target; it may drop the item, or put further attributes before the rest.

import { removeDeclaration, removeListItems } from "../syntax/edit.ts";
import { Fault } from "../syntax/fault.ts";
import { nearest } from "../syntax/nearest.ts";
import { firstToken, lastToken, NO_PARTS, Node, type Part } from "../syntax/node.ts";
import { innermostTrees } from "../syntax/opaque.ts";
import type { Expansion } from "../syntax/origin.ts";
import { describe, isWord, type Token } from "../syntax/token.ts";
import type { Trees } from "../syntax/trees.ts";
import { splitAtCommas } from "./built-ins/input.ts";
import { Predicates } from "./cfg.ts";
import type { Module } from "./module.ts";
import { isCommaList } from "./positions.ts";

interface Target {
  readonly module: Module;
  readonly within: Expansion | null;
  /** `undefined` after `#![…]`, which is about the rest of its block. */
  readonly item: Node | undefined;
  /** The insides of the attributes that are left, the next one last. */
  readonly pending: Trees[];
}

/** `rest` is what follows the attribute's name. */
type Attribute = (name: Token, rest: Trees, target: Target) => "keep" | "drop";

const ATTRIBUTES: ReadonlyMap<string, Attribute> = new Map(
  Object.entries<Attribute>({
    cfg(name, rest, target) {
      const group = parenthesesOf(name, rest, target, "cfg(predicate)");
      return new Predicates(target.module, target.within).holdsIn(group.trees!, group)
        ? "keep"
        : "drop";
    },
    cfg_attr(name, rest, target) {
      const usage = "cfg_attr(predicate, attribute)";
      const group = parenthesesOf(name, rest, target, usage);
      const [predicate, ...attributes] = splitAtCommas(group.trees!);
      if (predicate === undefined) throw misuse(name, target, usage);
      if (new Predicates(target.module, target.within).holds(predicate, group))
        target.pending.push(...attributes.toReversed());
      return "keep";
    },
    macro_export(name, _rest, target) {
      target.module.exports.attributed.add(definitionIn(name, target));
      return "keep";
    },
  }),
);

/** In the standard library, `#[built_in]` says that the expander does the macro's work. */
const builtIn: Attribute = (name, _rest, target) => {
  target.module.definitions.builtIn.add(definitionIn(name, target));
  return "keep";
};

/** Returns the item, which then stands in the place of `node`, or `undefined` if it is dropped. */
export function applyAttributes(
  module: Module,
  node: Node,
  within: Expansion | null,
): Node | undefined {
  const attributes = node.children().filter(({ kind }) => kind === "attribute");
  const item = node.children().find(({ kind }) => kind !== "attribute");
  const pending = attributes.map(({ parts }) => (parts.at(-1) as Token).trees!).toReversed();
  const target = { module, within, item, pending };
  module.usesMacros = true;
  for (let inside = pending.pop(); inside !== undefined; inside = pending.pop()) {
    const trees = innermostTrees(inside);
    const name = trees.length === 0 ? firstToken(node) : innermostTrees(trees.slice(0, 1)).at(0);
    const attribute =
      name.text === "built_in" && name.source.isStandard ? builtIn : ATTRIBUTES.get(name.text);
    if (attribute === undefined) throw unknownAttribute(name, trees, within);
    if (attribute(name, trees.slice(1), target) === "drop") return drop(node, item);
  }
  if (item === undefined) return drop(node, node);
  dissolve(module, node, item, within);
  return item;
}

/** A `case` takes its statements along, and `#![…]` the rest of its block. */
function drop(node: Node, item: Node | undefined): undefined {
  const list = node.parent!;
  const following =
    item === undefined || item.kind === "case"
      ? list.children().slice(list.children().indexOf(node) + 1)
      : [];
  const nextClause =
    item === undefined
      ? -1
      : following.findIndex((next) => next.kind === "case" || next.child("case"));
  const dropped = nextClause < 0 ? following : following.slice(0, nextClause);
  const end = lastToken(dropped.at(-1) ?? node);
  if (isCommaList(list.role ?? list.kind)) {
    removeListItems([node, ...dropped]);
  } else {
    // One removal covers them all, with the comments between them.
    const gone = new Set<Part>(dropped);
    for (const part of dropped)
      Object.assign(part, { kind: "generated", parts: NO_PARTS, isClosed: false });
    if (gone.size > 0) list.parts = list.parts.filter((part) => !gone.has(part));
    removeDeclaration(node);
    node.last = end;
  }
  return undefined;
}

/** The item takes the node's place, so no later phase has to look through attributes. */
function dissolve(module: Module, node: Node, item: Node, within: Expansion | null): void {
  const list = node.parent!;
  list.parts[list.parts.indexOf(node)] = item;
  item.parent = list;
  if (within !== null) return;
  const attributes = new Node("generated", NO_PARTS, firstToken(node));
  attributes.last = lastToken(node.parts.at(-2)!);
  module.findings.removedAttributes.push(attributes);
}

function parenthesesOf(name: Token, rest: Trees, target: Target, usage: string): Token {
  if (rest.length !== 1 || rest.at(0).text !== "(") throw misuse(name, target, usage);
  return rest.at(0);
}

function definitionIn(name: Token, { item, within }: Target): Node {
  const definition = item?.kind === "definition" ? item : item?.child("definition");
  if (definition !== undefined) return definition;
  throw new Fault("bad-input", `\`#[${name.text}]\` must stand before a \`macro_rules!\``, name, {
    within,
  });
}

function misuse(name: Token, { within }: Target, usage: string): Fault {
  return new Fault("bad-input", `\`${name.text}\` takes its arguments in parentheses`, name, {
    help: `write it as \`#[${usage}]\``,
    within,
  });
}

function unknownAttribute(name: Token, inside: Trees, within: Expansion | null): Fault {
  const meant = nearest(name.text, ATTRIBUTES.keys());
  const message = isWord(name)
    ? `there is no attribute \`${name.text}\``
    : `expected an attribute's name, found ${describe(inside.at(0))}`;
  return new Fault("unknown-macro", message, name, {
    label: meant === null ? undefined : `did you mean \`${meant}\`?`,
    help: `the attributes are ${[...ATTRIBUTES.keys()].map((known) => `\`${known}\``).join(", ")}`,
    within,
  });
}
