// Questions about a node that are answered by looking at the nodes around it.

import { stringValue } from "../tokens/literals.ts";
import { spell } from "../tokens/spelling.ts";
import { forEachLevel, TokenStream } from "../tokens/token-stream.ts";
import { Token } from "../tokens/token.ts";
import { expressionOf } from "./accessors.ts";
import { kinds, type NodeKind } from "./kinds.ts";
import { isNode, type Node, outermost, type Part, unwrap } from "./node.ts";
import type { Binding, Import } from "./scopes.ts";
import { traitsOf } from "./traits.ts";

const PATTERN_PARTS = kinds(
  "array-pattern",
  "object-pattern",
  "property",
  "shorthand",
  "default",
  "spread",
  "embedded",
);
const AROUND_DECLARATIONS = kinds(
  "declarator",
  "variables",
  "variable-statement",
  "types",
  "ambient",
  "embedded",
  "decorated",
);
const TRANSPARENT_TARGETS = kinds(
  "embedded",
  "parenthesized",
  "non-null",
  "cast",
  "type-assertion",
  "shorthand",
);

/** The declarator, parameter, function or other node that a binding's name belongs to. */
export function ownerOf(name: Node): Node {
  let node = name.container;
  while (PATTERN_PARTS.has(node.kind)) node = node.container;
  return node;
}

/** A capture may stand after `export` or `declare`, but no call can. */
function isAroundDeclaration({ kind, expansion }: Node): boolean {
  return AROUND_DECLARATIONS.has(kind) && expansion === null;
}

/** The `export` around a declaration's owner. */
export function exportAround(owner: Node): Node | null {
  let node = owner.parent;
  while (node !== null && isAroundDeclaration(node)) node = node.parent;
  return node?.kind === "export" && owner.kind !== "function" && owner.kind !== "class"
    ? node
    : null;
}

/** Whether a declaration exports the name itself, which `export default` does not. */
export function isExportedByName(name: Node): boolean {
  return exportAround(ownerOf(name))?.has("default") === false;
}

export function isExported(binding: Binding): boolean {
  return binding.declarations.some(isExportedByName);
}

export function hasAncestor(node: Node, kind: NodeKind): boolean {
  for (let at = node.parent; at !== null; at = at.parent) if (at.kind === kind) return true;
  return false;
}

/** Whether it is only said to exist, with `declare`. */
export function isAmbient(binding: Binding): boolean {
  if (binding.declarations.length === 0) return false;
  return binding.declarations.every((name) => {
    let node: Node | null = ownerOf(name).parent;
    while (node !== null && node.kind !== "ambient" && isAroundDeclaration(node))
      node = node.parent;
    return node?.kind === "ambient";
  });
}

/** Whether a statement is the whole body of an `if`, a loop or a label. */
export function isBody(statement: Node): boolean {
  const { parent } = outermost(statement);
  return parent !== null && traitsOf(parent.kind).body !== "none";
}

/** Whether an expression is assigned to, or counted up or down. */
export function isAssigned(expression: Node): boolean {
  let node = expression;
  while (TRANSPARENT_TARGETS.has(node.container.kind) && node.container.parent !== null)
    node = node.container;
  const parent = node.container;
  switch (parent.kind) {
    case "assignment":
    case "default":
      return parent.parts[0] === node;
    case "postfix":
    case "array-target":
    case "object-target":
      return true;
    case "unary":
      return parent.has("++") || parent.has("--");
    case "property":
    case "spread":
      return parent.container.kind === "array-target" || parent.container.kind === "object-target";
    case "for-head":
      return parent.parts[0] === node && !parent.has(";");
    default:
      return false;
  }
}

/** The operator of a binary expression or an assignment. */
export function operatorOf(node: Node): string {
  let operator = "";
  for (const part of node.parts) if (part instanceof Token) operator += part.text;
  return operator.trim();
}

/** The module that an import or a re-export names. */
export function specifierOf(statement: Node): string | null {
  const token = statement.child("module-specifier")?.parts[0];
  return token instanceof Token ? stringValue(token) : null;
}

/** The two sides of `a as b` in an import or export list. */
export function namesOf(specifier: Node): { readonly before: string; readonly after: string } {
  const parts = specifier.parts.slice(specifier.parts.length % 2 === 0 ? 1 : 0);
  const [before, after] = [parts[0], parts.at(-1)!].map((part) => {
    const token = isNode(part) ? part.token : part;
    return stringValue(token) ?? token.text;
  });
  return { before, after };
}

/** Where a binding is imported from. It stays known once the import is dropped. */
export function importOf(binding: Binding): Import | null {
  return binding.kind === "import" ? (binding.import ??= readImport(binding)) : null;
}

function readImport(binding: Binding): Import | null {
  const [declaration] = binding.declarations;
  const owner = ownerOf(declaration);
  let statement = owner;
  while (statement.kind !== "import") statement = statement.container;
  const specifier = specifierOf(statement);
  if (specifier === null) return null;
  const isNamespace = owner.textAt(owner.parts.indexOf(declaration) - 1) === "as";
  const name = owner.kind === "specifier" ? namesOf(owner).before : isNamespace ? "*" : "default";
  const rest = statement.parts.slice(
    statement.parts.indexOf(statement.need("module-specifier")) + 1,
  );
  const written = rest.filter((part): part is Token => !isNode(part) && part.text !== ";");
  const attributes = written.length === 0 ? "" : ` ${spell(TokenStream.of(written))}`;
  return { statement, specifier, name, isTypeOnly: hasAncestor(owner, "types"), attributes };
}

/** The function or class without a name of its own that `node` is, which takes that of a variable. */
export function anonymousFunctionIn(node: Node): Node | null {
  let value = unwrap(node);
  // In the outline of an imported file, parentheses are not opened.
  while ((value.kind === "parenthesized" && !value.isUnparsed) || value.kind === "cast")
    value = unwrap(expressionOf(value));
  const isAnonymous =
    (value.kind === "function" || value.kind === "class") && value.child("binding") === undefined;
  return isAnonymous || value.kind === "arrow" ? value : null;
}

/** Whether it matters here that an expression is a name or a member, and not just its value. */
export function needsReference(expression: Node): boolean {
  let node = expression;
  while (TRANSPARENT_TARGETS.has(node.container.kind)) node = node.container;
  const parent = node.container;
  if (parent.kind === "unary") return parent.has("delete") || parent.has("typeof");
  return (
    (parent.kind === "invocation" || parent.kind === "tagged-template") && parent.parts[0] === node
  );
}

export function isPattern({ kind }: Node): boolean {
  return kind === "array-pattern" || kind === "object-pattern";
}

/** How often each text of a token occurs in `roots`, also in brackets that are not parsed. */
export function countWords(roots: readonly Part[]): Map<string, number> {
  const unread: Token[] = [];
  const pending = [...roots];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (!isNode(part)) unread.push(part);
    else if (part.isUnparsed || part.parts.length === 0) unread.push(part.token);
    // The name of a property is no variable.
    else if (part.kind === "member") pending.push(...part.children());
    else for (const inner of part.parts) pending.push(inner);
  }
  const counts = new Map<string, number>();
  forEachLevel(TokenStream.of(unread), (level) => {
    for (const { text } of level.toArray()) counts.set(text, (counts.get(text) ?? 0) + 1);
  });
  return counts;
}
