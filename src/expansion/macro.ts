import { compileRules, type Rule } from "../rules/definition.ts";
import type { Warning } from "../syntax/compile-error.ts";
import type { Node } from "../syntax/tree/node.ts";
import type { CallKind, Mark, Site } from "../syntax/tokens/origin.ts";
import type { Scope } from "../syntax/tree/scopes.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { BuiltIn } from "./built-ins/built-in.ts";
import { STANDARD_BUILT_INS } from "./built-ins/index.ts";
import type { Module } from "./module.ts";
import { type Procedure, runnerOf } from "./procedural/calls.ts";

/** Definitions that the walk has yet to pass come after all that it has, in their own order. */
const NOT_PASSED = 2 ** 30;

/** One `macro_rules!` definition or procedural macro, and where it stands. */
export class Macro implements Site {
  readonly module: Module;
  readonly node: Node;
  readonly name: Token;
  readonly scope: Scope;
  readonly procedure: Procedure | null;
  /** Set if it is not run by its rules. */
  readonly builtIn: BuiltIn | null;
  order: number;
  #rules: readonly Rule[] | undefined;

  constructor(module: Module, node: Node, scope: Scope, index: number) {
    const { builtIn, procedures } = module.definitions;
    this.module = module;
    this.node = node;
    this.procedure = procedures.get(node) ?? null;
    this.name = this.procedure === null ? (node.parts[2] as Token) : node.child("binding")!.token;
    this.scope = scope;
    this.builtIn =
      this.procedure !== null
        ? runnerOf(this)
        : builtIn.has(node)
          ? STANDARD_BUILT_INS.get(this.name.text)!
          : null;
    this.order = NOT_PASSED + index;
  }

  /** A module that is only imported compiles the macros that are called, and no others. */
  compile(warnings: Warning[] = []): readonly Rule[] {
    return (this.#rules ??=
      this.procedure === null ? compileRules(this.node.parts[3] as Token, warnings) : []);
  }

  takes(kind: CallKind): boolean {
    return this.procedure?.kind === kind || this.compile().some((rule) => rule.kind === kind);
  }

  helperAttributes(): readonly string[] {
    return this.procedure?.helpers ?? this.compile().flatMap(({ helpers }) => helpers);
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
    if (!this.#byMark.has(owner)) this.#byMark.set(owner, new Map());
    append(this.#byMark.get(owner)!, text, macro);
    if (mark !== null) append(this.#fromTemplates, text, macro);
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

function append(macros: Map<string, Macro[]>, name: string, macro: Macro): void {
  const others = macros.get(name);
  if (others === undefined) macros.set(name, [macro]);
  else others.push(macro);
}
