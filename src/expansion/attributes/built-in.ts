// The attributes that the expander knows itself. They apply as soon as their item is found, and before
// any that calls a macro. Each is a function of its arguments and its target; it may drop the item,
// or put further attributes before the rest.

import type { WrittenAttribute } from "../../model/findings.ts";
import type { Run } from "../../model/run.ts";
import { helperAttributesIn } from "../../rules/definition.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { docComment, withComment } from "../../syntax/tokens/doc-comments.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { innermostTrees, splitAtCommas } from "../../syntax/tokens/opaque.ts";
import type { CallKind, Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { isWord, type Token } from "../../syntax/tokens/token.ts";
import { ownTokensOf } from "../../syntax/tree/accessors.ts";
import {
  generated,
  isDirective,
  isRemoved,
  removeDeclaration,
  removeListItems,
  removeUnionMember,
  replaceFirstToken,
} from "../../syntax/tree/edit.ts";
import {
  firstToken,
  isNode,
  lastToken,
  NO_PARTS,
  Node,
  type Part,
} from "../../syntax/tree/node.ts";
import { isCommaList } from "../../syntax/tree/traits.ts";
import { tokensOf } from "../../syntax/tree/unparse.ts";
import { noteDropped, Predicates } from "./cfg.ts";

interface AttributeTarget {
  readonly run: Run;
  readonly within: Expansion | null;
  /** `undefined` after `#![…]`, which is about the rest of its block. */
  readonly item: Node | undefined;
  /** Puts attributes, by their insides, before those that are left. */
  insert(insides: readonly TokenStream[]): void;
}

/** `rest` is what follows the attribute's name. */
type BuiltInAttribute = (
  name: Token,
  rest: TokenStream,
  target: AttributeTarget,
) => "keep" | "drop";

const ATTRIBUTES: ReadonlyMap<string, BuiltInAttribute> = new Map(
  Object.entries<BuiltInAttribute>({
    cfg(name, rest, target) {
      const group = parenthesesOf(name, rest, target, "cfg(predicate)");
      return new Predicates(target.run, target.within).holdsIn(group.inside, group)
        ? "keep"
        : "drop";
    },
    cfg_attr(name, rest, target) {
      const usage = "cfg_attr(predicate, attribute)";
      const group = parenthesesOf(name, rest, target, usage);
      const [predicate, ...attributes] = splitAtCommas(group.inside);
      if (predicate === undefined) throw misuse(name, target, usage);
      if (new Predicates(target.run, target.within).holds(predicate, group))
        target.insert(attributes);
      return "keep";
    },
    macro_export(name, _rest, target) {
      target.run.module.exports.attributed.add(definitionIn(name, target));
      return "keep";
    },
    proc_macro: procedure("call"),
    proc_macro_attribute: procedure("attr"),
    proc_macro_derive: procedure("derive"),
  }),
);

export const BUILT_IN_ATTRIBUTES: readonly string[] = [...ATTRIBUTES.keys(), "derive", "doc"];

function procedure(kind: CallKind): BuiltInAttribute {
  return (name, rest, target) => {
    const { run, item, within } = target;
    const declaration =
      item?.kind === "export" && !item.has("default")
        ? item.child("function-declaration")
        : undefined;
    if (declaration?.child("binding") === undefined) {
      throw new CompileError(
        "bad-definition",
        `\`#[${name.text}]\` must stand before \`export function\``,
        name,
        { within },
      );
    }
    if (rest.length > 0 && kind !== "derive")
      throw new CompileError("bad-definition", `\`${name.text}\` takes no arguments`, rest.at(0), {
        within,
      });
    const helpers =
      rest.length === 0
        ? []
        : helperAttributesIn(
            parenthesesOf(name, rest, target, "proc_macro_derive(attributes(name))").inside,
          );
    run.module.definitions.procedures.set(declaration, { callKind: kind, helpers });
    return "keep";
  };
}

/** In the standard library, `#[built_in]` says that the expander does the macro's work. */
const builtIn: BuiltInAttribute = (name, _rest, target) => {
  target.run.module.definitions.builtIn.add(definitionIn(name, target));
  return "keep";
};

/**
 * Returns the item, which then stands in the place of `node`. Gives `undefined` if the item is
 * dropped, or if attributes are left that call macros.
 */
export function applyAttributes(run: Run, node: Node, within: Expansion | null): Node | undefined {
  if (run.findings.attributeCalls.has(node)) return undefined;
  const item = itemOf(node);
  if (item === undefined && !startsItsBlock(node)) {
    throw new CompileError(
      "bad-input",
      "`#![…]` must stand at the start of a file or block",
      firstToken(node),
      {
        help: "write `#[…]` for the one thing after it, which may be a block",
        within,
      },
    );
  }
  const left = resolveAttributes(run, node, within);
  if (left === null) return drop(run, node, item);
  if (left.length > 0) {
    if (item === undefined)
      throw new CompileError(
        "unknown-macro",
        `there is no attribute \`#![${left[0].name.text}]\``,
        left[0].name,
        { within },
      );
    run.findings.attributeCalls.set(node, left);
    return undefined;
  }
  if (item === undefined) return drop(run, node, node);
  dissolve(run, node, item, within);
  return item;
}

/** Runs the built-in attributes of `node`. Returns the others, or `null` if the item is to be dropped. */
export function resolveAttributes(
  run: Run,
  node: Node,
  within: Expansion | null,
): WrittenAttribute[] | null {
  const attributes = node.children().filter(({ kind }) => kind === "attribute");
  const pending = attributes
    .map(ownTokensOf)
    .map((tokens) => [tokens[0], tokens[tokens.length - 1]])
    .toReversed();
  const left: WrittenAttribute[] = [];
  const docs: string[] = [];
  run.module.usesMacros = true;
  for (let tokens = pending.pop(); tokens !== undefined; tokens = pending.pop()) {
    const [hash, brackets] = tokens;
    const written = readAttribute(hash, brackets, within);
    const { name, path, rest } = written;
    const attribute =
      name.text === "built_in" && name.source.isStandard ? builtIn : ATTRIBUTES.get(name.text);
    const doc =
      name.text === "doc" && path.length === 1
        ? (docTextOf(rest) ?? run.findings.computedDocs.get(name) ?? null)
        : null;
    if (doc !== null) {
      // The texts become one comment, which a matcher takes as one token however long it has grown.
      run.budget.spend(4 * doc.length);
      docs.push(doc);
      continue;
    }
    const insert = (insides: readonly TokenStream[]): void => {
      for (const inside of insides.toReversed()) pending.push([hash, brackets.withTrees(inside)]);
    };
    if (attribute === undefined || path.length > 1) left.push(written);
    else if (attribute(name, rest, { run, within, item: itemOf(node), insert }) === "drop")
      return null;
  }
  if (docs.length > 0) run.findings.docs.set(node, docComment(docs.join("\n")));
  return left;
}

/** Directives such as `"use client"`, and other inner attributes, may come first. */
function startsItsBlock(node: Node): boolean {
  const { parts } = node.container;
  return parts.slice(0, parts.indexOf(node)).every((part) => isRemoved(part) || isDirective(part));
}

function itemOf(node: Node): Node | undefined {
  return node.children().find(({ kind }) => kind !== "attribute");
}

function readAttribute(hash: Token, brackets: Token, within: Expansion | null): WrittenAttribute {
  const inside = innermostTrees(brackets.inside);
  const head = inside.length === 0 ? inside : innermostTrees(inside.slice(0, 1));
  if (!isWord(head.at(0)))
    throw new CompileError("unknown-macro", "this attribute has no name", brackets, { within });
  const path = head.toArray().filter(({ text }) => text !== ".");
  let end = 1;
  for (; inside.at(end).text === "." && isWord(inside.at(end + 1)); end += 2)
    path.push(inside.at(end + 1));
  return { tokens: [hash, brackets], path, name: path.at(-1)!, rest: inside.slice(end) };
}

/** A `case` takes its statements along, and `#![…]` the rest of its block. */
function drop(run: Run, node: Node, item: Node | undefined): undefined {
  const list = node.container;
  const following =
    item === undefined || item.kind === "case"
      ? list.children().slice(list.children().indexOf(node) + 1)
      : [];
  const nextClause =
    item === undefined
      ? -1
      : following.findIndex((next) => next.kind === "case" || next.child("case"));
  const dropped = nextClause < 0 ? following : following.slice(0, nextClause);
  if (list.role === "statements") noteDropped(run, tokensOf([node, ...dropped]));
  const end = lastToken(dropped.at(-1) ?? node);
  if (list.kind === "union") {
    removeUnionMember(node);
  } else if (isCommaList(list.role ?? list.kind)) {
    removeListItems([node, ...dropped]);
  } else {
    // One removal covers them all, with the comments between them.
    const gone = new Set<Part>(dropped);
    for (const part of dropped)
      Object.assign(part, { kind: "generated", parts: NO_PARTS, isUnparsed: false });
    if (gone.size > 0) list.parts = list.parts.filter((part) => !gone.has(part));
    removeDeclaration(node);
    node.last = end;
  }
  return undefined;
}

/** The item takes the node's place, so no later phase has to look through attributes. */
function dissolve({ findings }: Run, node: Node, item: Node, within: Expansion | null): void {
  const list = node.container;
  const docs = findings.docs.get(node);
  if (docs !== undefined && within !== null)
    replaceFirstToken(item, (token) =>
      withComment(token, docs).withSpacing(firstToken(node).flags),
    );
  const parts = item.kind === "jsx-attribute" ? item.parts : [item];
  list.parts.splice(list.parts.indexOf(node), 1, ...parts);
  for (const part of [item, ...parts]) if (isNode(part)) part.parent = list;
  if (within !== null) return;

  // One removal covers neighbours, with the comments between them. A decorator may keep them apart.
  const attributes = node.children().filter(({ kind }) => kind === "attribute");
  const areApart = firstToken(item).start < lastToken(attributes[attributes.length - 1]).start;
  for (const group of areApart ? attributes.map((each) => [each]) : [attributes]) {
    const first = firstToken(group[0]);
    const text =
      docs !== undefined && group[0] === attributes[0] ? [generated(docs, first)] : NO_PARTS;
    const removal = new Node("generated", text, first);
    removal.last = lastToken(group[group.length - 1]);
    findings.removedAttributes.push(removal);
  }
}

/** The text of `= "…"`. */
function docTextOf(rest: TokenStream): string | null {
  const value = innermostTrees(rest.slice(Math.min(1, rest.length)));
  return rest.at(0).text === "=" && value.length === 1 ? stringValue(value.at(0)) : null;
}

function parenthesesOf(
  name: Token,
  rest: TokenStream,
  target: AttributeTarget,
  usage: string,
): Token {
  if (rest.length !== 1 || rest.at(0).text !== "(") throw misuse(name, target, usage);
  return rest.at(0);
}

function definitionIn(name: Token, { item, within }: AttributeTarget): Node {
  const definition = item?.kind === "definition" ? item : item?.child("definition");
  if (definition !== undefined) return definition;
  throw new CompileError(
    "bad-input",
    `\`#[${name.text}]\` must stand before a \`macro_rules!\``,
    name,
    {
      within,
    },
  );
}

function misuse(name: Token, { within }: AttributeTarget, usage: string): CompileError {
  return new CompileError(
    "bad-input",
    `\`${name.text}\` takes its arguments in parentheses`,
    name,
    {
      help: `write it as \`#[${usage}]\``,
      within,
    },
  );
}

/** The tokens of the item after attributes, with the comment that any `#[doc = "…"]` among them writes. */
export function withDocs({ findings }: Run, attributed: Node, tokens: Token[]): Token[] {
  const docs = findings.docs.get(attributed);
  if (docs !== undefined && tokens.length > 0) tokens[0] = withComment(tokens[0], docs);
  return tokens;
}
