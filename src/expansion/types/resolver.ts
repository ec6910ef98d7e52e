// Works out what a type is by following declarations, with no type checker. For
//
//     type Reply = Page<Omit<User, "hash">>;
//
// `evaluate.ts` turns the syntax into a reference to `Page` with one argument. Once someone opens
// that, `declarations.ts` has found `Page`, wherever it is, and its members are read with `T` standing
// for the argument. `User` is looked at only when someone opens the `Omit` in turn.
//
// Any method may throw a `Suspension`. What is remembered by then stays true, so it can be called again.

import type { CallContext } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { describeClass } from "./classes.ts";
import type { Constant } from "./constants.ts";
import { DeclarationFinder, topOf } from "./declarations.ts";
import {
  type Declaration,
  type Described,
  itemsOf,
  type TypeDescription,
  type TypeSite,
  unionOf,
  unresolved,
} from "./description.ts";
import { enumMembersOf } from "./enums.ts";
import { evaluate } from "./evaluate.ts";
import { describeInterface } from "./members.ts";
import { after, typeParameterListOf, TypeSyntax } from "./syntax.ts";
import { constantOf } from "./values.ts";

/** No type that ends needs as many generic types within one another. */
const MAX_DEPTH = 50;
const INSTANTIATION_COST = 200;

export class TypeResolver {
  readonly syntax: TypeSyntax;
  readonly declarations: DeclarationFinder;
  readonly #context: CallContext;
  readonly #ids = new Map<object | string, number>();
  readonly #typeIds = new Map<TypeDescription, number>();
  readonly #known = new Map<string, TypeDescription>();
  readonly #underWay = new Set<string>();

  constructor(context: CallContext) {
    this.#context = context;
    this.syntax = new TypeSyntax(context);
    this.declarations = new DeclarationFinder(context, this.syntax);
  }

  /** The type that `trees` spell where the call at hand stands. */
  describe(trees: TokenStream, place: Token, site = this.siteOf(this.#context)): TypeDescription {
    return evaluate(this, this.syntax.parse(trees, "type", place), site);
  }

  evaluate(node: Node, site: TypeSite): TypeDescription {
    return evaluate(this, node, site);
  }

  constantOf(expression: Node, site: TypeSite): Constant {
    return constantOf(this, expression, site);
  }

  siteOf({ run, task }: CallContext): TypeSite {
    return topOf(run.module, task.scope);
  }

  /** What a type is, behind any names. */
  open(type: TypeDescription): TypeDescription {
    const seen = new Set<number>();
    while (type.kind === "reference") {
      if (seen.has(this.idOf(type))) return circular(type.at);
      seen.add(this.idOf(type));
      type = type.target();
    }
    return type;
  }

  /** The members of a union, or the type alone, each once. Those that `keeps` picks stay named. */
  membersOf(
    type: TypeDescription,
    keeps?: (type: Described<"reference">) => boolean,
  ): TypeDescription[] {
    const members: TypeDescription[] = [];
    const seen = new Set<number>();
    const pending = [type];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (seen.has(this.idOf(next))) continue;
      seen.add(this.idOf(next));
      if (next.kind === "union") pending.push(...next.members.toReversed());
      else if (next.kind !== "reference" || keeps?.(next)) members.push(next);
      else if (this.open(next).kind === "unresolved") members.push(this.open(next));
      else pending.push(next.target());
    }
    return members;
  }

  /** Types with one id are the same. */
  idOf(type: TypeDescription): number {
    return getOrInsert(this.#typeIds, type, () => this.#intern(this.#identityOf(type)));
  }

  /** Does `work` once for these operands. That is what makes a recursive type finite. */
  remember(
    operator: object | string,
    operands: readonly TypeDescription[],
    at: Token,
    work: () => TypeDescription,
  ): TypeDescription {
    const key = this.#spell(operator, operands);
    return getOrInsert(this.#known, key, () => {
      if (this.#underWay.has(key)) return circular(at);
      this.spend(INSTANTIATION_COST);
      this.#underWay.add(key);
      try {
        return work();
      } finally {
        this.#underWay.delete(key);
      }
    });
  }

  spend(work: number): void {
    this.#context.run.budget.spend(work);
  }

  typeParametersOf({ parts, site }: Declaration): Node[] {
    const list = parts.map(({ node }) => typeParameterListOf(node)).find(Boolean);
    return list === undefined ? [] : this.syntax.items(list, site).map(({ node }) => node);
  }

  /** A use of a declared type. `given` may lack the arguments that have defaults. */
  reference(
    declaration: Declaration,
    given: readonly TypeDescription[],
    name: Token,
    site: TypeSite,
  ): Described<"reference"> {
    const parameters = this.typeParametersOf(declaration);
    let inner = { ...declaration.site, depth: parameters.length > 0 ? site.depth + 1 : 0 };
    for (const [i, parameter] of parameters.entries()) {
      const fallback = after(parameter, "=");
      const type =
        given[i] ??
        (fallback ? evaluate(this, fallback, inner) : unresolved("it lacks a type argument", name));
      const constraint = after(parameter, "extends");
      const argument = { name: parameter.need("binding").token, type, constraint };
      inner = { ...inner, arguments: [...inner.arguments, argument] };
    }
    const types = inner.arguments.map(({ type }) => type);
    const target = (): TypeDescription =>
      this.remember(declaration, types, name, () => {
        if (inner.depth > MAX_DEPTH) throw this.#endless(name);
        return ownedBy(declaration, this.#instantiate(declaration, inner, name));
      });
    return { kind: "reference", name, site, declaration, arguments: types, target, at: name };
  }

  #instantiate(declaration: Declaration, site: TypeSite, use: Token): TypeDescription {
    const nodes = declaration.parts.map(({ node }) => node);
    if (nodes.some(({ kind }) => kind === "enum"))
      return { kind: "union", members: enumMembersOf(this, declaration), at: declaration.name };
    const classNode = nodes.find(({ kind }) => kind === "class-declaration");
    if (classNode !== undefined) return describeClass(this, declaration, classNode, site);
    const first = nodes.find(({ kind }) => kind === "type-declaration");
    if (first === undefined)
      return unresolved(`what \`${use.text}\` stands for is not known at run time`, use);
    const aliased = after(first.need("generic-scope"), "=");
    if (aliased === undefined) return describeInterface(this, declaration, site);
    return evaluate(this, aliased, site, declaration);
  }

  #identityOf(type: TypeDescription): object | string {
    switch (type.kind) {
      case "reference":
        return this.#spell(type.declaration ?? type.lost ?? type.name.text, type.arguments);
      case "literal":
        return `${typeof type.value} ${String(type.value)}`;
      case "enum-member":
        return `${this.#intern(type.owner)}.${type.name} ${type.standsAlone}`;
      case "template":
        return JSON.stringify([type.texts, type.holes]);
      case "list":
        return this.#spell(`list ${type.required} ${type.elements.length}`, itemsOf(type));
      case "union":
        return this.#spell("union", type.members);
      case "set":
        return this.#spell("set", [type.element]);
      case "map":
        return this.#spell("map", [type.key, type.value]);
      case "instance":
        return `new ${type.name}`;
      case "object":
      case "parameter":
      case "unresolved":
        return type;
      default:
        return type.kind;
    }
  }

  #spell(operator: object | string, operands: readonly TypeDescription[]): string {
    return `${this.#intern(operator)}<${operands.map((type) => this.idOf(type)).join()}>`;
  }

  #intern(identity: object | string): number {
    return getOrInsert(this.#ids, identity, () => this.#ids.size);
  }

  #endless(name: Token): CompileError {
    return new CompileError("limit", `the type \`${name.text}\` grows without end`, name, {
      label: `each use of it leads to another with larger arguments, more than ${MAX_DEPTH} deep`,
    });
  }
}

function circular(at: Token): TypeDescription {
  return unresolved("it is defined by itself", at);
}

function ownedBy(owner: Declaration, type: TypeDescription): TypeDescription {
  if (type.kind === "object") return { ...type, owner };
  if (type.kind !== "union" || !type.members.some(({ kind }) => kind === "object")) return type;
  return unionOf(
    type.members.map((member) => ownedBy(owner, member)),
    type.at,
  );
}
