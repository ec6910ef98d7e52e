// What all lowering shares: temporaries, and the ways in which a block gives up its value.

import type { ValueBlock } from "../../model/findings.ts";
import type { Run } from "../../model/run.ts";
import { END, type Token } from "../../syntax/tokens/token.ts";
import { expressionOf } from "../../syntax/tree/accessors.ts";
import {
  code,
  type CodeTag,
  embed,
  generated,
  joined,
  prepend,
  remove,
  rewrite,
  standIn,
  statementsIn,
} from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import {
  firstToken,
  NO_PARTS,
  Node,
  outermost,
  type Part,
  unwrap,
} from "../../syntax/tree/node.ts";
import { anonymousFunctionIn } from "../../syntax/tree/queries.ts";
import { traitsOf } from "../../syntax/tree/traits.ts";
import type { FreshNames } from "../names/fresh.ts";
import { Stability } from "./stability.ts";

/** Where a block's value goes: nowhere, to the function's caller, or to a temporary. */
type Sink = "discard" | "return" | { readonly temporary: string };

const LEAVES_FUNCTION = kinds("return", "throw");
const NO_DECLARATIONS = kinds(
  "expression-statement",
  "return",
  "throw",
  "jump",
  "if",
  "try",
  "switch",
  "block",
  "labelled",
);

export class Lowering {
  readonly run: Run;
  readonly fresh: FreshNames;
  readonly stability: Stability;
  /** What generated code maps to: the call of the block at hand. */
  place: Token = END;
  /** The blocks that must be hoisted, and the nodes from each up to its statement. */
  readonly #holders = new Set<Node>();
  /** The temporaries that keep the type of a literal. */
  readonly #exact = new Set<string>();
  /** The statements that `assign` has made. */
  readonly #assignments = new Map<Node, string>();

  #binder: string | null = null;

  constructor(run: Run, fresh: FreshNames) {
    this.run = run;
    this.fresh = fresh;
    this.stability = new Stability(run);
  }

  get code(): CodeTag {
    return code(this.place);
  }

  markHoisted(block: Node): void {
    for (let node: Node | null = block; node !== null; node = node.parent) {
      // To the expression around it, an arrow function holds no block.
      if (node.kind === "arrow") break;
      this.#holders.add(node);
      if (node !== block && isStatement(node)) break;
    }
  }

  holdsBlock(part: Part | undefined): boolean {
    return part instanceof Node && this.#holders.has(part);
  }

  /** A temporary that is to take the place of `node`, and the statement that declares it. */
  declare(node: Node, takesContext: boolean): { readonly name: string; readonly statement: Node } {
    const name = this.fresh.numbered("value");
    const owner = outermost(node).container;
    const annotation =
      takesContext && owner.kind === "declarator"
        ? owner.children().findLast(({ kind }) => kind === "types")
        : undefined;
    // TypeScript widens a literal that is assigned to a variable without a type, as `let` does anyway.
    const widens =
      owner.kind === "declarator" &&
      !owner.container.has("const") &&
      owner.child("types") === undefined;
    if (annotation === undefined && !widens && this.run.module.source.dialect.typescript)
      this.#exact.add(name);
    return { name, statement: this.statement(this.code`let ${name}${annotation ?? ""};`) };
  }

  /** An expression to put in a temporary, whose name a function must not take. */
  unnamed(value: Node): Part[] {
    return anonymousFunctionIn(value) === null
      ? [embed(value)]
      : this.code`(void 0, ${embed(value)})`;
  }

  /** A node that reads a temporary. */
  temporary(name: string, place = this.place): Node {
    return new Node("literal", [generated(name, place)]);
  }

  statement(parts: Part[]): Node {
    return new Node("generated", parts);
  }

  lines(statements: readonly Node[]): Part[] {
    return joined(statements, "\n", this.place);
  }

  braces(statements: readonly Node[]): Part[] {
    return statements.length === 0 ? this.code`{}` : this.code`{\n${this.lines(statements)}\n}`;
  }

  /** `temporary = value;`, as a statement that later blocks can be hoisted before. */
  assign(temporary: string, value: Node): Node {
    const statement = new Node("expression-statement", NO_PARTS);
    this.#fillAssignment(statement, temporary, value);
    return statement;
  }

  /** If `whole`, which is the block, is all of what its statement evaluates, makes the block that statement. */
  inline(block: ValueBlock, whole: Node): boolean {
    const parent = whole.container;
    if (parent.kind === "arrow") {
      standIn(parent, whole, "generated").setParts(this.braces(this.deliver(block, "return")));
      return true;
    }
    const temporary = this.#assignments.get(parent);
    if (
      temporary === undefined &&
      parent.kind !== "expression-statement" &&
      parent.kind !== "return"
    )
      return false;
    const statement = temporary === undefined ? parent : parent.container;
    const statements = this.deliver(
      block,
      temporary !== undefined ? { temporary } : parent.kind === "return" ? "return" : "discard",
    );
    // A block that is all of another needs no braces of its own, nor does one statement that declares nothing.
    const list = outermost(statement).container;
    const isAlone =
      list.kind === "block" && list.container.kind !== "catch" && statementsIn(list).length === 1;
    const isBare = isAlone || (statements.length === 1 && NO_DECLARATIONS.has(statements[0].kind));
    rewrite(
      statement,
      isBare ? "embedded" : "generated",
      isBare ? this.lines(statements) : this.braces(statements),
    );
    statement.role = "statements";
    return true;
  }

  enclose(block: ValueBlock): void {
    const statements = this.deliver(block, "return");
    rewrite(block.node, "invocation", this.code`(() => ${this.braces(statements)})()`);
  }

  /** The block's statements, with its tails made to hand their values to `sink`. */
  deliver(block: ValueBlock, sink: Sink): Node[] {
    block.node.kind = "generated";
    if (sink === "discard") return statementsIn(block.node);
    for (const tail of block.tails) {
      const value = expressionOf(tail);
      rewrite(tail, sink === "return" ? "return" : "expression-statement", NO_PARTS);
      if (sink === "return") tail.setParts(this.code`return ${embed(value)};`);
      else this.#fillAssignment(tail, sink.temporary, value);
    }
    const statements = withoutDeadBreaks(block);
    if (block.mayFallThrough) {
      const nothing = this.fresh.global("undefined");
      if (sink === "return") statements.push(this.statement(this.code`return ${nothing};`));
      else statements.unshift(this.statement(this.code`${sink.temporary} = ${nothing};`));
    }
    return statements;
  }

  /** A function that calls `method` on `receiver`. Unlike `method.bind`, it reads nothing from a proxy. */
  bound(method: Node, receiver: Part | string): Part[] {
    if (this.#binder === null) {
      const name = (this.#binder = this.fresh.numbered("bound"));
      const isTyped = this.run.module.source.dialect.typescript;
      const head = isTyped
        ? "<F>(method: F, receiver: unknown): OmitThisParameter<F>"
        : "(method, receiver)";
      const cast = isTyped ? " as never" : "";
      const bind = `${this.fresh.global("Function")}.prototype.call.bind(method${cast}, receiver)`;
      const declaration = `${name}${head} {\nreturn (method == null ? method : ${bind})${cast};\n}`;
      prepend(this.run.module.root, `function ${declaration}\n`);
    }
    return this.code`${this.#binder}(${method}, ${receiver})`;
  }

  #fillAssignment(statement: Node, temporary: string, value: Node): void {
    const keepsLiteral = this.#exact.has(temporary) && isWideningLiteral(unwrap(value));
    const right = keepsLiteral ? this.code`${value} as const` : this.unnamed(value);
    const assignment = new Node("assignment", [
      this.temporary(temporary),
      ...this.code` = ${right}`,
    ]);
    statement.setParts(this.code`${assignment};`);
    this.#assignments.set(assignment, temporary);
  }
}

/** The block's statements, less each `break` after a `return`, and a label that nothing then uses. */
function withoutDeadBreaks({ node, breaks }: ValueBlock): Node[] {
  const labels = new Set(breaks.map(({ labelled }) => labelled));
  for (const { after, jump, labelled } of breaks) {
    if (LEAVES_FUNCTION.has(unwrap(after).kind)) remove(jump.container, jump);
    else labels.delete(labelled);
  }
  const statements = statementsIn(node);
  if (statements.length === 1 && labels.has(statements[0]))
    return statementsIn(statements[0].need("block"));
  for (const labelled of labels)
    if (labelled) rewrite(labelled, "embedded", [labelled.need("block")]);
  return statements;
}

function isWideningLiteral(node: Node): boolean {
  const { kind, text } = firstToken(node);
  return (
    node.kind === "literal" &&
    (kind === "string" || kind === "number" || text === "true" || text === "false")
  );
}

/** Whether the node is a statement that evaluates expressions of its own. */
export function isStatement(node: Node): boolean {
  return traitsOf(node.kind).evaluates;
}
