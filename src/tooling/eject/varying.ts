// `env!("MODE") === "test"` becomes `"live" === "test"`, which TypeScript rejects as pointless. So
// where the checker would judge such a value, it gets the type that it had while it could vary.

import type * as oxc from "oxc-parser";
import type { Segment } from "../../inspection/segments.ts";
import { childrenOf, type Script } from "../rewrite/script.ts";

const OPERATIONS = /^(?:Logical|Conditional|Unary)Expression$/;
const STATEMENTS = /^(?:If|Switch|While)Statement$/;

export function widenVaryingValues(script: Script, segments: readonly Segment[]): void {
  const varying = new Map(
    segments.filter(({ varies }) => varies).map((it) => [it.output.start, it]),
  );
  if (varying.size === 0) return;
  for (const parent of script.nodes) {
    for (const node of childrenOf(parent)) {
      const segment = varying.get(node.start);
      const type = segment?.output.end === node.end ? widerType(node, segment) : undefined;
      if (type === undefined) continue;
      const isWhole =
        STATEMENTS.test(parent.type) ||
        (parent.type === "VariableDeclarator" && !parent.id.typeAnnotation && type !== "number");
      const isOperand =
        OPERATIONS.test(parent.type) ||
        (parent.type === "BinaryExpression" && /^[=!]=/.test(parent.operator)) ||
        (parent.type === "MemberExpression" && parent.optional);
      if (isWhole) script.output.appendLeft(node.end, ` as ${type}`);
      if (isOperand)
        script.output.appendRight(node.start, "(").appendLeft(node.end, ` as ${type})`);
    }
  }
}

function widerType(node: oxc.Node, { varies }: Segment): string | undefined {
  const isValue = node.type === "Literal" || node.type === "Identifier";
  if (varies === "optional") return isValue ? "string | undefined" : undefined;
  const type = node.type === "Literal" ? typeof node.value : undefined;
  return type === "string" || type === "number" ? type : undefined;
}
