// The variables that take the value of a hoisted block, and how each keeps the type of that value.

import { isTypeChecked, type Run } from "../../model/run.ts";
import { isLogical } from "../../syntax/grammar/operators.ts";
import { type CodeTag, embed, standIn } from "../../syntax/tree/edit.ts";
import { firstToken, isNode, Node, outermost, type Part, unwrap } from "../../syntax/tree/node.ts";
import { anonymousFunctionIn, operatorOf } from "../../syntax/tree/queries.ts";
import type { FreshNames } from "../names/fresh.ts";
import { ContextFinder, takesHint } from "./contexts.ts";

/** `unknown`, spelt so that it does not swallow the other members of a union. */
const ANYTHING = "{} | null | undefined | void";

export interface Temporary {
  readonly name: string;
  /** Whether a literal that it is given must keep its type, which a `let` would widen. */
  readonly isExact: boolean;
  /** For a type checker, the alias of the type that its place expects. */
  readonly context: string | null;
}

export class Temporaries {
  readonly #run: Run;
  readonly #fresh: FreshNames;
  readonly #assignments = new Map<Node, Temporary>();

  constructor(run: Run, fresh: FreshNames) {
    this.#run = run;
    this.#fresh = fresh;
  }

  /**
   * One that is to take the place of `node`, and the statement that declares it. `takesAll`: it is
   * given nothing but values of `node`, so it may be declared with the type that `node` must have.
   */
  declare(node: Node, takesAll: boolean, code: CodeTag): [Temporary, Node] {
    const name = this.#fresh.numbered("value");
    const owner = outermost(node).container;
    const declarator = owner.kind === "declarator" ? owner : null;
    const annotation = declarator?.children().findLast(({ kind }) => kind === "types");
    // TypeScript widens a literal that is assigned to a variable without a type, as `let` does anyway.
    const widens = declarator !== null && !declarator.container.has("const") && !annotation;
    const type = takesAll ? annotation : undefined;
    const isExact = type === undefined && !widens && this.#run.module.source.dialect.typescript;
    const expected = this.#contextOf(node, code);
    const context = expected && this.#fresh.numbered("Context");
    const alias = expected === null ? [] : code`type ${context ?? ""} = ${expected};\n`;
    const statement = sharing(code`${alias}let ${name}${type ?? ""};`);
    return [{ name, isExact, context }, statement];
  }

  /** The temporary that an assignment is to, if `assign` has made it. */
  assignedBy(assignment: Node): Temporary | undefined {
    return this.#assignments.get(assignment);
  }

  assign(temporary: Temporary, target: Node, value: Node, code: CodeTag): Node {
    const { isExact, context } = temporary;
    const right =
      context !== null && takesHint(value)
        ? [new Node("cast", code`${embed(value)} satisfies ${context} | ${ANYTHING}`)]
        : unnamed(value, code);
    const assignment = new Node("assignment", [target, ...code` = ${right}`]);
    if (isExact) keepLiterals(value, code);
    this.#assignments.set(assignment, temporary);
    return assignment;
  }

  #contextOf(node: Node, code: CodeTag): Part[] | null {
    if (!isTypeChecked(this.#run)) return null;
    const ofAssignment = (assignment: Node): Part[] | null | undefined => {
      const context = this.#assignments.get(assignment)?.context;
      return typeof context === "string" ? code`${context}` : context;
    };
    return new ContextFinder(this.#run.module, code, ofAssignment).of(node);
  }
}

/** An expression to put in a temporary, whose name a function must not take. */
export function unnamed(value: Node, code: CodeTag): Part[] {
  return anonymousFunctionIn(value) === null ? [embed(value)] : code`(void 0, ${embed(value)})`;
}

/** A statement that repeats some nodes of the tree, which stay where they are. */
function sharing(parts: Part[]): Node {
  const parents = parts.filter(isNode).map((node) => [node, node.parent] as const);
  const statement = new Node("generated", parts);
  for (const [node, parent] of parents) node.parent = parent;
  return statement;
}

/** Puts `as const` after each literal that the expression may come down to. */
function keepLiterals(expression: Node, code: CodeTag): void {
  const pending = [expression];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const node = unwrap(next);
    if (node.kind === "conditional") pending.push(...node.children().slice(1));
    else if (node.kind === "parenthesized") pending.push(...node.children());
    else if (node.kind === "binary" && isLogical(operatorOf(node)))
      pending.push(...node.children());
    else if (isWideningLiteral(node)) {
      const standing = standIn(node.container, node, "embedded", "expression");
      standing.setParts([new Node("cast", code`${node} as const`)]);
    }
  }
}

function isWideningLiteral(node: Node): boolean {
  const isNegated = node.kind === "unary" && node.has("-");
  const literal = isNegated ? node.children()[0] : node;
  const { kind, text } = firstToken(literal);
  if (literal.kind !== "literal") return false;
  return (
    kind === "number" || (!isNegated && (kind === "string" || text === "true" || text === "false"))
  );
}
