// Whether braces that stand where a value is needed are an object literal or a block.

import { callLengthAt } from "../../syntax/grammar/calls.ts";
import type { ParserDriver } from "../../syntax/parser/driver.ts";
import { innermostTrees } from "../../syntax/tokens/opaque.ts";
import { BLOCK, COMMA_LIST, type Token } from "../../syntax/tokens/token.ts";
import { NO_PARTS, Node } from "../../syntax/tree/node.ts";

/** The braces as an object literal, or `null` if they are a block. */
export function readAsObject(braces: Token, parser: ParserDriver): Node | null {
  if ((braces.flags & BLOCK) !== 0 || (braces.origin !== null && prefersBlock(braces))) return null;
  // Most blocks start as `const name` does, which spares trying the grammar on them.
  if (braces.inside.at(0).kind === "keyword" && braces.inside.at(1).kind === "ident") return null;
  const object = new Node("object", NO_PARTS, braces);
  object.role = "object";
  object.isUnparsed = true;
  return parser.holds([object], 0) ? object : null;
}

/** Braces of a template that read both ways, and are meant as a block. */
export function prefersBlock({ inside, flags }: Token): boolean {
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
