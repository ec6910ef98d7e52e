// Whether an embedded expression or type needs parentheses to keep its meaning where it stands.

import { isAssignable } from "../../syntax/grammar/expressions.ts";
import { BINARY_PRECEDENCE, Precedence, TypePrecedence } from "../../syntax/grammar/operators.ts";
import { isInteger } from "../../syntax/tokens/literals.ts";
import { headOf, leftOf, operandOf, patternOf, rightOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, isNode, type Node, outermost, unwrap } from "../../syntax/tree/node.ts";
import { isPattern, operatorOf } from "../../syntax/tree/queries.ts";
import { isChainLink, traitsOf } from "../../syntax/tree/traits.ts";

const MAY_BECOME_TARGET = kinds("cast", "type-assertion", "array", "object", "generated");

/** `wrapped` holds the nodes around `node` that have been given parentheses. */
export function needsParentheses(node: Node, wrapped: ReadonlySet<Node>): boolean {
  const { kind, parent } = node;
  if (parent === null || kind === "embedded") return false;
  if (parent.kind === "embedded" && isBoundTooLoosely(node)) return true;
  switch (kind) {
    case "object":
    case "function":
    case "class":
      return wouldStartStatement(node, wrapped);
    case "assignment":
      return unwrap(leftOf(node)).kind === "object-target" && wouldStartStatement(node, wrapped);
    case "parameter":
      return parent.kind === "arrow" && isPattern(unwrap(patternOf(node)));
    case "jsx-element":
      return isElementContinued(outermost(node));
    case "literal":
      return isInteger(firstToken(node)) && isBeforeDot(node);
    case "binary":
      return node.has("in") && wouldEndForInitializer(node, wrapped);
    default:
      return false;
  }
}

/** For TypeScript an element is no primary expression, and a `<` after one starts another. */
function isElementContinued(element: Node): boolean {
  const parent = element.container;
  const continues =
    isChainLink(parent) ||
    parent.kind === "new" ||
    parent.kind === "instantiation" ||
    (parent.kind === "binary" && operatorOf(parent).startsWith("<"));
  return continues && parent.parts.find(isNode) === element;
}

/** An embedded node that stands to the left of `=` or beside `++`, and cannot. */
export function isInvalidTarget(node: Node): boolean {
  const outer = outermost(node);
  const parent = outer.container;
  const isTarget =
    parent.kind === "postfix" ||
    (parent.kind === "assignment" && parent.parts[0] === outer) ||
    (parent.kind === "unary" && (parent.has("++") || parent.has("--")));
  if (isTarget && chainHas(node, (link) => link.has("?."))) return true;
  return isTarget && !isAssignable(node) && !MAY_BECOME_TARGET.has(node.kind);
}

function precedenceOf(node: Node): number {
  if (node.kind === "binary") return BINARY_PRECEDENCE.get(operatorOf(node))!;
  if (node.kind === "new") return node.child("arguments") ? Precedence.call : Precedence.bareNew;
  return traitsOf(node.kind).precedence;
}

export function isBoundTooLoosely(node: Node): boolean {
  const outer = outermost(node);
  const parent = outer.container;
  const isFirst = parent.parts[0] === outer;
  const precedence = precedenceOf(node);
  if (traitsOf(node.kind).family === "type") return isTypeBoundTooLoosely(node, precedence, outer);
  switch (parent.kind) {
    case "binary":
      return isOperandBoundTooLoosely(node, precedence, operatorOf(parent), isFirst);
    case "cast":
      return precedence < Precedence.relational;
    case "conditional":
      // oxc takes the `?` of `a as T ? -b : c` for part of the type.
      if (isFirst && endsWithType(node)) return true;
      return precedence < (isFirst ? Precedence.nullish : Precedence.assignment);
    case "assignment":
    case "default":
      return precedence < (isFirst ? Precedence.call : Precedence.assignment);
    case "unary":
    case "type-assertion":
      return precedence < Precedence.unary;
    case "postfix":
    case "heritage":
      return precedence < Precedence.bareNew;
    case "decorator":
      return !isDecoratorShape(node);
    case "new":
      return precedence < Precedence.call ? node.kind !== "instantiation" : holdsInvocation(node);
    case "member":
    case "invocation":
    case "non-null":
    case "tagged-template":
    case "instantiation":
      return isFirst && isHeadBoundTooLoosely(node, precedence, parent);
    case "for-head":
      return precedence < Precedence.assignment && parent.has("of");
    default:
      return precedence < Precedence.assignment && !traitsOf(parent.kind).sequence;
  }
}

function isOperandBoundTooLoosely(
  node: Node,
  precedence: number,
  operator: string,
  isLeft: boolean,
): boolean {
  const around = BINARY_PRECEDENCE.get(operator)!;
  if (operator === "**") return isLeft ? precedence <= Precedence.unary : precedence < around;
  if (node.kind === "instantiation" || (isLeft && endsWithInstantiation(node))) return true;
  if (node.kind === "binary" && operator === "??") {
    const own = operatorOf(node);
    if (own === "||" || own === "&&") return true;
  }
  if (precedence < around + Number(!isLeft)) return true;
  // The type would go on into `& b`, `| b` or `< b`.
  return endsWithType(node) && (!isLeft || ["&", "|", "<", "<<"].includes(operator));
}

/** In `typeof f<T> > a` the type arguments would be read as comparisons. */
function endsWithInstantiation(node: Node): boolean {
  while (node.kind === "unary" || node.kind === "type-assertion") node = unwrap(operandOf(node));
  return node.kind === "instantiation";
}

function endsWithType(node: Node): boolean {
  while (node.kind === "binary") node = unwrap(rightOf(node));
  return node.kind === "cast";
}

/** `node` is what a member access or call starts with. */
function isHeadBoundTooLoosely(node: Node, precedence: number, link: Node): boolean {
  if (node.kind === "instantiation" && link.kind === "invocation") return false;
  if (precedence < Precedence.call) return true;
  // `a?.b` must not skip what the template adds to it, unless that is optional itself.
  if (!link.has("?.") && chainHas(node, (inner) => inner.has("?."))) return true;
  let top = outermost(link);
  while (isChainLink(top.container) && top.container.parts[0] === top)
    top = outermost(top.container);
  return top.container.kind === "new" && holdsInvocation(node);
}

function holdsInvocation(node: Node): boolean {
  return chainHas(node, (link) => link.kind === "invocation" || link.has("?."));
}

/** Looks along `a.b().c` from its end. An embedded head has its own parentheses, if it needs them. */
function chainHas(node: Node, test: (link: Node) => boolean): boolean {
  for (
    let link: Node | undefined = node;
    link !== undefined && isChainLink(link);
    link = link.parts.find(isNode)
  ) {
    if (test(link)) return true;
  }
  return false;
}

function isDecoratorShape(node: Node): boolean {
  if (node.kind === "invocation" && !node.has("?.") && isNode(node.parts[0])) node = node.parts[0];
  while (node.kind === "member" && node.has(".")) node = headOf(node);
  return node.kind === "reference" || node.kind === "parenthesized" || node.kind === "generated";
}

function isTypeBoundTooLoosely(node: Node, precedence: number, outer: Node): boolean {
  const parent = outer.container;
  const isConstrained = node.kind === "infer" && node.has("extends");
  switch (parent.kind) {
    case "union":
    case "intersection": {
      const startsWithOperator = node.textAt(0) === "|" || node.textAt(0) === "&";
      const isRepeated = startsWithOperator && parent.parts[0] !== outer;
      return precedence < traitsOf(parent.kind).precedence || isRepeated || isConstrained;
    }
    case "type-operator":
      return precedence < TypePrecedence.operator;
    case "postfix-type":
      return precedence < TypePrecedence.postfix;
    case "conditional-type":
      return (
        parent.children().indexOf(outer) < 2 &&
        (precedence === TypePrecedence.function || (isConstrained && parent.parts[0] === outer))
      );
    case "infer":
      return precedence === TypePrecedence.function;
    default:
      return false;
  }
}

/** At the start of a statement `{`, `function` and `class` mean something else. */
function wouldStartStatement(node: Node, wrapped: ReadonlySet<Node>): boolean {
  const startsWithBrace = node.kind === "object" || node.kind === "assignment";
  let isMoved = false;
  for (let at = node; !wrapped.has(at) && at.parent !== null; at = at.parent) {
    const { kind, parts, role, token } = at.parent;
    if (kind === "expression-statement") return true;
    if (kind === "arrow") return startsWithBrace && parts.at(-1) === at;
    if (kind === "export") return !startsWithBrace && isMoved;
    if (parts[0] !== at || (kind !== "embedded" && role !== null && token.close !== null))
      return false;
    isMoved ||= kind === "embedded";
  }
  return false;
}

function isBeforeDot(literal: Node): boolean {
  const outer = outermost(literal);
  return (
    outer.container.kind === "member" &&
    outer.container.parts[0] === outer &&
    outer.container.has(".")
  );
}

function wouldEndForInitializer(node: Node, wrapped: ReadonlySet<Node>): boolean {
  for (let at = node; !wrapped.has(at) && at.parent !== null; at = at.parent) {
    if (at.parent.kind === "for-head") return at.parent.parts[0] === at;
    if (at.parent.kind !== "embedded" && at.parent.role !== null) return false;
  }
  return false;
}
