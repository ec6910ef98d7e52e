// What the function of a `comptime!` needs of its file in order to run.

import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { hasAncestor, importOf, isAmbient, ownerOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { JsxFactories } from "../names/jsx-factories.ts";
import { resolveUse } from "../names/references.ts";
import { isTiedTo } from "./ties.ts";

export interface Needs {
  /** The imports and top-level declarations. */
  readonly bindings: ReadonlySet<Binding>;
  /** Every node that is run. */
  readonly nodes: ReadonlySet<Node>;
  /** The functions of the other calls within those. They will have become values. */
  readonly calls: ReadonlySet<Node>;
}

const DECLARATIONS = kinds("function-declaration", "class-declaration", "enum", "namespace");

export function needsOf(call: Node, { module, findings }: Run, factories: JsxFactories): Needs {
  const bindings = new Set<Binding>();
  const nodes = new Set<Node>();
  const calls = new Set<Node>();
  const topLevel = (names: Iterable<string>): Binding[] =>
    [...names].flatMap((name) => module.declarations.root.names?.get(name) ?? []);
  const groups = [[call]];
  for (const roots of groups) {
    const inside = new Set(roots);
    for (const node of inside) {
      for (const child of node.children())
        (findings.comptimeFunctions.has(child) ? calls : inside).add(child);
    }
    for (const node of inside) {
      nodes.add(node);
      if (roots[0] === call) rejectTiesToCaller(node, call);
      const used =
        node.kind === "jsx-element" ? topLevel(factories.names) : [bindingUsedBy(node, module)];
      for (const binding of used) {
        if (binding === null || bindings.has(binding) || isAmbient(binding)) continue;
        if (inside.has(binding.declarations[0])) continue;
        if (!isAvailable(binding)) throw unavailable(node.token, binding, call);
        bindings.add(binding);
        groups.push(ownersOf(binding));
      }
    }
  }
  return { bindings, nodes, calls };
}

/** What a use of a value needs of this file: its declaration, or the import that leads to it. */
export function bindingUsedBy(node: Node, module: Module): Binding | null {
  if ((node.kind !== "reference" && node.kind !== "export-reference") || hasAncestor(node, "types"))
    return null;
  const resolved = resolveUse(module, node);
  if (resolved === null || resolved.route.length === 0) return resolved?.binding ?? null;
  return node.binding ?? resolved.route[0].binding;
}

/** The declarations that make its value: several for a merged enum, or a class with a namespace. */
export function ownersOf({ kind, declarations }: Binding): Node[] {
  return kind === "import"
    ? []
    : declarations.filter((name) => !hasAncestor(name, "types")).map(ownerOf);
}

function isAvailable(binding: Binding): boolean {
  if (binding.kind === "import") return importOf(binding) !== null;
  const isFixed = (owner: Node): boolean =>
    owner.kind === "declarator" ? owner.container.has("const") : DECLARATIONS.has(owner.kind);
  return binding.scope.depth === 0 && ownersOf(binding).every(isFixed);
}

function rejectTiesToCaller(node: Node, call: Node): void {
  if (!isTiedTo(node, call)) return;
  const token = firstToken(node);
  if (node.kind === "literal" || node.kind === "reference") throw unavailable(token, null, call);
  throw new CompileError("bad-input", `\`${token.text}\` cannot leave a \`comptime!\``, token, {
    label: "this would run at build time, where the function around the call does not",
    help: "end the block with its value, or move the code to a function and call that",
  });
}

function unavailable(token: Token, binding: Binding | null, call: Node): CompileError {
  return new CompileError("bad-input", `\`${token.text}\` has no value at build time`, token, {
    notes: binding === null ? [] : [{ message: "it is declared here", span: binding.token }],
    help: "`comptime!` may use the file's imports, and its top-level constants, functions, classes and enums",
    within: firstToken(call).origin,
  });
}
