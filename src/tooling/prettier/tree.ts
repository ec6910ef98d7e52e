// Marks the nodes that the masks have become, so that the printer writes the true text for them.

import type { Doc, doc, ParserOptions } from "prettier";
import type { Outline, Verbatim } from "./outline.ts";

export interface TreeNode {
  type: string;
  /** Babel's nodes have `start` and `end` instead. */
  range?: [start: number, end: number];
  [field: string]: unknown;
  [STRETCH]?: TextRange;
  [LAYOUT]?: NodeLayout;
  [FILE]?: MaskedFile;
}

export type NodeLayout = (printer: {
  /** Prints a child, by its path. */
  readonly print: (...path: (string | number)[]) => Doc;
  /** Prints the node as Prettier would. */
  readonly stock: () => Doc;
  readonly options: ParserOptions;
  readonly builders: typeof doc.builders;
}) => Doc;

export interface MaskedFile {
  readonly text: string;
  readonly outline: Outline;
  /** Outlines another text in the file's dialect. */
  readonly outlineAgain: (text: string) => Outline;
}

export interface TextRange extends Verbatim {
  readonly file: MaskedFile;
}

/** On a node or comment that is printed as this stretch. */
export const STRETCH: unique symbol = Symbol("stretch");
/** On a node that is printed in a way of our own. */
export const LAYOUT: unique symbol = Symbol("layout");
/** On the root. */
export const FILE: unique symbol = Symbol("file");

const BINDING_LISTS = new Set(["parameters", "array-pattern", "object-pattern"]);
const CONTENT_END = "__contentEnd";

/** `calls` holds the nodes of the calls whose input is formatted, by where they start. */
export function markTree(
  root: TreeNode,
  file: MaskedFile,
  calls: ReadonlyMap<number, TreeNode>,
): TreeNode {
  const stretches = file.outline.stretches.map((stretch) => ({ ...stretch, file }));
  const byStart = new Map(stretches.map((stretch) => [stretch.start, stretch]));
  const clauses = stretches.filter(({ kind }) => kind === "clauses");
  const pending: [node: TreeNode, field: string, parent: TreeNode][] = [[root, "", root]];
  for (const [node, field, parent] of pending) {
    const stretch = byStart.get(rangeOf(node)[0]);
    const call = stretch && calls.get(stretch.start);
    if (node[STRETCH] !== undefined) continue;
    if (call !== undefined && stretch !== undefined && standsFor(node, stretch)) {
      if (stretch.kind === "open-call") parent[CONTENT_END] = stretch.end;
      byStart.delete(stretch.start);
      Object.assign(node, call);
    } else if (stretch !== undefined && standsFor(node, stretch)) {
      node[STRETCH] = stretch;
      disguise(node, field, parent, stretch);
      if (node.type !== "Identifier") continue;
    }
    for (const [key, value] of Object.entries(node))
      for (const child of key === "tokens" ? [] : [value].flat())
        if (isTreeNode(child)) pending.push([child, key, node]);
    if (node.type === "SwitchStatement" && clauses.length > 0) addClauses(node, clauses);
  }
  return Object.assign(root, { [FILE]: file });
}

export function isTreeNode(value: unknown): value is TreeNode {
  return typeof (value as TreeNode | null)?.type === "string";
}

export function rangeOf({ range, start, end }: TreeNode): [start: number, end: number] {
  return range ?? [start as number, end as number];
}

function standsFor(node: TreeNode, stretch: Verbatim): boolean {
  const { type, shorthand } = node;
  switch (stretch.kind) {
    case "attribute":
      return type === "Block" || type === "CommentBlock";
    case "statement":
      return /^(?:ExpressionStatement|PropertyDefinition|ClassProperty)$/.test(type);
    default:
      if (stretch.position === "object-pattern" && rangeOf(node)[1] === stretch.end)
        return shorthand === true || type === "Identifier";
      return type === "Identifier";
  }
}

/** Prettier decides on commas, quotes and line breaks by a node's type. */
function disguise(node: TreeNode, field: string, parent: TreeNode, stretch: TextRange): void {
  const { kind, position, start, end, file } = stretch;
  const text = file.text.slice(start, end);
  if (kind === "attribute") return;
  // Prettier ends a statement before its `;`, but the one in this mask hides something else.
  if (kind !== "call" && !text.endsWith(";"))
    (kind === "statement" ? node : parent)[CONTENT_END] = end;
  if (kind === "statement") {
    // No semicolon may be put after it.
    if (parent.type === "ClassBody") Object.assign(node, { type: "StaticBlock", body: [] });
    return;
  }
  // The mask's length would depend on how the later lines are indented.
  node.name = text.split("\n", 1)[0];
  if (BINDING_LISTS.has(position!) && parent.type !== "AssignmentPattern") {
    // It may end with a rest, so no comma may follow it; and it keeps an arrow's parentheses.
    node.type = "RestElement";
  } else if (field === "key" || position === "enum-body") {
    // No quotes may be put around it.
    node.type = "ThisExpression";
  } else if (
    text.startsWith("(") ? parent.type !== "Decorator" : node.name !== text && hugs(parent, field)
  ) {
    // A line that starts with it needs a guard, and it may start on the line of its parent.
    Object.assign(node, { type: "ArrayExpression", elements: [{ ...node }] });
  }
}

function hugs({ type }: TreeNode, field: string): boolean {
  const isBody = type === "ArrowFunctionExpression" && field === "body";
  return isBody || field === "arguments" || type === "JSXExpressionContainer";
}

function addClauses(statement: TreeNode, clauses: readonly TextRange[]): void {
  const cases = statement.cases as TreeNode[];
  const from = rangeOf(statement.discriminant as TreeNode)[1];
  const to = cases.length > 0 ? rangeOf(cases[0])[0] : rangeOf(statement)[1];
  const added = clauses.filter(({ start }) => from <= start && start < to);
  statement.cases = [...added.map(clauseFor), ...cases];
}

function clauseFor(stretch: TextRange): TreeNode {
  return { type: "DebuggerStatement", range: [stretch.start, stretch.end], [STRETCH]: stretch };
}
