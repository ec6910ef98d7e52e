// Hoists blocks out of the statement that evaluates them.

import type { ValueBlock } from "../../model/findings.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { bodyOf, expressionOf, rightOf } from "../../syntax/tree/accessors.ts";
import { embed, joined, rewrite, standIn } from "../../syntax/tree/edit.ts";
import type { NodeKind } from "../../syntax/tree/kinds.ts";
import {
  descendants,
  firstToken,
  isNode,
  Node,
  outermost,
  type Part,
  unwrap,
} from "../../syntax/tree/node.ts";
import { isBody } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import { isLoop } from "../../syntax/tree/traits.ts";
import { resolveUse } from "../names/references.ts";
import { bindingsOf } from "./braces.ts";
import { turnIntoIf } from "./branches.ts";
import { isMild } from "./exits.ts";
import { Hoister } from "./expressions.ts";
import { isStatement, type Lowering } from "./lowering.ts";
import { isAnd } from "./operands.ts";

/** Where there is no statement that a block could run before. */
const NO_STATEMENT: Partial<Record<NodeKind, string>> = {
  parameter: "a parameter's default",
  "parameter-property": "a parameter's default",
  "array-pattern": "a destructuring pattern",
  "object-pattern": "a destructuring pattern",
  "array-target": "a destructuring pattern",
  "object-target": "a destructuring pattern",
  "class-member": "a field's initializer or a computed key",
  "enum-member": "an enum's initializer",
  case: "the test of a `case`",
  decorator: "a decorator",
  heritage: "the head of a class",
  types: "a type",
};

/** The statement or arrow function that evaluates the block; `null` if a closure will do after all. */
export function hoistingPlace(block: ValueBlock, exit: Node): Node | null {
  for (let node = block.node; ; node = node.container) {
    const parent = node.container;
    const isLoopTarget = parent.kind === "for-head" && parent.parts[0] === node && !parent.has(";");
    const place = isLoopTarget ? "the target of a loop" : NO_STATEMENT[parent.kind];
    if (place === undefined) {
      if (parent.kind === "arrow" || isStatement(parent)) return parent;
      continue;
    }
    if (isMild(exit)) return null;
    const keyword = firstToken(exit.kind === "for" ? exit.parts[1] : exit);
    throw new CompileError(
      "bad-expansion",
      `a block with \`${keyword.text}\` cannot run in ${place}`,
      keyword,
      {
        help: `call \`${block.expansion.name}!\` in a statement of its own, and use its value here`,
        within: block.expansion,
      },
    );
  }
}

export function hoist(lowering: Lowering, block: ValueBlock, exit: Node): void {
  lowering.markHoisted(block.node);
  const statement = hoistingPlace(block, exit)!;
  if (statement.kind === "arrow") {
    const body = bodyOf(statement);
    const standing = standIn(statement, body, "generated");
    standing.setParts(lowering.braces([new Node("return", lowering.code`return ${embed(body)};`)]));
    return;
  }
  if (turnIntoIf(lowering, statement)) return;
  let whole = statement;
  // A loop must keep its labels, for `continue`.
  const around = isLoop(statement) ? "labelled" : "export";
  while (outermost(whole).container.kind === around) whole = outermost(whole).container;
  const needsBraces = isBody(whole);
  const standing = standIn(
    whole.container,
    whole,
    needsBraces ? "generated" : "embedded",
    "statements",
  );
  const rewriter = new StatementRewriter(lowering, whole);
  rewriter.rewrite(statement);
  const statements = [...rewriter.before, whole];
  const label = whole.kind === "labelled" ? retargetBreaks(lowering, rewriter.before, whole) : null;
  if (label !== null) standing.setParts(lowering.code`${label}: ${lowering.braces(statements)}`);
  else
    standing.setParts(
      needsBraces || rewriter.declaresBefore
        ? lowering.braces(statements)
        : lowering.lines(statements),
    );
}

/** Code that has moved before a labelled loop may still leave it. Returns the label that it then needs. */
function retargetBreaks(lowering: Lowering, moved: readonly Node[], loop: Node): string | null {
  const labels = new Set<Binding | null>();
  for (let node = loop; node.kind === "labelled"; node = unwrap(node.children()[1]))
    labels.add(node.children()[0].binding);
  let fresh: string | null = null;
  for (const node of descendants(moved)) {
    if (
      node.kind !== "label-reference" ||
      !labels.has(resolveUse(lowering.run.module, node)?.binding ?? null)
    )
      continue;
    if (node.container.has("continue")) {
      throw new CompileError(
        "bad-expansion",
        "this `continue` runs before its loop has begun",
        firstToken(node.container),
        {
          help: "call the macro in a statement of its own before the loop",
        },
      );
    }
    fresh ??= lowering.fresh.numbered(node.token.text);
    standIn(node.container, node, "generated").setParts(lowering.code`${fresh}`);
  }
  return fresh;
}

class StatementRewriter {
  /** Whether the statements before a loop declare some of its variables. */
  declaresBefore = false;
  readonly #lowering: Lowering;
  readonly #hoister: Hoister;
  readonly #isExported: boolean;

  constructor(lowering: Lowering, whole: Node) {
    this.#lowering = lowering;
    this.#hoister = new Hoister(lowering);
    this.#isExported = whole.kind === "export";
  }

  get before(): Node[] {
    return this.#hoister.before;
  }

  rewrite(statement: Node): void {
    const head = statement.child("condition") ?? statement.child("for-head");
    if (statement.kind === "variable-statement") this.#variables(statement.need("variables"));
    else if (statement.kind === "while" || statement.kind === "do")
      this.#whileLoop(statement, head!);
    else if (statement.kind === "for" && head!.has(";")) this.#forLoop(statement, head!);
    else
      this.#hoister.lower(
        (head ?? statement).children().find((child) => this.#lowering.holdsBlock(child))!,
      );
  }

  /** The declarators before one with a block become statements of their own, and are returned. */
  #variables(variables: Node): Node[] {
    const lowering = this.#lowering;
    const keywords = variables.parts.slice(0, variables.parts.findIndex(isNode));
    const prefix =
      (this.#isExported ? "export " : "") + keywords.map((part) => firstToken(part).text).join(" ");
    const declarators = variables.children();
    let first = 0;
    declarators.forEach((declarator, i) => {
      if (!lowering.holdsBlock(declarator)) return;
      if (i > first)
        this.#emit(
          lowering.code`${prefix} ${joined(declarators.slice(first, i), ", ", lowering.place)};`,
        );
      first = i;
      this.#hoister.lower(rightOf(declarator));
    });
    variables.setParts([
      ...keywords,
      ...lowering.code` ${joined(declarators.slice(first), ", ", lowering.place)}`,
    ]);
    return declarators.slice(0, first);
  }

  #emit(parts: Part[]): void {
    this.before.push(this.#lowering.statement(parts));
  }

  #whileLoop(loop: Node, head: Node): void {
    const lowering = this.#lowering;
    const body = loop.children().find((child) => child !== head)!;
    const words = wordsIn(head);
    const test = this.#breakUnless(expressionOf(head));
    const start = loop.kind === "do" ? this.#afterFirstRound(test) : test;
    rewrite(loop, "while", lowering.code`while (true) ${this.#bodyAfter(start, body, words)}`);
  }

  /** The head's blocks move to the start of the body, where a `continue` leads to them as well. */
  #forLoop(loop: Node, head: Node): void {
    const lowering = this.#lowering;
    const slots: (Node | undefined)[] = [undefined];
    for (const part of head.parts) {
      if (isNode(part)) slots[slots.length - 1] = part;
      else slots.push(undefined);
    }
    let [initializer, test, update] = slots;
    const words = wordsIn(head);
    if (lowering.holdsBlock(initializer)) initializer = this.#initializer(initializer!);
    const start: Node[] = [];
    if (lowering.holdsBlock(update)) {
      start.push(
        ...this.#afterFirstRound([
          new Node("expression-statement", lowering.code`${embed(update!)};`),
        ]),
      );
      update = undefined;
    }
    if (test !== undefined && (start.length > 0 || lowering.holdsBlock(test))) {
      start.push(...this.#breakUnless(test));
      test = undefined;
    }
    head.setParts(lowering.code`${initializer ?? []}; ${test ?? []}; ${update ?? []}`);
    if (start.length === 0) return;
    const body = bodyOf(loop);
    standIn(loop, body, "generated").setParts([this.#bodyAfter(start, body, words)]);
  }

  #initializer(initializer: Node): Node {
    if (initializer.kind !== "variables") return this.#hoister.lower(initializer);
    const lowering = this.#lowering;
    const moved = this.#variables(initializer);
    this.declaresBefore = moved.length > 0;
    if (!initializer.has("var")) this.#rejectUsesOf(initializer.children().flatMap(bindingsIn));
    if (initializer.textAt(0) !== "let") return initializer;
    // Each round must still get its own copy of the variables that have moved out.
    const copies = moved.flatMap(bindingsIn).flatMap((name) => {
      const temporary = lowering.fresh.numbered(name.token.text);
      this.#emit(lowering.code`const ${temporary} = ${[name]};`);
      return lowering.code` ${name} = ${temporary},`;
    });
    initializer.parts.splice(1, 0, ...copies);
    return initializer;
  }

  /** What has moved before a loop cannot see the variables that stay in its head. */
  #rejectUsesOf(variables: readonly Node[]): void {
    const { run } = this.#lowering;
    for (const use of descendants(this.before)) {
      if (
        use.kind !== "reference" ||
        !variables.some(({ binding }) => binding === resolveUse(run.module, use)?.binding)
      )
        continue;
      throw new CompileError(
        "bad-expansion",
        `a block that must run before this loop cannot use the loop's own \`${use.token.text}\``,
        use.token,
        {
          help: "declare the variable before the loop",
        },
      );
    }
  }

  /** The blocks in `test` are hoisted before the `if`, when their turn comes. */
  #breakUnless(test: Node): Node[] {
    const { code } = this.#lowering;
    const inner = unwrap(test);
    // Each operand narrows the next, and the body.
    if (isAnd(inner)) return inner.children().flatMap((operand) => this.#breakUnless(operand));
    const condition = new Node("condition", [new Node("unary", code`!${embed(test)}`)]);
    return [new Node("if", code`if (${condition}) break;`)];
  }

  #afterFirstRound(statements: readonly Node[]): Node[] {
    const lowering = this.#lowering;
    const started = lowering.fresh.numbered("started");
    this.#emit(lowering.code`let ${started} = false;`);
    return [
      lowering.statement(
        lowering.code`if (${started}) ${lowering.braces(statements)}\n${started} = true;`,
      ),
    ];
  }

  /** The body keeps braces of its own if it declares one of the head's `words`. */
  #bodyAfter(start: readonly Node[], body: Node, words: ReadonlySet<string>): Node {
    const lowering = this.#lowering;
    const block = unwrap(body);
    if (block.kind !== "block") {
      const inner =
        block.kind === "expression-statement" ? body : lowering.statement(lowering.braces([body]));
      return lowering.statement(lowering.braces([...start, inner]));
    }
    const declared = bindingsOf(block.ownScope);
    const isApart = declared.some(({ token }) => words.has(token.text));
    if (isApart) return lowering.statement(lowering.braces([...start, body]));
    block.setParts([lowering.statement(lowering.code`\n${lowering.lines(start)}`), ...block.parts]);
    return lowering.statement([body]);
  }
}

function wordsIn(root: Node): Set<string> {
  return new Set([...descendants([root])].map(({ token }) => token.text));
}

function bindingsIn(node: Node): Node[] {
  if (node.kind === "binding") return [node];
  const children = node.children();
  return (
    node.kind === "declarator" || node.kind === "default"
      ? children.slice(0, 1)
      : children.filter(({ kind }) => kind !== "computed-key")
  ).flatMap(bindingsIn);
}
