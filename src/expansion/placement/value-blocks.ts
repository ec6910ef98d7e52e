// Finds the statements that give a block its value.

import type { TailBreak, ValueBlock } from "../../model/findings.ts";
import type { Run } from "../../model/run.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { statementsIn } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { applyAttributes } from "../attributes/built-in.ts";
import { readAsObject } from "./braces.ts";
import { misfit } from "./misfits.ts";

const JUMPS = kinds("jump", "return", "throw");
const MAY_HOLD_BREAK = kinds("block", "if", "try", "catch");

export function readValueBlock(node: Node, expansion: Expansion, run: Run): ValueBlock {
  return new TailFinder(node, expansion, run);
}

/** It goes on finding tails as the calls that stand for clauses of a `switch` are expanded. */
class TailFinder implements ValueBlock {
  readonly node: Node;
  readonly expansion: Expansion;
  readonly tails: Node[] = [];
  readonly results: Node[] = [];
  readonly breaks: TailBreak[] = [];
  mayFallThrough = false;
  readonly #run: Run;

  constructor(node: Node, expansion: Expansion, run: Run) {
    this.node = node;
    this.expansion = expansion;
    this.#run = run;
    const statements = statementsIn(this.#opened(node));
    if (statements.length === 1 && statements[0].kind === "block") {
      node.token = node.last = statements[0].token;
      node.setParts(this.#opened(statements[0]).parts);
    }
    this.#findTails(this.#lastOf(node));
  }

  #findTails(last: Node | undefined): void {
    const pending = [last];
    while (pending.length > 0) {
      const statement = pending.pop();
      switch (statement?.kind) {
        case "call-statement":
          statement.kind = "expression-statement";
          statement.need("call").role = "expression";
          this.tails.push(statement);
          break;
        case "expression-statement":
          this.tails.push(statement);
          break;
        case "block":
        case "embedded":
          pending.push(this.#lastOf(this.#opened(statement)));
          break;
        case "if": {
          const [, consequent, alternate] = this.#opened(statement).children();
          pending.push(alternate, consequent);
          break;
        }
        case "try": {
          const handler = statement.child("catch");
          if (handler !== undefined) pending.push(handler.child("block"));
          pending.push(statement.child("block"));
          break;
        }
        case "switch":
          this.mayFallThrough = true;
          for (const tail of this.#tailsOfClauses(this.#opened(statement.need("cases")), true))
            pending.push(tail);
          break;
        case "return":
        case "throw":
        case "jump":
          break;
        default:
          this.mayFallThrough = true;
      }
    }
  }

  #lastOf(list: Node): Node | undefined {
    const last = statementsIn(list).at(-1);
    return last === undefined ? undefined : this.#asLastStatement(last);
  }

  /** Braces that make up a last statement are an object, if they read as one. */
  #asLastStatement(statement: Node): Node {
    const object =
      statement.kind === "block" ? readAsObject(statement.token, this.#run.parser) : null;
    if (object === null) return statement;
    const { parts } = statement.container;
    const replacement = new Node("expression-statement", [object, new Node("semicolon", NO_PARTS)]);
    replacement.parent = statement.parent;
    return (parts[parts.indexOf(statement)] = replacement);
  }

  /** The statements before each `break` of a `switch`, and at its end. */
  #tailsOfClauses(clauses: Node, endsSwitch: boolean): Node[] {
    const tails: Node[] = [];
    const pending = [clauses];
    for (let list = pending.pop(); list !== undefined; list = pending.pop()) {
      const statements = statementsIn(this.#opened(list));
      let isInClause = false;
      statements.forEach((statement, i) => {
        const isLast = list === clauses && endsSwitch && i === statements.length - 1;
        const isSequence = list.kind !== "if" && list.kind !== "try";
        if (list === clauses && statement.kind === "call-statement" && !isInClause) {
          this.#run.findings.awaitedCases.set(statement, () => {
            for (const tail of this.#tailsOfClauses(statement, isLast)) this.#findTails(tail);
          });
          return;
        }
        isInClause = !JUMPS.has(statement.kind);
        const next = statements[i + 1];
        const breaks = isSequence && isBreak(next);
        if (isLast || breaks) tails.push(this.#asLastStatement(statement));
        if (breaks) this.breaks.push({ after: tails.at(-1)!, jump: next });
        if (MAY_HOLD_BREAK.has(statement.kind) || statement.role === "statements")
          pending.push(statement);
      });
    }
    return tails;
  }

  #opened(node: Node): Node {
    const failure = this.#run.parser.open(node);
    if (failure !== null) throw misfit(this.expansion, failure);
    // What is dropped gives no value.
    for (const child of node.children())
      if (child.kind === "attributed") applyAttributes(this.#run, child, this.expansion);
    return node;
  }

  get place(): Token {
    const token = firstToken(this.node).copy();
    token.origin = this.expansion;
    return token;
  }
}

function isBreak(statement: Node | undefined): boolean {
  return (
    statement?.kind === "jump" && statement.has("break") && !statement.child("label-reference")
  );
}
