// Puts each value of `context.hoist` as near to the top of the file as it can be made.

import { resolveName } from "../../expansion/resolve/lookup.ts";
import type { Hoisted } from "../../model/findings.ts";
import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { insertStatement, lastDirectiveIn } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import {
  descendants,
  firstToken,
  isNode,
  type Node,
  type Part,
  unwrap,
} from "../../syntax/tree/node.ts";
import { hasAncestor } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";
import { resolveUse } from "../names/references.ts";
import { bindingUsedBy, ownersOf } from "./needs.ts";
import { isTiedTo } from "./ties.ts";

const CALLS = kinds("invocation", "new", "tagged-template");

export function placeHoisted({ module, findings }: Run): void {
  if (findings.hoisted.length === 0) return;
  module.lazyRegions.openAll();
  const { root } = module;
  const pending = new Map(findings.hoisted.map((hoisted) => [hoisted.statement, hoisted]));
  const placed = new Set<Part>();
  const after = (statement: Node): number => root.parts.indexOf(topLevelAround(statement)) + 1;
  const directive = lastDirectiveIn(root);
  let top = directive === null ? 0 : after(directive);
  while (isImport(root.parts[top])) top++;

  const place = (hoisted: Hoisted): void => {
    pending.delete(hoisted.statement);
    const reads = readsOf(hoisted, module);
    const declarations = reads.map(({ binding }) => topLevelAround(binding.declarations[0]));
    // A call within the value may have hoisted another.
    for (const declaration of declarations) {
      const inner = pending.get(declaration);
      if (inner !== undefined) place(inner);
    }
    const indirect = readsByCallsOf(hoisted, module)
      .map((binding) => after(binding.declarations[0]))
      .filter((end) => end < after(hoisted.call));
    let index = Math.max(top, ...declarations.map(after), ...indirect);
    const isAtTop = index === top;
    while (placed.has(root.parts[index])) index++;
    const isCalledAtOnce = hoisted.scope.owner === null && reads.length > 0;
    const call = isCalledAtOnce ? after(hoisted.call) : 0;
    const late = reads.find((_, i) => call > 0 && after(declarations[i]) >= call);
    if (late !== undefined) throw unavailable(late, hoisted);
    insertStatement(root, index, hoisted.statement);
    placed.add(root.parts[index]);
    if (isAtTop) top = index + 1;
  };
  for (const hoisted of pending.values()) place(hoisted);
}

function isImport(part: Part | undefined): boolean {
  if (!isNode(part)) return false;
  const node = unwrap(part);
  return (node.child("import") ?? node).kind === "import";
}

function topLevelAround(node: Node): Node {
  while (node.container.parent !== null) node = node.container;
  return node;
}

interface NameRead {
  readonly use: Node;
  readonly binding: Binding;
}

/** What the value reads while it is made, and that has no value until its declaration has run. */
function readsOf(hoisted: Hoisted, module: Module): NameRead[] {
  const inside = descendants([hoisted.statement]);
  return [...inside].flatMap((use) => {
    if (isTiedTo(use, hoisted.statement) && !hasAncestor(use, "types")) throw tied(use, hoisted);
    if (use.kind !== "reference" || hasAncestor(use, "types")) return [];
    const atTop = resolveUse(module, use);
    if (atTop !== null && inside.has(atTop.binding.declarations[0])) return [];
    const atCall = resolveName(module, use.token, hoisted.scope, Meaning.value);
    if (atCall === null || atCall.route.length > 0) return [];
    const { binding } = atCall;
    if (binding.scope.depth > 0) throw unavailable({ use, binding }, hoisted);
    const isReady = binding.kind === "import" || binding.kind === "function";
    return isReady || use.ownScope.owner !== null ? [] : { use, binding };
  });
}

/** The top-level declarations that it may read too, if it calls a function of its own or of the file. */
function readsByCallsOf({ statement }: Hoisted, module: Module): Binding[] {
  const inside = descendants([statement]);
  if (![...inside].some(({ kind }) => CALLS.has(kind))) return [];
  const found = new Set<Binding>();
  for (const use of inside) {
    const binding = bindingUsedBy(use, module);
    if (binding === null || binding.scope.depth > 0 || found.has(binding)) continue;
    found.add(binding);
    for (const node of descendants(ownersOf(binding))) inside.add(node);
  }
  return [...found].filter(({ kind }) => kind !== "import" && kind !== "function");
}

function tied(node: Node, { expansion }: Hoisted): CompileError {
  const token = firstToken(node);
  const message = `${expansion.label} makes this value at the top of the file, where \`${token.text}\` cannot stand`;
  return new CompileError("bad-input", message, token, { within: expansion });
}

function unavailable({ use, binding: { token } }: NameRead, { expansion }: Hoisted): CompileError {
  return new CompileError(
    "bad-input",
    `${expansion.label} makes this value at the top of the file, where \`${token.text}\` has none`,
    use.token,
    { notes: [{ message: "it is declared here", span: token }], within: expansion },
  );
}
