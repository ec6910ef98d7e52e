// Gives a binding another text, and keeps all that could tell: keys, imported and exported names,
// and the `name` of the caller's functions and classes.

import type { Module } from "../../model/module.ts";
import { stringLiteral, stringValue } from "../../syntax/tokens/literals.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { ownTokensOf, rightOf } from "../../syntax/tree/accessors.ts";
import {
  code,
  expandShorthand,
  generated,
  prepend,
  remove,
  rewrite,
  standIn,
} from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { isNode, type Node, outermost } from "../../syntax/tree/node.ts";
import {
  anonymousFunctionIn,
  exportAround,
  isExported,
  operatorOf,
  ownerOf,
} from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "./fresh.ts";

const INITIALIZED = kinds("declarator", "parameter", "default");
const NAMING_OPERATORS = new Set(["=", "&&=", "||=", "??="]);

/** The anonymous function or class that takes its `name` from this use of a variable. */
export function functionNamedBy(use: Node): Node | null {
  const target = outermost(use.container.kind === "shorthand" ? use.container : use);
  const parent = target.container;
  const names =
    parent.kind === "assignment"
      ? NAMING_OPERATORS.has(operatorOf(parent))
      : INITIALIZED.has(parent.kind) && parent.has("=");
  if (!names || rightOf(parent) === target) return null;
  return anonymousFunctionIn(rightOf(parent));
}

/** Replaces a name by `text`, which may be any expression that binds like a name. */
export function respellName(name: Node, text: string): void {
  expandShorthand(name);
  rewrite(name, "generated", [generated(text, name.token)]);
}

/** For a global that a name hides which must stay as it is. */
export function reachGlobally(use: Node): void {
  respellName(use, `globalThis.${use.token.text}`);
}

export class Renamer {
  readonly #module: Module;
  readonly #fresh: FreshNames;
  /** Uses that are written later, from the binding's name. */
  readonly #indirect: ReadonlySet<Node>;
  /** Declarations that lose their `export`, since a name in them has changed. */
  readonly #exports = new Set<Node>();

  constructor(module: Module, fresh: FreshNames, indirect: ReadonlySet<Node>) {
    this.#module = module;
    this.#fresh = fresh;
    this.#indirect = indirect;
  }

  rename(binding: Binding, uses: readonly Node[]): void {
    const old = binding.name;
    const wasExported = isExported(binding);
    const name = (binding.name = this.#fresh.numbered(old));
    for (const use of uses) {
      if (this.#indirect.has(use)) continue;
      const owner = ownerOf(use);
      const statement = wasExported ? exportAround(owner) : null;
      if (statement !== null && (use.kind === "binding" || owner.kind === "function-declaration"))
        this.#exports.add(statement);
      if (!binding.isPrivate) this.#keepFunctionName(use, owner, old);
      const isWholeSpecifier = owner.kind === "specifier" && !owner.has("as");
      respellName(
        use,
        !isWholeSpecifier
          ? name
          : use.kind === "binding"
            ? `${old} as ${name}`
            : `${name} as ${old}`,
      );
    }
  }

  finish(): void {
    if (this.#exports.size === 0) return;
    const { declarations, root } = this.#module;
    const exported = declarations.all.filter((binding) =>
      binding.declarations.some((name) => this.#exports.has(exportAround(ownerOf(name))!)),
    );
    const list = exported.map(({ name, token }) =>
      name === token.text ? name : `${name} as ${token.text}`,
    );
    for (const statement of this.#exports) remove(statement, statement.parts[0]);
    prepend(root, `export { ${list.join(", ")} };\n`);
  }

  #keepFunctionName(use: Node, owner: Node, name: string): void {
    const tag = code(use.token);
    const define = `${this.#fresh.global("Object")}.defineProperty`;
    const descriptor = `"name", { value: ${stringLiteral(name)} }`;
    const anonymous = functionNamedBy(use);
    if (anonymous !== null) {
      standIn(anonymous.container, anonymous, "generated").setParts(
        tag`({ ${name}: ${anonymous} }).${name}`,
      );
    } else if (use.kind !== "binding") {
      return;
    } else if (owner.kind === "function") {
      standIn(owner.container, owner, "invocation").setParts(
        tag`${define}(${owner}, ${descriptor})`,
      );
    } else if (owner.kind === "function-declaration") {
      // The function can be called from the start of its block.
      let list = owner.container;
      while (
        list.kind !== list.role &&
        list.kind !== "generated" &&
        isNode(list.parent ?? undefined)
      )
        list = list.container;
      prepend(list, `${define}(${use.binding!.name}, ${descriptor});\n`);
    } else if (owner.kind === "class" || owner.kind === "class-declaration") {
      const body = owner.need("generic-scope").need("class-body");
      const own = `${this.#fresh.global("Object")}.getOwnPropertyDescriptor(this, "name")?.value`;
      const guard = body.children().some(mayReplaceName) ? `if (typeof ${own} === "string") ` : "";
      prepend(body, `static { ${guard}${define}(this, ${descriptor}); } `);
    }
  }
}

/** A static method or accessor `name` is defined before any static block runs, and must stay. */
function mayReplaceName(member: Node): boolean {
  if (member.kind === "embedded") return member.children().some(mayReplaceName);
  if (!member.has("static") || member.child("callable") === undefined) return false;
  const isName = (token: Token): boolean => (stringValue(token) ?? token.text) === "name";
  return (
    ownTokensOf(member).some(isName) ||
    member.children().some(({ kind }) => kind === "computed-key" || kind === "embedded")
  );
}
