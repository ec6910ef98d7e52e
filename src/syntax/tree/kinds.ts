// The kinds of node. `traits.ts` has a row for each.

/** What a call may stand for: what its expansion is read as. */
export type Position =
  | "expression"
  | "statements"
  | "type"
  | "binding-target"
  | "key"
  | "jsx-child"
  | "cases"
  | "class-body"
  | "type-members"
  | CommaList;

export type CommaList =
  | "arguments"
  | "array"
  | "object"
  | "parameters"
  | "array-pattern"
  | "object-pattern"
  | "enum-body"
  | "tuple"
  | "type-list"
  | "type-parameters";

/** What a sequence of trees may be read as. A bracket's node has its role as its kind. */
export type Role =
  | Position
  | "block"
  | "function-body"
  | "namespace-body"
  | "condition"
  | "for-head"
  | "catch-parameter"
  | "parenthesized"
  | "index"
  | "computed-key"
  | "template"
  | "substitution"
  | "target"
  | "array-target"
  | "object-target"
  | "jsx-element"
  | "jsx-value"
  | "parenthesized-type"
  | "type-index"
  | "index-signature"
  | "template-type"
  | "type-substitution"
  | "import-list"
  | "export-list"
  | "re-export-list";

/** Nodes that hold one identifier. */
export type NameKind =
  | "binding"
  | "reference"
  | "type-reference"
  /** In `export { name }` and `export default name`: a value, a type or a macro. */
  | "export-reference"
  | "label"
  | "label-reference"
  | "private-binding"
  | "private-reference";

export type ExpressionKind =
  | "sequence"
  | "assignment"
  | "yield"
  | "arrow"
  | "conditional"
  | "binary"
  | "cast"
  | "unary"
  | "type-assertion"
  | "postfix"
  | "instantiation"
  | "new"
  | "invocation"
  | "tagged-template"
  | "member"
  | "non-null"
  | "function"
  | "class"
  | "literal"
  /** The `#name` of `#name in object`. */
  | "private-brand"
  /** Statements where a value is needed. */
  | "value-block";

export type TypeKind =
  | "function-type"
  | "conditional-type"
  | "type-predicate"
  | "union"
  | "intersection"
  | "type-operator"
  | "infer"
  | "postfix-type"
  | "named-type";

export type StatementKind =
  | "expression-statement"
  | "variable-statement"
  | "function-declaration"
  | "class-declaration"
  | "type-declaration"
  | "enum"
  | "namespace"
  | "ambient"
  | "decorated"
  | "import"
  | "export"
  | "re-export"
  | "if"
  | "for"
  | "while"
  | "do"
  | "with"
  | "switch"
  | "try"
  | "labelled"
  | "return"
  | "throw"
  | "jump"
  | "debugger"
  | "empty";

export type NodeKind =
  | Role
  | NameKind
  | ExpressionKind
  | TypeKind
  | StatementKind
  | "variables"
  | "declarator"
  | "catch"
  | "case"
  /** Type parameters, parameters, return type and body of a function, method or signature. */
  | "callable"
  | "parameter"
  | "parameter-property"
  | "type-parameter"
  | "mapped-key"
  | "generic-scope"
  | "class-member"
  | "static-block"
  | "type-member"
  | "enum-member"
  | "property"
  /** A name that is also a key or an exported name, and must stay one if it changes. */
  | "shorthand"
  | "specifier"
  | "module-specifier"
  | "spread"
  /** A pattern or target with a default. */
  | "default"
  | "decorator"
  | "heritage"
  | "jsx-name"
  /** Only while a `#[…]` stands before it. */
  | "jsx-attribute"
  /** Syntax that only TypeScript has, and that can be erased. */
  | "types"
  /** A semicolon that a line break or the end stands for. Its token is the one after it. */
  | "semicolon"
  /** Source that the grammar does not understand. It is copied. */
  | "unknown"
  | "definition"
  | "attributed"
  | "attribute"
  /** A call that is not expanded yet. It may turn out to be a non-null assertion. */
  | "call"
  /** A call that stands for statements or members, and its terminator. */
  | "call-statement"
  /** A capture or an expansion, which must keep its meaning where it has landed. */
  | "embedded"
  /** Code that the expander wrote. */
  | "generated";

export interface KindSet {
  has(kind: NodeKind | null | undefined): boolean;
}

/** A set of kinds whose spelling the compiler checks, for a question that only one place asks. */
export function kinds(...list: NodeKind[]): KindSet {
  return new Set<NodeKind | null | undefined>(list);
}
