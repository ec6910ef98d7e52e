// Hoists the blocks out of one expression. What is evaluated before a block is saved in a
// temporary first, and what may be skipped goes under an `if`.

import { CompileError } from "../../syntax/compile-error.ts";
import { isLogical } from "../../syntax/grammar/operators.ts";
import { expressionOf, headOf, leftOf, operandOf } from "../../syntax/tree/accessors.ts";
import { embed, expandShorthand, standIn, statementsIn } from "../../syntax/tree/edit.ts";
import {
  firstToken,
  isNode,
  lastToken,
  Node,
  outermost,
  type Part,
  unwrap,
} from "../../syntax/tree/node.ts";
import { needsReference, operatorOf } from "../../syntax/tree/queries.ts";
import { isChainLink } from "../../syntax/tree/traits.ts";
import { bindingsOf } from "./braces.ts";
import { isHook } from "./hooks.ts";
import type { Lowering } from "./lowering.ts";
import { innerOperand, isTested, listAround, nameFor, operandsOf } from "./operands.ts";
import { valuesOf } from "./tails.ts";
import { type Temporary, unnamed } from "./temporaries.ts";

/** Blocks within blocks are opened by recursion. Deeper ones keep their braces, which takes none. */
const MAX_OPENED = 50;

export class Hoister {
  /** The statements that must run before the expression. */
  readonly before: Node[] = [];
  readonly #lowering: Lowering;
  #opened = 0;

  constructor(lowering: Lowering) {
    this.#lowering = lowering;
  }

  /** Returns the node that then stands in the place of `node`. */
  lower(node: Node): Node {
    if (!this.#lowering.holdsBlock(node)) return node;
    const isDelete = node.kind === "unary" && node.has("delete");
    const skipped = this.#optionalLinkOf(isDelete ? unwrap(operandOf(node)) : node);
    if (skipped !== null) return this.#optionalChain(node, skipped);
    switch (node.kind) {
      case "value-block":
        return this.#block(node);
      case "conditional":
        return this.#conditional(node);
      case "binary":
        return isLogical(operatorOf(node)) ? this.#logical(node) : this.#inOrder(node);
      case "assignment":
        return this.#assignment(node);
      case "sequence":
        return this.#sequence(node);
      case "invocation":
      case "tagged-template":
        return this.#invocation(node);
      case "jsx-element":
        this.#freezeTag(node);
        return this.#inOrder(node);
      default:
        return this.#inOrder(node);
    }
  }

  #emit(parts: Part[]): void {
    this.before.push(this.#lowering.statement(parts));
  }

  /** Puts a temporary in the place of `node`, which is then free to be put elsewhere. */
  #replace(node: Node, temporary: string): Node {
    expandShorthand(node);
    const standing = standIn(node.container, node, "embedded", "expression");
    // A stack trace shows a call at its callee, and a method's at its name.
    const place = unwrap(node).kind === "member" ? lastToken(unwrap(node)) : standing.token;
    const value = this.#lowering.temporary(temporary, place.kind === "end" ? undefined : place);
    standing.setParts(
      standing.container.kind === "jsx-element" ? this.#lowering.code`{${value}}` : [value],
    );
    return standing;
  }

  #declare(node: Node, takesAll = true): Temporary {
    const { temporaries, code } = this.#lowering;
    const [temporary, statement] = temporaries.declare(node, takesAll, code);
    this.before.push(statement);
    return temporary;
  }

  #inOrder(node: Node, operands = operandsOf(node)): Node {
    const last = operands.findLastIndex((operand) => this.#lowering.holdsBlock(operand));
    for (const operand of operands.slice(0, last)) this.#freeze(this.lower(operand));
    if (last >= 0) this.lower(operands[last]);
    return node;
  }

  /** Evaluates `node` now, unless it cannot matter when. */
  #freeze(node: Node): Node {
    const inner = unwrap(node);
    const { code, run, stability } = this.#lowering;
    if (stability.isStable(inner)) return node;
    switch (inner.kind) {
      case "array":
      case "object":
      case "parenthesized":
        // A literal stays, since its type may come from where it stands.
        for (const operand of operandsOf(inner)) this.#freeze(operand);
        return node;
      case "spread": {
        const list = listAround(inner);
        const asTuple =
          list.kind === "arguments" && run.module.source.dialect.typescript ? " as const" : "";
        const isObject = list.kind === "object" || list.kind === "jsx-value";
        this.#save(operandOf(inner), (value) =>
          isObject ? code`{ ...${value} }` : code`[...${value}]${asTuple}`,
        );
        return node;
      }
      case "substitution": {
        // An untagged template turns each value into text before it evaluates the next.
        const value = expressionOf(inner);
        if (
          inner.container.container.kind === "tagged-template" &&
          inner.container.container.parts[0] !== inner.parent
        )
          this.#freeze(value);
        else if (
          !["string", "number"].includes(
            unwrap(value).kind === "literal" ? firstToken(unwrap(value)).kind : "",
          )
        )
          this.#save(value, (text) => code`\`\${${text}}\``);
        return node;
      }
      default:
        return this.#save(node);
    }
  }

  #save(node: Node, initializer?: (value: Node) => Part[]): Node {
    const temporary = this.#lowering.fresh.numbered(nameFor(unwrap(node)));
    const standing = this.#replace(node, temporary);
    this.#emit(
      this.#lowering
        .code`const ${temporary} = ${initializer?.(embed(node)) ?? unnamed(node, this.#lowering.code)};`,
    );
    return standing;
  }

  /** Evaluates `node` now. Returns it as a name or a literal, which may be written twice. */
  #pin(node: Node): Node {
    const inner = unwrap(node);
    const isName = inner.kind === "literal" || inner.kind === "reference";
    return unwrap(isName && this.#lowering.stability.isStable(inner) ? node : this.#save(node));
  }

  #block(node: Node): Node {
    const lowering = this.#lowering;
    const block = lowering.run.findings.valueBlocks.get(node)!;
    const scope = node.ownScope;
    const statements = statementsIn(node);
    const [tail] = block.tails;
    const bindings = bindingsOf(scope);
    const mayOpen = bindings.every(({ isPrivate, kind }) => isPrivate && kind !== "using");
    if (
      mayOpen &&
      this.#opened < MAX_OPENED &&
      valuesOf(block).length === 1 &&
      tail === statements.at(-1) &&
      !needsReference(node)
    ) {
      // Without braces the value stays an expression, and keeps its type. Hygiene keeps the names apart.
      scope.declarationScope = scope.body.declarationScope;
      for (const statement of statements.slice(0, -1)) this.before.push(statement);
      node.kind = "embedded";
      node.role = "expression";
      node.setParts([tail.parts[0]]);
      this.#opened++;
      this.lower(expressionOf(tail));
      this.#opened--;
      return node;
    }
    const temporary = this.#declare(node);
    const standing = this.#replace(node, temporary.name);
    this.before.push(lowering.asStatement(block, temporary));
    return standing;
  }

  #conditional(node: Node): Node {
    const lowering = this.#lowering;
    this.lower(expressionOf(node));
    const [test, consequent, alternate] = node.children();
    if (!lowering.holdsBlock(consequent) && !lowering.holdsBlock(alternate)) return node;
    const temporary = this.#declare(node);
    const standing = this.#replace(node, temporary.name);
    const branch = (value: Node): Part[] => lowering.braces([lowering.assign(temporary, value)]);
    this.#emit(lowering.code`if (${embed(test)}) ${branch(consequent)} else ${branch(alternate)}`);
    return standing;
  }

  #logical(node: Node): Node {
    this.lower(leftOf(node));
    const [left, right] = node.children();
    const lowering = this.#lowering;
    const operator = operatorOf(node);
    if (!lowering.holdsBlock(right)) return node;
    if (operator === "??" || !isTested(node) || !lowering.stability.isPure(left))
      return this.#shortCircuit(node, operator, left, right);
    // The left operand is tested twice, which nobody can tell, so that it still narrows what follows.
    const temporary = this.#declare(node, false);
    this.#replace(right, temporary.name);
    const test = operator === "&&" ? [left] : lowering.code`!(${[left]})`;
    this.#emit(lowering.code`if (${test}) ${lowering.braces([lowering.assign(temporary, right)])}`);
    left.parent = node;
    return node;
  }

  #shortCircuit(node: Node, operator: string, left: Node, right: Node): Node {
    const lowering = this.#lowering;
    const { code } = lowering;
    const temporary = this.#declare(node, false);
    const standing = this.#replace(node, temporary.name);
    // Testing the assignment itself lets TypeScript narrow both the temporary and the operand.
    const saved = code`(${temporary.name} = ${unnamed(left, code)})`;
    const test =
      operator === "&&" ? saved : operator === "||" ? code`!${saved}` : code`${saved} == null`;
    this.#emit(code`if (${test}) ${lowering.braces([lowering.assign(temporary, right)])}`);
    return standing;
  }

  #assignment(node: Node): Node {
    const lowering = this.#lowering;
    const operator = operatorOf(node).slice(0, -1);
    this.lower(leftOf(node));
    const [target, value] = node.children();
    if (!lowering.holdsBlock(value)) return node;
    const member = innerOperand(target);
    if (member.kind === "member") for (const operand of operandsOf(member)) this.#pin(operand);
    if (operator === "") {
      this.lower(value);
      return node;
    }
    const write = (result: Node): Part[] => [target, ...lowering.code` = ${result}`];
    if (isLogical(operator))
      return this.#shortCircuit(
        node,
        operator,
        target,
        new Node("assignment", write(embed(value))),
      );

    const old = lowering.fresh.numbered(nameFor(member));
    this.#emit(lowering.code`const ${old} = ${target};`);
    const operand = embed(this.lower(value));
    node.setParts(
      write(
        new Node("binary", [lowering.temporary(old), ...lowering.code` ${operator} ${operand}`]),
      ),
    );
    return node;
  }

  #sequence(node: Node): Node {
    const operands = node.children();
    const last = operands.findLastIndex((operand) => this.#lowering.holdsBlock(operand));
    const kept = node.parts.indexOf(operands[last]);
    for (const operand of operands.slice(0, last)) {
      if (operand.kind === "literal") continue;
      this.before.push(
        new Node("expression-statement", this.#lowering.code`${embed(this.lower(operand))};`),
      );
    }
    // What is left of `(0, a.b)()` must still be no method call.
    const head = last === operands.length - 1 && needsReference(node) ? "void 0, " : "";
    node.setParts(this.#lowering.code`${head}${node.parts.slice(kept)}`);
    this.lower(operands[last]);
    return node;
  }

  #invocation(node: Node): Node {
    const [callee, ...rest] = node.children();
    const operands = rest.flatMap((child) => (child.kind === "types" ? [] : operandsOf(child)));
    const standing = this.lower(callee);
    if (!operands.some((operand) => this.#lowering.holdsBlock(operand))) return node;
    this.#freezeCallee(standing);
    return this.#inOrder(node, operands);
  }

  #freezeTag(element: Node): void {
    const { code, fresh, stability } = this.#lowering;
    const tags = element.children().filter(({ kind }) => kind === "jsx-name");
    const root = tags[0]?.child("reference");
    if (root === undefined || (tags[0].parts.length === 1 && stability.isStable(root))) return;
    const temporary = fresh.numbered("Tag");
    for (const tag of tags) standIn(element, tag, "generated").setParts(code`${temporary}`);
    this.#emit(code`const ${temporary} = ${tags[0]};`);
  }

  /** A method is read before its arguments are evaluated, and must keep its `this`. */
  #freezeCallee(callee: Node): Node {
    const { stability } = this.#lowering;
    const method = innerOperand(callee);
    if (isHook(method) && stability.isConstantPath(method)) return callee;
    if (method.kind !== "member" || stability.isPathForChecker(method)) return this.#freeze(callee);
    const object = headOf(method);
    if (stability.isBuiltIn(unwrap(object)) && method.has(".")) return callee;
    const isSuper = unwrap(object).kind === "literal" && unwrap(object).has("super");
    const receiver = isSuper ? "this" : this.#pin(object);
    return this.#save(callee, (value) => this.#lowering.bound(value, receiver));
  }

  /** The first `?.` of the chain, if it may skip a block. */
  #optionalLinkOf(chain: Node): Node | null {
    // The whole chain has been looked at already.
    if (isChainLink(chain.container) && chain.container.parts[0] === chain) return null;
    let first: Node | null = null;
    let isBeforeBlock = false;
    for (let link = chain; isChainLink(link) && isNode(link.parts[0]); link = link.parts[0]) {
      isBeforeBlock ||= link.parts.slice(1).some((part) => this.#lowering.holdsBlock(part));
      if (isBeforeBlock && link.has("?.")) first = link;
    }
    return first;
  }

  #optionalChain(chain: Node, link: Node): Node {
    const lowering = this.#lowering;
    if (
      chain.kind === "member" &&
      needsReference(chain) &&
      !outermost(chain).container.has("typeof")
    ) {
      throw new CompileError(
        "bad-expansion",
        "a block cannot run in an optional chain that is called in parentheses",
        lowering.place,
        {
          help: "remove the parentheses, or call the macro in a statement of its own",
        },
      );
    }
    const head = this.lower(headOf(link));
    const base = this.#pin(
      link.kind === "invocation" && innerOperand(head).kind === "member" ? this.#bound(head) : head,
    );
    const dot = link.parts.findIndex((_, i) => link.textAt(i) === "?.");
    const isNamed = link.kind === "member" && link.child("index") === undefined;
    link.parts.splice(dot, 1, ...(isNamed ? lowering.code`.${[]}` : []));
    const temporary = this.#declare(chain);
    const standing = this.#replace(chain, temporary.name);
    const skipped = chain.kind === "unary" ? "true" : lowering.fresh.global("undefined");
    this.#emit(
      lowering.code`if (${base} == null) ${temporary.name} = ${skipped};\nelse ${lowering.braces([lowering.assign(temporary, chain)])}`,
    );
    return standing;
  }

  #bound(method: Node): Node {
    const frozen = this.#freezeCallee(method);
    return frozen === method
      ? this.#save(method, (value) => this.#lowering.bound(value, innerOperand(method).parts[0]))
      : frozen;
  }
}
