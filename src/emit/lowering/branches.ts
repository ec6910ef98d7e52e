// A statement that is all one `? :`, `&&`, `||`, `??` or `??=` needs no temporary: it becomes an
// `if`. So it reads as its author would have written it, and keeps its narrowing and its types.

import { isLogical } from "../../syntax/grammar/operators.ts";
import { expressionOf, headOf, leftOf, rightOf } from "../../syntax/tree/accessors.ts";
import { embed, rewrite } from "../../syntax/tree/edit.ts";
import { Node, type Part, unwrap } from "../../syntax/tree/node.ts";
import { operatorOf } from "../../syntax/tree/queries.ts";
import type { Lowering } from "./lowering.ts";
import { isAnd } from "./operands.ts";

/** Returns whether it has done so. The blocks are then hoisted within the new statements. */
export function turnIntoIf(lowering: Lowering, statement: Node): boolean {
  if (statement.kind === "if") return nestConditions(lowering, statement);
  if (statement.kind !== "return" && statement.kind !== "expression-statement") return false;
  const { code } = lowering;
  const { kind } = statement;
  const value = unwrap(statement.children()[0]);
  const [first, second, third] = value.children();
  const branch = (expression: Node): Node =>
    new Node(kind, code`${kind === "return" ? "return " : ""}${embed(expression)};`);
  const become = (build: () => Part[]): true => {
    rewrite(statement, "embedded", []);
    statement.role = "statements";
    statement.setParts([new Node("if", build())]);
    return true;
  };
  if (value.kind === "conditional") {
    return become(
      () => code`if (${new Node("condition", [first])}) ${branch(second)}\nelse ${branch(third)}`,
    );
  }
  if (kind === "return" || (value.kind !== "binary" && value.kind !== "assignment")) return false;
  const assigns = value.kind === "assignment";
  const operator = operatorOf(value).slice(0, assigns ? -1 : undefined);
  if (!isLogical(operator) || (assigns && !mayBeWrittenTwice(lowering, first))) return false;
  return become(() => {
    const body = branch(
      assigns ? new Node("assignment", code`${[first]} = ${embed(second)}`) : second,
    );
    const test =
      operator === "&&"
        ? embed(first)
        : operator === "||"
          ? new Node("unary", code`!${embed(first)}`)
          : new Node("binary", code`${embed(first)} == ${lowering.temporary("null")}`);
    return code`if (${new Node("condition", [test])}) ${body}`;
  });
}

/** Without an `else`, `if (a && block)` is `if (a) if (block)`, where `a` still narrows the body. */
function nestConditions(lowering: Lowering, statement: Node): boolean {
  const [condition, body, alternate] = statement.children();
  let link: Node | undefined;
  for (let test = unwrap(expressionOf(condition)); isAnd(test); test = leftOf(test))
    if (lowering.holdsBlock(rightOf(test))) link = test;
  if (link === undefined || alternate !== undefined) return false;
  const [guard, next] = link.children();
  // Such a guard can simply be tested twice.
  if (lowering.stability.isPure(guard)) return false;

  rewrite(link, "embedded", [next]);
  link.role = "expression";
  const ifThen = (test: Node, then: Node): Node =>
    new Node("if", lowering.code`if (${new Node("condition", [test])}) ${then}`);
  rewrite(statement, "embedded", []);
  statement.role = "statements";
  statement.setParts([ifThen(guard, ifThen(expressionOf(condition), body))]);
  return true;
}

function mayBeWrittenTwice({ stability }: Lowering, target: Node): boolean {
  const node = unwrap(target);
  return (
    node.kind === "reference" ||
    (node.kind === "member" && node.has(".") && stability.isPure(headOf(node)))
  );
}
