// Statements where a value is needed: whether braces are such a block, and which of its
// statements give the value.

import { isRemoved } from "../../syntax/tree/edit.ts";
import { callLengthAt } from "../../syntax/grammar/calls.ts";
import { firstToken, NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { innermostTrees } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { ParserDriver } from "../../syntax/parser/driver.ts";
import { BLOCK, COMMA_LIST, type Token } from "../../syntax/tokens/token.ts";
import { applyAttributes } from "../attributes/built-in.ts";
import type { Module } from "../module.ts";
import { misfit } from "./positions.ts";

/** The braces as an object literal, or `null` if they are a block. */
export function readAsObject(braces: Token, syntax: ParserDriver): Node | null {
  if ((braces.flags & BLOCK) !== 0 || (braces.origin !== null && prefersBlock(braces))) return null;
  // Most blocks start as `const name` does, which spares trying the grammar on them.
  if (braces.trees!.at(0).kind === "keyword" && braces.trees!.at(1).kind === "ident") return null;
  const object = new Node("object", NO_PARTS, braces);
  object.role = "object";
  object.isUnparsed = true;
  return syntax.holds([object], 0) ? object : null;
}

/** Braces of a template that read both ways, and are meant as a block. */
function prefersBlock({ trees, flags }: Token): boolean {
  const inside = trees!;
  const first = inside.at(0);
  if (["if", "while", "switch"].includes(first.text) && inside.at(1).text === "(") return true;
  if (inside.length > 0 && callLengthAt(inside, 0) === inside.length) return true;
  return (
    inside.length === 1 &&
    first.text !== ":member" &&
    (flags & COMMA_LIST) === 0 &&
    innermostTrees(inside).at(0).text !== "..."
  );
}

export class ValueBlock {
  /** Its parts are the statements. */
  readonly node: Node;
  readonly expansion: Expansion;
  /** The expression statements that give its value. */
  readonly tails: Node[] = [];
  /** The `break` after each tail that has one, which a `return` makes needless. */
  readonly breaks: { readonly after: Node; readonly jump: Node; readonly labelled?: Node }[] = [];
  /** Whether it can end without running a tail. Its value is then `undefined`. */
  mayFallThrough = false;
  readonly #module: Module;

  constructor(node: Node, expansion: Expansion, module: Module) {
    this.node = node;
    this.expansion = expansion;
    this.#module = module;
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
          statement.child("call")!.role = "expression";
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
          for (const tail of this.#tailsOfClauses(this.#opened(statement.child("cases")!), true))
            pending.push(tail);
          break;
        case "labelled":
          // `match!` needs a way past a guard that leaves the caller's own `break` alone.
          if (!statement.children()[0].token.source.isStandard) this.mayFallThrough = true;
          else
            for (const tail of this.#tailsOfClauses(statement.child("block")!, true, statement))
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
      statement.kind === "block" ? readAsObject(statement.token, this.#module.syntax) : null;
    if (object === null) return statement;
    const { parts } = statement.parent!;
    const replacement = new Node("expression-statement", [object, new Node("semicolon", NO_PARTS)]);
    replacement.parent = statement.parent;
    return (parts[parts.indexOf(statement)] = replacement);
  }

  /** The statements before each `break` of a `switch` or a `labelled` block, and at its end. */
  #tailsOfClauses(clauses: Node, endsSwitch: boolean, labelled?: Node): Node[] {
    const tails: Node[] = [];
    const pending = [clauses];
    for (let list = pending.pop(); list !== undefined; list = pending.pop()) {
      const statements = statementsIn(this.#opened(list));
      let isInClause = false;
      statements.forEach((statement, i) => {
        const isLast = list === clauses && endsSwitch && i === statements.length - 1;
        const isSequence = list.kind !== "if" && list.kind !== "try";
        if (list === clauses && !labelled && statement.kind === "call-statement" && !isInClause) {
          this.#module.findings.awaitedCases.set(statement, () => {
            for (const tail of this.#tailsOfClauses(statement, isLast)) this.#findTails(tail);
          });
          return;
        }
        isInClause = !["jump", "return", "throw"].includes(statement.kind);
        const next = statements[i + 1];
        const breaks = isSequence && isBreakOf(next, labelled);
        if (isLast || breaks) tails.push(this.#asLastStatement(statement));
        if (breaks) this.breaks.push({ after: tails.at(-1)!, jump: next, labelled });
        if (
          ["block", "if", "try", "catch"].includes(statement.kind) ||
          statement.role === "statements"
        )
          pending.push(statement);
      });
    }
    return tails;
  }

  #opened(node: Node): Node {
    const failure = this.#module.syntax.open(node);
    if (failure !== null) throw misfit(this.expansion, failure);
    // What is dropped gives no value.
    for (const child of node.children())
      if (child.kind === "attributed") applyAttributes(this.#module, child, this.expansion);
    return node;
  }

  /** Where its generated code maps to. */
  get place(): Token {
    const token = firstToken(this.node).copy();
    token.origin = this.expansion;
    return token;
  }
}

export function statementsIn(list: Node): Node[] {
  return list.children().filter((node) => node.kind !== "empty" && !isRemoved(node));
}

function isBreakOf(statement: Node | undefined, labelled: Node | undefined): boolean {
  if (statement?.kind !== "jump" || !statement.has("break")) return false;
  return statement.child("label-reference")?.token.mark === labelled?.child("label")!.token.mark;
}
