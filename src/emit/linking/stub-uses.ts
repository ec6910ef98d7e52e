// Reaches a helper through the stub of its macro, where no import can: see `links.ts`.
// `docs/stubs.md` describes the format.

import { meaningOfUse } from "../../expansion/collect/declare.ts";
import type { Hop, Module, Route } from "../../model/module.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { stringLiteral } from "../../syntax/tokens/literals.ts";
import {
  append,
  code,
  expandShorthand,
  generated,
  insertAfter,
  prepend,
  rewrite,
  standIn,
} from "../../syntax/tree/edit.ts";
import { firstToken, Node, outermost } from "../../syntax/tree/node.ts";
import { importOf, ownerOf } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";
import { isChainLink } from "../../syntax/tree/traits.ts";
import type { FreshNames } from "../names/fresh.ts";
import type { HelperUse } from "../names/references.ts";
import { respellName } from "../names/rename.ts";
import { helperKey, isAssignableHelper, splitTypeOf, typeKey } from "./helper-keys.ts";

/** The first argument of a call that asks a stub for a helper. Built libraries hold it. */
export const STUB_FORMAT = "macro-rules/1";

/** React and its tools know a hook by the name under which it is called. */
const HOOK_NAME = /^use(?:[A-Z\d]|$)/;

export interface StubUse extends HelperUse {
  /** Whether the helper is part of a built library, which has run before any of its callers. */
  readonly isBuilt: boolean;
  /** Set if the route leads to no stub, but to the object that an ejected file exports for a `let`. */
  readonly isReference?: boolean;
}

export function writeStubUses(module: Module, uses: readonly StubUse[], fresh: FreshNames): void {
  const names = new HelperNames(module, fresh);
  const keys = new Map<Binding, string>();
  for (const use of uses) {
    const { node, binding, route } = use;
    const key = getOrInsert(keys, binding, () => helperKey(binding));
    if (use.isOnlyChecked && node.kind !== "type-reference") {
      respellName(node, names.forChecker(use, key));
    } else if (use.isInType) {
      const isSplit = meaningOfUse(node) === Meaning.type && splitTypeOf(binding) !== undefined;
      respellName(node, `${typePath(route)}.${isSplit ? typeKey(binding) : key}`);
    } else if (use.isAssigned) {
      const holder = use.isReference
        ? route[0].binding.name
        : ask(stubExpression(route), `=${key}`);
      respellName(node, `${holder}.value`);
    } else if (module.source.dialect.typescript && isAssertionStatement(use)) {
      // TypeScript follows `asserts` and `never` only for a callee that is a name with a written type.
      const statement = outermost(outermost(node).container).container;
      const name = fresh.numbered(key);
      const declaration = `const ${name}: typeof ${typePath(route)}.${key} = ${ask(stubExpression(route), key)};`;
      respellName(node, name);
      standIn(statement.container, statement, "generated").setParts(
        code(node.token)`{\n${declaration}\n${statement}\n}`,
      );
    } else if (needsPath(node) || HOOK_NAME.test(key)) {
      respellName(node, names.forPath(use, key));
    } else {
      expandShorthand(node);
      rewrite(node, "embedded", [
        new Node("invocation", [generated(ask(stubExpression(route), key), node.token)]),
      ]);
    }
  }
  names.finish();
}

/** Declares a name for each helper that must have one, such as a JSX tag, a decorator or a hook. */
class HelperNames {
  readonly #module: Module;
  readonly #fresh: FreshNames;
  readonly #names = new Map<Binding, string>();
  readonly #getters: string[] = [];
  #holder = "";

  constructor(module: Module, fresh: FreshNames) {
    this.#module = module;
    this.#fresh = fresh;
  }

  /** TypeScript narrows a name, and follows its `asserts` and `unique symbol`, but not a call's. */
  forChecker({ binding, route }: StubUse, key: string): string {
    return getOrInsert(this.#names, binding, () => {
      const name = this.#fresh.numbered(key);
      const path = `${typePath(route)}.${key}`;
      // `erasableSyntaxOnly` forbids the second form.
      const declaration = isAssignableHelper(binding)
        ? `declare let ${name}: typeof ${path};`
        : `// @ts-ignore\nimport ${name} = ${path};`;
      append(this.#module.root, `\n${declaration}\n`);
      return name;
    });
  }

  /** A constant if the helper has its value by now and keeps it, and otherwise a getter. */
  forPath({ binding, route, isBuilt }: StubUse, key: string): string {
    return getOrInsert(this.#names, binding, () => {
      const name = this.#fresh.numbered(key);
      const value = ask(stubExpression(route), key);
      const statement = importOf(route[0].binding)?.statement;
      if (isBuilt && !isAssignableHelper(binding) && statement !== undefined) {
        insertAfter(statement, `\nconst ${name} = /* @__PURE__ */ ${value};`);
        return name;
      }
      this.#getters.push(`get ${name}() { return ${value}; }`);
      return `${(this.#holder ||= this.#fresh.numbered("Helpers"))}.${name}`;
    });
  }

  finish(): void {
    if (this.#holder !== "")
      prepend(this.#module.root, `const ${this.#holder} = { ${this.#getters.join(", ")} };\n`);
  }
}

function ask(stub: string, key: string): string {
  return `${stub}(${stringLiteral(STUB_FORMAT)}, ${stringLiteral(key)})`;
}

function stubExpression([first, ...rest]: Route): string {
  return rest.reduce(
    (stub, hop) => withMembers(ask(stub, helperKey(hop.binding)), hop),
    withMembers(first.binding.name, first),
  );
}

function typePath([first, ...rest]: Route): string {
  return rest.reduce(
    (path, hop) => withMembers(`${path}.${helperKey(hop.binding)}`, hop),
    withMembers(first.binding.name, first),
  );
}

function withMembers(expression: string, { members }: Hop): string {
  return [expression, ...members].join(".");
}

function isAssertionStatement({ node, binding }: HelperUse): boolean {
  const call = outermost(node).container;
  if (call.kind !== "invocation" || outermost(call).container.kind !== "expression-statement")
    return false;
  const result = ownerOf(binding.declarations[0])
    .child("callable")
    ?.children()
    .findLast(({ kind }) => kind === "types");
  return (
    result?.textAt(0) === ":" && ["asserts", "never"].includes(firstToken(result.parts[1]).text)
  );
}

function needsPath(name: Node): boolean {
  let top = outermost(name);
  while (isChainLink(top.container) && top.container.parts[0] === top)
    top = outermost(top.container);
  return top.container.kind === "jsx-name" || top.container.kind === "decorator";
}
