// Changing the tree. A change is noted on the way up to the root, so that the printer can leave
// the rest of the file as it is.

import type { Expansion } from "../tokens/origin.ts";
import { COMMENT, END, JOINT, Token } from "../tokens/token.ts";
import { bodyOf } from "./accessors.ts";
import type { NodeKind, Position } from "./kinds.ts";
import { firstToken, isNode, lastToken, NO_PARTS, Node, type Part, unwrap } from "./node.ts";
import { isBody } from "./queries.ts";

const DOCS_ABOVE = /(?<=^\s*|\n[ \t]*)\/\*\*(?:(?!\*\/)[^])*\*\/[ \t]*\r?\n?[ \t]*$/;
const ABOUT_THE_FILE = /@(?:license|preserve|file|module|packageDocumentation|jsx|vitest|jest)/;

/** Notes that the text from `node.token` to `node.last` must be printed anew. */
function markReplaced(node: Node): void {
  node.change = "replaced";
  for (let at = node.parent; at !== null && at.change === "none"; at = at.parent)
    at.change = "inside";
}

/** Puts an empty node in the place of `part`, for the caller to fill. It may take `part` in. */
export function standIn(
  parent: Node,
  part: Part,
  kind: NodeKind,
  role: Position | null = null,
  index = parent.parts.indexOf(part),
): Node {
  const node = new Node(kind, NO_PARTS, firstToken(part));
  node.last = lastToken(part);
  node.role = role;
  node.parent = parent;
  parent.parts[index] = node;
  markReplaced(node);
  return node;
}

/** Gives a node other parts. It keeps its identity, and its place in the text. */
export function rewrite(node: Node, kind: NodeKind, parts: Part[]): void {
  node.last = lastToken(node);
  node.token = firstToken(node);
  node.kind = kind;
  node.isUnparsed = false;
  node.setParts(parts);
  markReplaced(node);
}

/** For a token that differs only in its comments and spacing. */
export function replaceFirstToken(node: Node, replace: (token: Token) => Token): void {
  while (node.token === END && isNode(node.parts[0])) node = node.parts[0];
  if (node.token !== END) node.token = replace(node.token);
  else node.parts[0] = replace(firstToken(node));
}

export function remove(parent: Node, part: Part): void {
  if (isNode(part)) rewrite(part, "generated", NO_PARTS);
  else standIn(parent, part, "generated");
}

/** Removes a statement or member, and the documentation right above it. A body leaves `{}`. */
export function removeDeclaration(node: Node): void {
  const staysAsBody = isBody(node);
  rewrite(node, staysAsBody ? "embedded" : "generated", NO_PARTS);
  if (staysAsBody) node.role = "statements";
  removeDocsAbove(node);
}

/** For a node that is replaced. */
export function removeDocsAbove(node: Node): void {
  const { source, gap, start, flags, origin } = node.token;
  const docs =
    (flags & COMMENT) === 0 || origin !== null
      ? null
      : DOCS_ABOVE.exec(source.text.slice(gap, start));
  if (docs !== null && !ABOUT_THE_FILE.test(docs[0])) {
    node.token = new Token("punct", "", flags, source, gap, gap + docs.index, start);
  }
}

/** Puts `text` at the start of a file, a block or a class, after any directives. */
export function prepend(list: Node, text: string): void {
  const directive = lastDirectiveIn(list);
  if (directive !== null) return insertAfter(directive, `\n${text.trimEnd()}`);
  const next = list.parts.length > 0 ? firstToken(list.parts[0]) : list.token.closer;
  const token = generated(text, next);
  if (list.token.origin !== null) token.origin ??= list.token.origin;
  insert(list, 0, token);
}

/** Puts `text` right after `node`, and after all that was put there before. */
export function insertAfter(node: Node, text: string): void {
  const { container } = node;
  const { source, end, origin } = lastToken(node);
  const token = new Token("generated", text, 0, source, end, end, end);
  token.origin = origin;
  let index = container.parts.indexOf(node) + 1;
  while (isInsertionAt(container.parts[index], end)) index++;
  insert(container, index, token);
}

function isInsertionAt(part: Part | undefined, offset: number): boolean {
  return isNode(part) && part.token.kind === "generated" && part.token.gap === offset;
}

function insert(list: Node, index: number, token: Token): void {
  const node = new Node("generated", [token], token);
  node.parent = list;
  list.parts.splice(index, 0, node);
  markReplaced(node);
}

/** The last of the directives, such as `"use client"`, with which the output starts. A macro may have written it. */
export function lastDirectiveIn(list: Node): Node | null {
  let last: Node | null = null;
  for (const statement of flatStatementsIn(list)) {
    if (!isDirective(statement)) break;
    last = statement;
  }
  return last;
}

/** Puts a statement on a line of its own before the part of the file at `index`, or at its end. */
export function insertStatement(root: Node, index: number, statement: Node): void {
  const { source } = root.token;
  const previous = root.parts[index - 1];
  // A comment before the next statement stays with it.
  const at = previous === undefined ? firstToken(root.parts[index]).start : lastToken(previous).end;
  const token = new Token("generated", "", 0, source, -1, at, at);
  const tag = code(token);
  const node = new Node("generated", previous ? tag`\n${statement}` : tag`${statement}\n`, token);
  node.parent = root;
  root.parts.splice(index, 0, node);
  markReplaced(node);
}

/** Puts `text` at the very end of a file, where it comes between no comment and its statement. */
export function append(root: Node, text: string): void {
  const { source, end } = root.token;
  insert(root, root.parts.length, new Token("generated", text, 0, source, end, end, end));
}

/** Puts an empty node at the very end of a file, for more statements of an expansion. */
export function appendStatements(root: Node, expansion: Expansion): Node {
  append(root, "\n");
  const { token } = bodyOf(root);
  const node = new Node("embedded", NO_PARTS, token);
  node.role = "statements";
  node.expansion = expansion;
  node.parent = root;
  root.parts.push(node);
  markReplaced(node);
  return node;
}

export function isDirective(part: Part): boolean {
  return (
    isNode(part) &&
    part.kind === "expression-statement" &&
    isNode(part.parts[0]) &&
    unwrap(part.parts[0]).kind === "literal" &&
    firstToken(unwrap(part.parts[0])).kind === "string"
  );
}

export function isRemoved(part: Part): boolean {
  return isNode(part) && part.kind === "generated" && part.parts.length === 0;
}

/** Removes items of one list, each with a comma beside it, without making or losing a hole. */
export function removeListItems(items: readonly Node[]): void {
  const list = items[0].container;
  const doomed = new Set<Part>(items);
  /** The comma after the last item that stays. */
  let lastComma = -1;
  let previous: "kept" | "removed" | "comma" = "comma";
  list.parts.forEach((part, i) => {
    if (doomed.has(part)) {
      remove(list, part);
      previous = "removed";
    } else if (list.textAt(i) === ",") {
      if (previous === "removed") standIn(list, part, "generated", null, i);
      else lastComma = previous === "kept" ? i : -1;
      previous = "comma";
    } else if (isNode(part) && !isRemoved(part) && previous !== "removed") {
      previous = "kept";
      lastComma = -1;
    }
  });
  if ((previous as string) === "removed" && lastComma >= 0)
    standIn(list, list.parts[lastComma], "generated", null, lastComma);
}

/** Removes a member of a union, with a `|` beside it. A union of nothing is `never`. */
export function removeUnionMember(member: Node): void {
  const union = member.container;
  const index = union.parts.indexOf(member);
  const isLast = union.children().every((other) => other === member || isRemoved(other));
  rewrite(member, "generated", isLast ? [generated("never", firstToken(member))] : NO_PARTS);
  const hadItsBar = holdsItsBar(member);
  removeDocsAbove(member);
  if (hadItsBar) return void union.parts.splice(index - 1, 1);
  if (isLast) return;
  const isBar = (at: number): boolean =>
    union.textAt(at) === "|" && !holdsItsBar(union.parts[at + 1]);
  const taken = isBar(index + 1)
    ? index + 1
    : union.parts.findLastIndex((_, at) => at < index && isBar(at));
  if (taken >= 0) standIn(union, union.parts[taken], "generated", null, taken);
}

/** Whether a member of a union is written as `#[…] | member`, so that its text includes the `|`. */
export function holdsItsBar(member: Part | undefined): boolean {
  if (!isNode(member)) return false;
  const { parts } = member.container;
  const [bar, first] = [parts[parts.indexOf(member) - 1], firstToken(member)];
  if (!(bar instanceof Token) || first.origin !== null) return false;
  return bar.origin === null && bar.start > first.start && bar.start < lastToken(member).start;
}

/** Code that maps to where `place` does. With `JOINT`, what comes next touches it. */
export function generated(text: string, place: Token, flags = 0): Token {
  const token = new Token("generated", text, flags, place.source, -1, place.start, place.start);
  token.origin = place.origin;
  return token;
}

/** A tag for template literals that gives the parts of generated code, with nodes in its holes. */
export type CodeTag = (
  text: TemplateStringsArray,
  ...holes: (string | Part | readonly Part[])[]
) => Part[];

/** An array in a hole is put in as it is. A line break in the text is indented by the printer. */
export function code(place: Token): CodeTag {
  return (text, ...holes) => {
    const parts: Part[] = [];
    let pending = text[0];
    holes.forEach((hole, i) => {
      if (typeof hole === "string") {
        pending += hole + text[i + 1];
        return;
      }
      if (pending !== "") parts.push(generated(pending, place, JOINT));
      for (const part of [hole].flat()) parts.push(part);
      pending = text[i + 1];
    });
    if (pending !== "") parts.push(generated(pending, place));
    return parts;
  };
}

/** The parts with `separator` between them. */
export function joined(parts: readonly Part[], separator: string, place: Token): Part[] {
  return parts.flatMap((part, i) =>
    i === 0 ? [part] : [generated(separator, place, JOINT), part],
  );
}

/** Wraps an expression that is moved, so that it gets parentheses if its new place needs them. */
export function embed(expression: Node): Node {
  const node = new Node("embedded", [expression], END);
  node.role = "expression";
  return node;
}

/** Turns `{ name }` into `{ name: name }`, so that the value may change without the key. */
export function expandShorthand(name: Node): void {
  const shorthand = name.container;
  if (shorthand.kind !== "shorthand") return;
  const { token } = name;
  const key = token.text === "__proto__" ? '["__proto__"]' : token.text;
  rewrite(shorthand, "property", code(token)`${key}: ${name}`);
}

/** The statements of a list that still do something. */
export function statementsIn(list: Node): Node[] {
  return list.children().filter((node) => node.kind !== "empty" && !isRemoved(node));
}

/** The same, with the statements of each expansion in its place. A recursion may nest those thousands deep. */
export function* flatStatementsIn(list: Node): Generator<Node> {
  const pending = list.children().reverse();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.kind === "embedded" && !node.isUnparsed)
      for (const inner of node.children().reverse()) pending.push(inner);
    else if (!isRemoved(node)) yield node;
  }
}
