import { attributeNamesIn, compileRules, type Rule } from "../rules/definition.ts";
import type { Warning } from "../syntax/compile-error.ts";
import { getOrInsert } from "../syntax/maps.ts";
import type { CallKind, Mark, Site } from "../syntax/tokens/origin.ts";
import type { Token } from "../syntax/tokens/token.ts";
import { definitionOf } from "../syntax/tree/accessors.ts";
import type { Node } from "../syntax/tree/node.ts";
import type { Scope } from "../syntax/tree/scopes.ts";
import type { BuiltIn } from "./built-in.ts";
import type { Module } from "./module.ts";

/** Definitions that the walk has yet to pass come after all that it has, in their own order. */
const NOT_PASSED = 2 ** 30;

/**
 * How a macro is run: by its rules, as a function at build time, or by the expander itself. The last
 * is for a `#[built_in]` definition in the standard library, and goes by its name.
 */
export type MacroKind = "rules" | "procedural" | "built-in";

/** What a `#[proc_macro…]` attribute says of its function. */
export interface Procedure {
  readonly callKind: CallKind;
  /** A derive's helper attributes. */
  readonly helpers: readonly string[];
}

/** What a call names: a definition, or a built-in of the prelude, which needs none. */
export type Callee = Macro | BuiltIn;

/** One `macro_rules!` definition or procedural macro, and where it stands. */
export class Macro implements Site {
  readonly kind: MacroKind;
  readonly module: Module;
  readonly node: Node;
  readonly name: Token;
  readonly scope: Scope;
  order: number;
  readonly #procedure: Procedure | undefined;
  #rules: readonly Rule[] | undefined;

  constructor(module: Module, node: Node, scope: Scope, index: number) {
    const { builtIn, procedures } = module.definitions;
    const procedure = procedures.get(node);
    this.module = module;
    this.node = node;
    this.name = procedure === undefined ? definitionOf(node).name : node.need("binding").token;
    this.scope = scope;
    this.kind = procedure !== undefined ? "procedural" : builtIn.has(node) ? "built-in" : "rules";
    this.#procedure = procedure;
    this.order = NOT_PASSED + index;
  }

  /**
   * Its rules. Those of a built-in only say what it takes. A module that is only imported compiles
   * the macros that are called, and no others.
   */
  compile(warnings: Warning[] = []): readonly Rule[] {
    return (this.#rules ??=
      this.kind === "procedural" ? [] : compileRules(definitionOf(this.node).body, warnings));
  }

  takes(kind: CallKind): boolean {
    return this.#procedure?.callKind === kind || this.compile().some((rule) => rule.kind === kind);
  }

  helperAttributes(): readonly string[] {
    return this.#procedure?.helpers ?? this.compile().flatMap(({ helpers }) => helpers);
  }

  /** The names in each `#[name …]` that the matchers of its derive rules spell out. */
  matchedAttributes(): string[] {
    const rules = this.kind === "rules" ? this.compile() : [];
    return rules.flatMap(({ kind, token }) =>
      kind === "derive" ? attributeNamesIn(token.inside) : [],
    );
  }

  /** How a call of it is written, under the name that the caller knows it by. */
  usage(name: string): string {
    if (this.takes("call")) return `${name}!(…)`;
    return this.takes("attr") ? `#[${name}]` : `#[derive(${name})]`;
  }
}

/** The macro whose template has put this mark on its tokens; `null` for a built-in. */
export function macroOf(mark: Mark): Macro | null {
  return mark.expansion.defSite as Macro | null;
}

/** The definitions of one file, those that its expansions make included. */
export class Definitions {
  readonly all: Macro[] = [];
  /** The definitions that have `#[built_in]`. */
  readonly builtIn = new Set<Node>();
  /** The functions that are macros. A file that has any is build-time code. */
  readonly procedures = new Map<Node, Procedure>();
  /** By the mark of the name, then by its text. */
  readonly #byMark = new Map<Mark | null, Map<string, Macro[]>>();
  /** Those that templates have named themselves. */
  readonly #fromTemplates = new Map<string, Macro[]>();

  readonly #lastPassed = new Map<readonly Macro[], Macro>();

  define(module: Module, node: Node, scope: Scope): Macro {
    const macro = new Macro(module, node, scope, this.all.length);
    const { text, mark } = macro.name;
    const owner = mark?.root ?? null;
    const byName = getOrInsert(this.#byMark, owner, () => new Map<string, Macro[]>());
    getOrInsert(byName, text, () => []).push(macro);
    if (mark !== null) getOrInsert(this.#fromTemplates, text, () => []).push(macro);
    this.all.push(macro);
    return macro;
  }

  /** Notes that the walk has come to the definition. */
  pass(macro: Macro, order: number): void {
    macro.order = order;
    this.#lastPassed.set(this.#named(macro.name.text, macro.name.mark), macro);
  }

  /** The nearest definition before the site, in its block or an enclosing one. */
  before(name: string, mark: Mark | null, site: Site): Macro | null {
    if (this.all.length === 0) return null;
    const last = this.#lastPassed.get(this.#named(name, mark));
    if (
      last !== undefined &&
      last.order <= site.order &&
      site.order < NOT_PASSED &&
      last.scope.encloses(site.scope)
    )
      return last;
    let nearest: Macro | null = null;
    for (const macro of this.#named(name, mark)) {
      const isNearer =
        macro.order <= site.order && (nearest === null || macro.order > nearest.order);
      if (isNearer && macro.scope.encloses(site.scope)) nearest = macro;
    }
    return nearest;
  }

  /** The first definition after the site, innermost block first. */
  after(name: string, mark: Mark | null, site: Site): Macro | null {
    let first: Macro | null = null;
    for (const macro of this.#named(name, mark)) {
      const isNearer = first === null || macro.scope.depth > first.scope.depth;
      if (isNearer && macro.scope.encloses(site.scope)) first = macro;
    }
    return first;
  }

  /** The last definition that some template has made under a name of its own. */
  fromTemplate(name: string, scope: Scope): Macro | null {
    return this.#fromTemplates.get(name)?.findLast((macro) => macro.scope.encloses(scope)) ?? null;
  }

  #named(name: string, mark: Mark | null): readonly Macro[] {
    return this.#byMark.get(mark?.root ?? null)?.get(name) ?? [];
  }
}
