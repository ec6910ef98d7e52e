// What the phases need to know of each kind of node. The table is exhaustive, and each family of
// kinds has its own questions, so a new kind does not compile until it has answered them all.

import { Precedence, TypePrecedence } from "../grammar/operators.ts";
import { internalError } from "../internal-error.ts";
import type { ExpressionKind, NameKind, NodeKind, StatementKind, TypeKind } from "./kinds.ts";
import type { Node } from "./node.ts";

type Trait =
  /** The top-level names and exports of a module can be in it, so it is collected also for an import. */
  | "outline"
  /** Commas separate its parts. */
  | "commas"
  /** Even a comma expression may stand in it without parentheses. */
  | "sequence"
  /** It declares nothing and means the same anywhere, so it may be copied as text. */
  | "verbatim"
  /** It may stand to the left of `=`. */
  | "assignable"
  /** What it declares is visible only within it. Bodies and blocks are the collector's affair. */
  | "scope";

export interface Traits extends Readonly<Record<Trait, boolean>> {
  readonly family: "statement" | "expression" | "type" | "name" | "other";
  /** For a statement: how often it may run the statement that is its body. */
  readonly body: "none" | "once" | "loop";
  /**
   * For a statement that becomes the body of an `if`: `closed` needs no braces, `open` needs them
   * only before an `else`, which would attach to it, and `braced` always does.
   */
  readonly asBody: "closed" | "open" | "braced";
  /** For a statement: whether it evaluates expressions of its own, so that blocks are hoisted before it. */
  readonly evaluates: boolean;
  /** For an expression or a type. A `binary` goes by its operator, and a `new` by its arguments. */
  readonly precedence: number;
  /** For an expression: whether it continues a chain such as `a.b()!`. */
  readonly isChainLink: boolean;
}

type Row<Family> = Traits & { readonly family: Family };

type FamilyOf<Kind> = Kind extends StatementKind
  ? "statement"
  : Kind extends ExpressionKind
    ? "expression"
    : Kind extends TypeKind
      ? "type"
      : Kind extends NameKind
        ? "name"
        : "other";

const TRAITS: { readonly [Kind in NodeKind]: Row<FamilyOf<Kind>> } = {
  "expression-statement": statement("none", "closed", "evaluates", "sequence"),
  "variable-statement": statement("none", "braced", "evaluates", "outline"),
  "function-declaration": statement("none", "braced", "inert", "outline"),
  "class-declaration": statement("none", "braced", "inert", "outline"),
  "type-declaration": statement("none", "braced", "inert", "outline"),
  enum: statement("none", "braced", "inert", "outline"),
  namespace: statement("none", "braced", "inert", "outline"),
  ambient: statement("none", "braced", "inert", "outline"),
  decorated: statement("none", "braced", "inert", "outline"),
  import: statement("none", "braced", "inert", "outline"),
  export: statement("none", "braced", "evaluates", "outline"),
  "re-export": statement("none", "braced", "inert", "outline"),
  if: statement("once", "open", "evaluates", "outline"),
  for: statement("loop", "open", "evaluates", "outline", "scope"),
  while: statement("loop", "open", "evaluates", "outline"),
  do: statement("loop", "closed", "evaluates", "outline"),
  with: statement("once", "braced", "evaluates"),
  switch: statement("none", "closed", "evaluates", "outline"),
  try: statement("none", "closed", "inert", "outline"),
  labelled: statement("once", "open", "inert", "outline", "scope"),
  return: statement("none", "closed", "evaluates", "sequence"),
  throw: statement("none", "closed", "evaluates", "sequence"),
  jump: statement("none", "closed", "inert"),
  debugger: statement("none", "closed", "inert"),
  empty: statement("none", "closed", "inert"),

  sequence: expression(Precedence.sequence, "whole", "sequence"),
  assignment: expression(Precedence.assignment, "whole"),
  yield: expression(Precedence.assignment, "whole"),
  arrow: expression(Precedence.assignment, "whole"),
  conditional: expression(Precedence.conditional, "whole", "verbatim"),
  binary: expression(Precedence.nullish, "whole", "verbatim"),
  cast: expression(Precedence.relational, "whole"),
  unary: expression(Precedence.unary, "whole", "verbatim"),
  "type-assertion": expression(Precedence.unary, "whole"),
  postfix: expression(Precedence.postfix, "whole", "verbatim"),
  instantiation: expression(Precedence.bareNew, "whole"),
  new: expression(Precedence.call, "whole", "verbatim"),
  invocation: expression(Precedence.call, "link", "verbatim"),
  "tagged-template": expression(Precedence.call, "link"),
  member: expression(Precedence.call, "link", "verbatim", "assignable"),
  "non-null": expression(Precedence.call, "link", "assignable"),
  function: expression(Precedence.primary, "whole", "scope"),
  class: expression(Precedence.primary, "whole", "scope"),
  literal: expression(Precedence.primary, "whole", "verbatim"),
  "private-brand": expression(Precedence.primary, "whole"),
  "value-block": expression(Precedence.primary, "whole"),

  "function-type": type(TypePrecedence.function, "scope"),
  "conditional-type": type(TypePrecedence.function),
  "type-predicate": type(TypePrecedence.primary),
  union: type(TypePrecedence.union),
  intersection: type(TypePrecedence.intersection),
  "type-operator": type(TypePrecedence.operator),
  infer: type(TypePrecedence.operator),
  "postfix-type": type(TypePrecedence.postfix),
  "named-type": type(TypePrecedence.primary),

  binding: name("outline"),
  reference: name("assignable"),
  "type-reference": name(),
  "export-reference": name(),
  label: name(),
  "label-reference": name(),
  "private-binding": name(),
  "private-reference": name(),

  expression: other(),
  statements: other("outline"),
  type: other(),
  "binding-target": other(),
  key: other(),
  "jsx-child": other(),
  cases: other("outline", "scope"),
  "class-body": other(),
  "type-members": other(),
  arguments: other("commas", "verbatim"),
  array: other("commas", "verbatim"),
  object: other("commas", "verbatim"),
  parameters: other("commas"),
  "array-pattern": other("outline", "commas"),
  "object-pattern": other("outline", "commas"),
  "enum-body": other("commas"),
  tuple: other("commas"),
  "type-list": other("commas"),
  "type-parameters": other("commas"),
  block: { ...other("outline"), asBody: "closed" },
  "function-body": other(),
  "namespace-body": other(),
  condition: other("sequence"),
  "for-head": other("outline"),
  "catch-parameter": other(),
  parenthesized: other("sequence", "verbatim", "assignable"),
  index: other("sequence", "verbatim"),
  "computed-key": other(),
  template: other("verbatim"),
  substitution: other("sequence", "verbatim"),
  target: other(),
  "array-target": other("commas", "assignable"),
  "object-target": other("commas", "assignable"),
  "jsx-element": other(),
  "jsx-value": other(),
  "parenthesized-type": other(),
  "type-index": other(),
  "index-signature": other(),
  "template-type": other(),
  "type-substitution": other(),
  "import-list": other("outline", "commas"),
  "export-list": other("outline", "commas"),
  "re-export-list": other("outline", "commas"),
  variables: other("outline"),
  declarator: other("outline"),
  catch: other("outline", "scope"),
  case: other("sequence"),
  callable: other(),
  parameter: other(),
  "parameter-property": other(),
  "type-parameter": other(),
  "mapped-key": other(),
  "generic-scope": other("scope"),
  "class-member": other(),
  "static-block": other(),
  "type-member": other(),
  "enum-member": other(),
  property: other("outline", "verbatim"),
  shorthand: other("outline", "verbatim"),
  specifier: other("outline"),
  "module-specifier": other(),
  spread: other("outline", "verbatim"),
  default: other("outline"),
  decorator: other(),
  heritage: other(),
  "jsx-name": other(),
  "jsx-attribute": other(),
  types: other("outline"),
  semicolon: other(),
  unknown: other(),
  definition: other("outline"),
  attributed: other("outline"),
  attribute: other(),
  call: other("outline", "assignable"),
  "call-statement": other("outline"),
  embedded: other("outline", "assignable"),
  generated: other("outline"),
};

const BY_KIND = new Map<string, Traits>(Object.entries(TRAITS));

export function traitsOf(kind: NodeKind): Traits {
  return BY_KIND.get(kind) ?? internalError(`there is no kind of node \`${kind}\``);
}

export function isCommaList(kind: NodeKind | null): boolean {
  return kind !== null && traitsOf(kind).commas;
}

export function isChainLink({ kind }: Node): boolean {
  return traitsOf(kind).isChainLink;
}

export function isLoop({ kind }: Node): boolean {
  return traitsOf(kind).body === "loop";
}

function statement(
  body: Traits["body"],
  asBody: Traits["asBody"],
  evaluation: "evaluates" | "inert",
  ...flags: Trait[]
): Row<"statement"> {
  return { ...row("statement", flags), body, asBody, evaluates: evaluation === "evaluates" };
}

function expression(
  precedence: number,
  chain: "link" | "whole",
  ...flags: Trait[]
): Row<"expression"> {
  return { ...row("expression", flags), precedence, isChainLink: chain === "link" };
}

function type(precedence: number, ...flags: Trait[]): Row<"type"> {
  return { ...row("type", flags), precedence };
}

function name(...flags: Trait[]): Row<"name"> {
  return row("name", flags);
}

function other(...flags: Trait[]): Row<"other"> {
  return row("other", flags);
}

function row<Family extends Traits["family"]>(
  family: Family,
  flags: readonly Trait[],
): Row<Family> {
  return {
    family,
    body: "none",
    asBody: "braced",
    evaluates: false,
    precedence: Precedence.primary,
    isChainLink: false,
    outline: flags.includes("outline"),
    commas: flags.includes("commas"),
    sequence: flags.includes("sequence"),
    verbatim: flags.includes("verbatim"),
    assignable: flags.includes("assignable"),
    scope: flags.includes("scope"),
  };
}
