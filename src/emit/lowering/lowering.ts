// What all lowering shares: the ways in which a block gives up its value.

import type { TailBreak, ValueBlock } from "../../model/findings.ts";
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
import type { Scope } from "../../syntax/tree/scopes.ts";
import { traitsOf } from "../../syntax/tree/traits.ts";
import { countWords } from "../../syntax/tree/queries.ts";
import type { FreshNames } from "../names/fresh.ts";
import { bindingsOf, type Braced, mayLoseBraces } from "./braces.ts";
import { Stability } from "./stability.ts";
import { diverges, dropIfInert, handlersAfterTails, mayReturnWithin, valuesOf } from "./tails.ts";
import { Temporaries, type Temporary } from "./temporaries.ts";

/** Where a block's value goes: nowhere, to the function's caller, or to a temporary. */
type Sink = "discard" | "return" | Temporary;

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
  readonly temporaries: Temporaries;
  /** What generated code maps to: the call of the block at hand. */
  place: Token = END;
  /** The blocks that must be hoisted, and the nodes from each up to its statement. */
  readonly #holders = new Set<Node>();
  readonly #bracedBlocks: Braced[] = [];
  #binder: string | null = null;

  constructor(run: Run, fresh: FreshNames, hoists: boolean) {
    this.run = run;
    this.fresh = fresh;
    this.stability = new Stability(run, hoists);
    this.temporaries = new Temporaries(run, fresh);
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
  assign(temporary: Temporary, value: Node): Node {
    const statement = new Node("expression-statement", NO_PARTS);
    this.#fillAssignment(statement, temporary, value);
    return statement;
  }

  /** If the block is all of what its statement evaluates, makes the block that statement. */
  inline(block: ValueBlock): boolean {
    const whole = wholeOf(block.node);
    const parent = whole.container;
    const temporary = this.temporaries.assignedBy(parent);
    if (temporary === undefined && !isInlinable(block)) return false;
    if (parent.kind === "arrow") {
      const body = standIn(parent, whole, "generated");
      const statements = this.deliver(block, "return");
      const scope = block.node.ownScope;
      // The body of a function cannot declare a parameter's name again.
      const names = bindingsOf(scope).map(({ token }) => token.text);
      const outside = names.length > 0 && countWords(parent.parts.filter((part) => part !== body));
      const isApart = outside && names.some((name) => outside.has(name));
      body.setParts(this.braces(isApart ? [this.#braced(scope, statements)] : statements));
      return true;
    }
    const statement = temporary === undefined ? parent : parent.container;
    const sink = temporary ?? (parent.kind === "return" ? "return" : "discard");
    rewrite(statement, "embedded", [this.asStatement(block, sink)]);
    statement.role = "statements";
    return true;
  }

  enclose(block: ValueBlock): void {
    const statements = this.deliver(block, "return");
    rewrite(block.node, "invocation", this.code`(() => ${this.braces(statements)})()`);
  }

  /** The block as one statement, which hands its value to `sink`. */
  asStatement(block: ValueBlock, sink: Sink): Node {
    const statements = this.deliver(block, sink);
    const isBare = statements.length === 1 && NO_DECLARATIONS.has(statements[0].kind);
    return isBare ? statements[0] : this.#braced(block.node.ownScope, statements);
  }

  /** The block's statements, with its tails made to hand their values to `sink`. */
  deliver(block: ValueBlock, sink: Sink): Node[] {
    const { findings } = this.run;
    const leaving = sink === "return" ? [] : block.results.filter((r) => !diverges(r, findings));
    const handlers = block.mayFallThrough ? handlersAfterTails(block) : [];
    block.node.kind = "generated";
    for (const tail of valuesOf(block)) this.#deliverTail(tail, sink);
    if (sink === "return")
      for (const { jump } of block.breaks.filter(isDead)) remove(jump.container, jump);
    const label = leaving.length === 0 ? "" : this.fresh.numbered("matched");
    for (const result of leaving) {
      const list = result.container;
      const jump = this.statement(this.code`\nbreak ${label};`);
      list.setParts(list.parts.toSpliced(list.parts.indexOf(result) + 1, 0, jump));
    }
    const statements = statementsIn(block.node);
    if (block.mayFallThrough && sink !== "discard") {
      const nothing = this.fresh.global("undefined");
      if (sink === "return") statements.push(this.statement(this.code`return ${nothing};`));
      else {
        const reset = `${sink.name} = ${nothing};`;
        statements.unshift(this.statement(this.code`${reset}`));
        for (const handler of handlers) prepend(handler, ` ${reset} `);
      }
    }
    if (label === "") return statements;
    return [new Node("labelled", this.code`${label}: ${this.statement(this.braces(statements))}`)];
  }

  /** Takes away the braces that turn out to keep nothing apart. */
  dropSpareBraces(): void {
    const spare = this.run.findings.spareBlocks.flatMap((node) =>
      node.scope === null ? [] : [{ node, scope: node.scope }],
    );
    const counted = new Map<Node, ReadonlyMap<string, number>>();
    for (const braced of [...this.#bracedBlocks, ...spare]) {
      if (!mayLoseBraces(braced, counted)) continue;
      const { node } = braced;
      rewrite(node, "embedded", joined(statementsIn(node), "\n", firstToken(node)));
      node.role = "statements";
    }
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

  #braced(scope: Scope, statements: readonly Node[]): Node {
    const node = this.statement(this.braces(statements));
    this.#bracedBlocks.push({ node, scope });
    return node;
  }

  #deliverTail(tail: Node, sink: Sink): void {
    if (sink === "discard") return dropIfInert(tail);
    const value = expressionOf(tail);
    rewrite(tail, sink === "return" ? "return" : "expression-statement", NO_PARTS);
    if (sink === "return") tail.setParts(this.code`return ${embed(value)};`);
    else this.#fillAssignment(tail, sink, value);
  }

  #fillAssignment(statement: Node, temporary: Temporary, value: Node): void {
    const { code } = this;
    // Debuggers and coverage take a statement to be where it starts.
    const target = this.temporary(temporary.name, firstToken(value));
    statement.setParts(code`${this.temporaries.assign(temporary, target, value, code)};`);
  }
}

/** Whether the block is all of a statement, a `return` or the body of an arrow function. */
export function isInlinable(block: ValueBlock): boolean {
  const { kind } = wholeOf(block.node).container;
  return (
    kind === "arrow" ||
    kind === "expression-statement" ||
    (kind === "return" && mayReturnWithin(block))
  );
}

/** The block with the parentheses and embeddings that hold nothing else. */
function wholeOf(block: Node): Node {
  let node = outermost(block);
  while (node.container.kind === "parenthesized") node = outermost(node.container);
  return node;
}

function isDead({ after }: TailBreak): boolean {
  return LEAVES_FUNCTION.has(unwrap(after).kind);
}

/** Whether the node is a statement that evaluates expressions of its own. */
export function isStatement(node: Node): boolean {
  return traitsOf(node.kind).evaluates;
}
