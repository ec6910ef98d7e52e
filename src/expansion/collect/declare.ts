import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { type Node, outermost } from "../../syntax/tree/node.ts";
import { exportAround, isExportedByName, ownerOf } from "../../syntax/tree/queries.ts";
import { type Binding, type BindingKind, Meaning, type Scope } from "../../syntax/tree/scopes.ts";

/** Declares the name that `node` binds, which stands in `scope`. */
export function declareName({ module, findings }: Run, node: Node, scope: Scope): void {
  const owner = ownerOf(node);
  node.scope = scope;
  if (isOverload(owner) && !module.declarations.globalScopes.includes(scope)) {
    // It must share its implementation's name, even if a repetition wrote it in a round of its own.
    node.kind = "reference";
    findings.references.push(node);
    return;
  }
  const { declarations } = module;
  const kind = kindOf(node, owner);
  const meaning = meaningOf(node, kind, owner);
  const isMember =
    scope.kind === "body" && scope.owner?.kind === "namespace-body" && isExportedByName(node);
  const target = isMember ? scope.parent! : scopeFor(kind, owner, scope);
  const { mark } = node.token;
  const isGiven = mark !== null && isExportedByName(node);
  const callers = isGiven ? declarations.declaredIn(target, node.token, null, kind) : undefined;
  if (callers !== undefined && callers.token.mark !== mark) {
    if (!mayMerge(callers, kind, meaning)) throw declaredTwice(node.token, callers);
    declarations.share(callers, mark!);
  }
  const binding = (node.binding = declarations.declare(node, kind, meaning, target));
  if (isGiven) declarations.publish(binding);
  else if (mark !== null && exportAround(owner) !== null) offerToCaller(module, binding);
}

function mayMerge(binding: Binding, kind: BindingKind, meaning: number): boolean {
  const isRepeatable = kind === binding.kind && (kind === "enum" || kind === "var");
  return (
    (binding.meaning & meaning & Meaning.value) === 0 ||
    isRepeatable ||
    kind === "namespace" ||
    binding.kind === "namespace"
  );
}

function declaredTwice(name: Token, first: Binding): CompileError {
  return new CompileError(
    "bad-expansion",
    `the template exports \`${name.text}\`, which the file declares already`,
    name,
    {
      notes: [
        {
          message: "it is first declared here",
          span: first.token.origin?.sourceCall ?? first.token,
        },
      ],
      help: "let the caller choose the name",
    },
  );
}

/** A name in `export { name }` or `export default function name` need not be the caller's, but is if that has none. */
export function offerToCaller({ declarations }: Module, binding: Binding | null): void {
  if (binding?.isPrivate && !declarations.root.names?.has(binding.name))
    declarations.publish(binding);
}

function isOverload(owner: Node): boolean {
  if (owner.kind !== "function-declaration" || owner.container.kind !== "types") return false;
  return owner.container.container.kind !== "ambient";
}

function kindOf(node: Node, owner: Node): BindingKind {
  if (node.kind !== "binding") return node.kind === "label" ? "label" : "private-name";
  switch (owner.kind) {
    case "declarator": {
      const keyword = owner.container.textAt(0);
      return keyword === "await" ? "using" : (keyword as BindingKind);
    }
    case "parameter":
      return "parameter";
    case "parameter-property":
    case "enum-member":
      return "member";
    case "function":
    case "function-declaration":
      return "function";
    case "class":
    case "class-declaration":
      return "class";
    case "enum":
    case "namespace":
      return owner.kind;
    case "import":
    case "specifier":
      return "import";
    default:
      return "type";
  }
}

function meaningOf(name: Node, kind: BindingKind, owner: Node): number {
  switch (kind) {
    case "label":
      return Meaning.label;
    case "private-name":
      return Meaning.privateName;
    case "type":
      return Meaning.type;
    case "class":
      return Meaning.valueOrType;
    case "namespace":
      return Meaning.value | Meaning.namespace;
    case "enum":
      return Meaning.valueOrType | Meaning.namespace;
    case "import": {
      // `import * as Array` does not hide the type `Array`.
      const isStar =
        owner.kind === "import" && owner.textAt(owner.parts.indexOf(name) - 1) === "as";
      return (isStar ? Meaning.value : Meaning.valueOrType) | Meaning.namespace;
    }
    default:
      return owner.kind === "enum-member" ? Meaning.valueOrType : Meaning.value;
  }
}

function scopeFor(kind: BindingKind, owner: Node, scope: Scope): Scope {
  if (kind === "var") return scope.body;
  if (owner.kind !== "infer") return scope;
  let conditional: Scope | null = scope;
  while (conditional !== null && conditional.kind !== "conditional")
    conditional = conditional.parent;
  return conditional ?? scope;
}

/** The meaning that a use of a name asks for. */
export function meaningOfUse(use: Node): number {
  switch (use.kind) {
    case "binding":
    case "label":
    case "private-binding":
      return use.binding!.meaning;
    case "type-reference":
      return isQualifier(use) ? Meaning.namespace : Meaning.type;
    case "export-reference":
      return Meaning.valueOrType;
    case "label-reference":
      return Meaning.label;
    case "private-reference":
      return Meaning.privateName;
    default:
      return Meaning.value;
  }
}

/** Whether it is the `A` of the type `A.B`. That may also be a capture, or come from a call. */
function isQualifier(name: Node): boolean {
  const own = name.container;
  const { parent } = own.parts.length > 1 ? name : outermost(own);
  return parent?.kind === "named-type" && parent.textAt(1) === ".";
}
