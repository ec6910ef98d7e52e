// Builds the node that Prettier prints for a call of a standard macro. It is made of nodes that
// Prettier knows, so that it breaks lines and keeps comments as anywhere else: `match!(x, { … })` is
// a call whose last argument is an object, and only the way in which a property is printed is ours.

import type { Doc } from "prettier";
import type { Range } from "../../inspection/segments.ts";
import type { CallInput, InputArms, InputCode, InputItem, InputPattern } from "./inputs.ts";
import { printPattern } from "./patterns.ts";
import {
  isTreeNode,
  LAYOUT,
  type NodeLayout,
  type MaskedFile,
  STRETCH,
  type TreeNode,
} from "./tree.ts";

/** Gives the node of a piece of code, with its true place, or `null` if Prettier cannot read it alone. */
export type CodeParser = (code: InputCode) => Promise<TreeNode | null>;

const COMMENTS = /\/\*[^]*?\*\/|\/\/.*/g;
/** These start on the line of their `=>`, and break within. */
const HUGGED =
  /^(?:(?:Object|Array|Call|New|Function|ArrowFunction|Class|Await|TaggedTemplate)Expression|TemplateLiteral|JSX\w+|\w+Statement)$/;

export class CallBuilder {
  /** The comments between the pieces of code, which no parser has seen. */
  readonly comments: TreeNode[] = [];
  readonly #file: MaskedFile;
  readonly #parse: CodeParser;
  /** How far the text of the call at hand has been taken. */
  #done = 0;

  constructor(file: MaskedFile, parse: CodeParser) {
    this.#file = file;
    this.#parse = parse;
  }

  async build(call: Range, { shape, callee, items }: CallInput): Promise<TreeNode> {
    this.#done = call.start;
    const nodes: TreeNode[] = [];
    for (const item of items) nodes.push(await this.#item(item));
    this.#take({ start: call.end, end: call.end });
    if (shape === "arguments") {
      const name = node("Identifier", { start: call.start, end: call.start + 1 }, { name: callee });
      return node("CallExpression", call, { callee: name, arguments: nodes });
    }
    return list(call, nodes, ({ print, stock, builders: { group, indent, line, softline } }) => {
      if (shape === "array") return [callee, stock()];
      if (shape === "block") return [callee, " ", print("elements", 0)];
      const sides = [softline, print("elements", 0), ";", line, print("elements", 1)];
      return group([callee, "[", indent(sides), softline, "]"]);
    });
  }

  async #item(item: InputItem): Promise<TreeNode> {
    if (item.kind === "arms") return this.#arms(item);
    if (item.kind === "pattern") return this.#pattern(item);
    if (item.kind !== "named") return this.#code(item);
    const left = node("Identifier", item.name, { name: item.name.text });
    return node("AssignmentPattern", item, { left, right: await this.#code(item.value) });
  }

  async #code(code: InputCode): Promise<TreeNode> {
    this.#take(code);
    const file = this.#file;
    const parsed = code.kind === "text" ? null : await this.#parse(code);
    if (parsed !== null) return withBareStrings(parsed);
    const name = file.text.slice(code.start, code.end).split("\n", 1)[0];
    return node("Identifier", code, {
      name,
      [STRETCH]: { ...code, kind: "call", position: null, file },
    });
  }

  async #arms(all: InputArms): Promise<TreeNode> {
    const properties: TreeNode[] = [];
    for (const { pattern, result } of all.arms) {
      const key = await this.#pattern(pattern);
      const value = await this.#code(result);
      const layout = this.#armLayout(result, value);
      const range = { start: pattern.start, end: result.end };
      properties.push(node("Property", range, { key, value, kind: "init", [LAYOUT]: layout }));
    }
    return node("ObjectExpression", all, { properties });
  }

  #armLayout(result: InputCode, value: TreeNode): NodeLayout {
    const written = this.#file.text.slice(result.start, result.end);
    // Without parentheses, `{ name }` would be a block.
    const keepsParentheses =
      value.type === "ObjectExpression" && /^\(|^\{\s*[^\s,:]+\s*,\s*\}$/.test(written);
    const isJump = result.kind === "statement" && !written.startsWith("{");
    const isHugged = HUGGED.test(value.type) || result.kind !== "expression";
    return ({ print, builders: { group, indent, line } }) => {
      const printed = isJump ? withoutSemicolon(print("value")) : print("value");
      const body = keepsParentheses ? ["(", printed, ")"] : printed;
      return [print("key"), " =>", isHugged ? [" ", body] : group(indent([line, body]))];
    };
  }

  async #pattern(pattern: InputPattern): Promise<TreeNode> {
    const { attributes, tokens, guard } = pattern;
    const { text } = this.#file;
    this.#take(pattern);
    const layout: NodeLayout = ({ options, builders }) => [
      attributes.map(({ start, end }) => [text.slice(start, end), builders.hardline]),
      printPattern(tokens, options, builders),
    ];
    const own = node("Identifier", pattern, { name: "pattern", [LAYOUT]: layout });
    if (guard === null) return own;
    const range = { start: pattern.start, end: guard.end };
    return list(range, [own, await this.#code(guard)], ({ print }) => [
      print("elements", 0),
      " if ",
      print("elements", 1),
    ]);
  }

  /** Notes the comments up to a piece of the input, and goes past that. */
  #take({ start, end }: Range): void {
    const from = this.#done;
    for (const { 0: comment, index } of this.#file.text.slice(from, start).matchAll(COMMENTS)) {
      const isLine = comment.startsWith("//");
      const range = { start: from + index, end: from + index + comment.length };
      const value = comment.slice(2, isLine ? undefined : -2);
      this.comments.push(node(isLine ? "Line" : "Block", range, { value }));
    }
    this.#done = end;
  }
}

function node(type: string, { start, end }: Range, fields: Partial<TreeNode>): TreeNode {
  return { ...fields, type, range: [start, end], start, end };
}

/** An array asks for no parentheses around its elements, and none for itself. */
function list(range: Range, elements: TreeNode[], layout: NodeLayout): TreeNode {
  return node("ArrayExpression", range, { elements, [LAYOUT]: layout });
}

/** Prettier puts a string that is a statement in parentheses, unless it is a directive. Here it is a value. */
function withBareStrings(statement: TreeNode): TreeNode {
  if (!/(?:Statement|Clause|Case)$/.test(statement.type)) return statement;
  const { expression } = statement;
  if (isTreeNode(expression) && typeof expression.value === "string")
    statement.directive = expression.value || " ";
  for (const child of Object.values(statement).flat())
    if (isTreeNode(child)) withBareStrings(child);
  return statement;
}

function withoutSemicolon(printed: Doc): Doc {
  if (!Array.isArray(printed)) return printed === ";" ? "" : printed;
  const last = printed.findLastIndex((part) => part !== "");
  return last < 0 ? printed : printed.with(last, withoutSemicolon(printed[last]));
}
