// Scopes and what is declared in them. A name is its text and its mark together, so a template's
// `tmp` and the caller's are two names from the start; `emit/` later makes their texts differ.

import type { Node } from "./node.ts";
import type { Mark } from "../tokens/origin.ts";
import type { Token } from "../tokens/token.ts";

/** What a name can mean. Several meanings may share one binding, as a class does. */
export const Meaning = {
  value: 1,
  type: 2,
  valueOrType: 3,
  label: 4,
  privateName: 8,
  /** The `A` of the type `A.B`, which looks past a type parameter, an alias or a class of that name. */
  namespace: 16,
} as const;

export type BindingKind =
  | "const"
  | "let"
  | "var"
  | "using"
  | "parameter"
  | "function"
  | "class"
  | "enum"
  | "namespace"
  | "import"
  | "type"
  /** A parameter property, a member of an enum, or the `B` of `namespace A.B`. */
  | "member"
  | "label"
  | "private-name";

/** `body` is where a `var` goes, and `conditional` where an `infer` does. */
export type ScopeKind = "body" | "function" | "block" | "conditional";

export class Scope {
  readonly parent: Scope | null;
  readonly kind: ScopeKind;
  readonly depth: number;
  /** The innermost scope that takes a `var`. */
  readonly body: Scope;
  /**
   * The scope in whose braces its names end up. A function's body shares that of its parameters, since
   * `(a) => { let a }` is an error.
   */
  declarationScope: Scope;
  /** The innermost value block around it, within its function. */
  valueBlock: Node | null;
  /** The innermost function or namespace around it. */
  readonly owner: Node | null;
  names: Map<string, Binding[]> | null;

  constructor(parent: Scope | null, kind: ScopeKind, owner = parent?.owner ?? null) {
    this.owner = owner;
    this.parent = parent;
    this.kind = kind;
    this.depth = parent === null ? 0 : parent.depth + 1;
    this.body = kind === "body" ? this : parent!.body;
    this.declarationScope = this;
    this.valueBlock = kind === "body" || kind === "function" ? null : parent!.valueBlock;
    this.names = null;
  }

  encloses(inner: Scope): boolean {
    if (this.depth === 0) return true;
    while (inner.depth > this.depth) inner = inner.parent!;
    return inner === this;
  }
}

export interface Import {
  readonly statement: Node;
  readonly specifier: string;
  /** The name that the other module exports, or `*`. */
  readonly name: string;
  readonly isTypeOnly: boolean;
  /** As it is written, such as ` with { type: "json" }`, or nothing. */
  readonly attributes: string;
  /** What `comptime!` imports in its place: build-time code sees the files before they are ejected. */
  readonly atBuildTime?: Pick<Import, "specifier" | "name"> | undefined;
}

export class Binding {
  /** The name in its first declaration. */
  readonly token: Token;
  readonly kind: BindingKind;
  readonly scope: Scope;
  readonly declarations: Node[] = [];
  meaning = 0;
  import: Import | null = null;
  /** Whether only its own expansion sees it. */
  isPrivate: boolean;
  /** Its name in the output. */
  name: string;

  constructor(token: Token, kind: BindingKind, scope: Scope) {
    this.token = token;
    this.kind = kind;
    this.scope = scope;
    this.isPrivate = token.mark !== null;
    this.name = token.text;
  }
}

/** The names that one file declares. */
export class Declarations {
  readonly root = new Scope(null, "body");
  /** In the order in which they were declared. */
  readonly all: Binding[] = [];
  /** Those of `declare global { … }`. No lookup leads there: to hygiene, such a name is any global. */
  readonly globalScopes: Scope[] = [];
  /** For each mark that declares something: a suffix for its keys, and its shallowest scope. */
  readonly #marks = new Map<Mark, { readonly suffix: string; depth: number }>();

  declare(node: Node, kind: BindingKind, meaning: number, scope: Scope): Binding {
    // A `var` or a function with a parameter's name is that parameter.
    const joinsParameter = (kind === "var" || kind === "function") && scope.kind === "body";
    let binding =
      this.declaredIn(scope, node.token, node.token.mark, kind) ??
      (joinsParameter
        ? this.declaredIn(scope.declarationScope, node.token, node.token.mark, kind)
        : undefined);
    if (binding === undefined) {
      binding = new Binding(node.token, kind, scope);
      this.all.push(binding);
      this.#enter(binding, node.token.mark);
    }
    binding.meaning |= meaning;
    binding.declarations.push(node);
    return binding;
  }

  /** A private import that stands nowhere in the tree. No lookup finds it: its uses are given it. */
  declareImport(name: Token, meaning: number, from: Import): Binding {
    const binding = new Binding(name, "import", this.root);
    binding.meaning = meaning;
    binding.isPrivate = true;
    binding.import = from;
    this.all.push(binding);
    return binding;
  }

  /** The binding that one more declaration of this kind would be part of. An import may be a macro, so it joins none. */
  declaredIn(
    scope: Scope,
    { text }: Token,
    mark: Mark | null,
    kind: BindingKind,
  ): Binding | undefined {
    const bindings = scope.names?.get(this.#key(text, mark));
    if (bindings === undefined) return undefined;
    const family = (of: BindingKind): string =>
      of === "import" || of === "label" || of === "private-name" ? of : "";
    return bindings.find(
      (binding) =>
        family(binding.kind) === family(kind) &&
        (mark === null || !binding.isPrivate || binding.token.mark === mark),
    );
  }

  /** Lets a template's name stand for a binding of the caller's. */
  share(binding: Binding, mark: Mark): void {
    this.#enter(binding, mark);
  }

  /** The import that `token` names if it is read with `mark`, though a variable may have its name too. */
  findImport({ text }: Token, mark: Mark | null): Binding | null {
    return (
      this.root.names
        ?.get(this.#key(text, mark?.root ?? null))
        ?.findLast(({ kind }) => kind === "import") ?? null
    );
  }

  /** Makes an exported name of a template the name of its caller, and of that one's caller. */
  publish(binding: Binding): void {
    if (!binding.isPrivate) return;
    binding.isPrivate = false;
    for (let { mark } = binding.token; mark !== null;) {
      mark = mark.expansion.call.mark;
      this.#enter(binding, mark);
    }
  }

  /** What `token` means in `scope` if it is read with `mark`, going by this file alone. */
  find(token: Token, mark: Mark | null, scope: Scope, meaning: number): Binding | null {
    const shallowest = mark === null ? 0 : (this.#marks.get(mark.root)?.depth ?? Infinity);
    for (let at: Scope | null = scope; at !== null && at.depth >= shallowest; at = at.parent) {
      if (at.names === null) continue;
      let round = mark;
      do {
        const bindings = at.names.get(this.#key(token.text, round));
        const binding = bindings && nearestBefore(bindings, token, meaning);
        if (binding) return binding;
        round = round?.outerRound ?? null;
      } while (round !== null);
    }
    return null;
  }

  #key(text: string, mark: Mark | null): string {
    return mark === null ? text : text + (this.#marks.get(mark)?.suffix ?? " ");
  }

  /** A name of one round is also listed for the rounds around it, for a use after the repetition. */
  #enter(binding: Binding, mark: Mark | null): void {
    const { scope, token } = binding;
    const names = (scope.names ??= new Map<string, Binding[]>());
    do {
      if (mark !== null) {
        const known = this.#marks.get(mark);
        if (known === undefined)
          this.#marks.set(mark, { suffix: ` ${this.#marks.size}`, depth: scope.depth });
        else known.depth = Math.min(known.depth, scope.depth);
      }
      const key = this.#key(token.text, mark);
      const others = names.get(key);
      if (others === undefined) names.set(key, [binding]);
      else others.push(binding);
      mark = mark?.outerRound ?? null;
    } while (mark !== null);
  }
}

/** Of the rounds' declarations, the last that stands before `use` in the template, or the first. */
function nearestBefore(
  bindings: readonly Binding[],
  use: Token,
  meaning: number,
): Binding | undefined {
  const fits = (binding: Binding): boolean => (binding.meaning & meaning) !== 0;
  if (bindings.length === 1) return fits(bindings[0]) ? bindings[0] : undefined;
  const declared =
    bindings.length === 2 ? bindings.filter(({ kind }) => kind !== "import") : bindings;
  if (declared.length === 1 && fits(declared[0])) return declared[0];
  // The tokens of a `quote` all have the call's place, but their marks are made in order.
  const isBefore = ({ token }: Binding): boolean =>
    token.start === use.start
      ? (token.mark?.order ?? 0) < (use.mark?.order ?? 0)
      : token.start < use.start;
  const last = isBefore(bindings[0])
    ? bindings.findLast((binding) => fits(binding) && isBefore(binding))
    : undefined;
  return last ?? bindings.find(fits);
}
