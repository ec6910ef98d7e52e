// An item as a derive sees it, or as it stays: with `cfg` applied to its members.

import type { WrittenAttribute } from "../../model/findings.ts";
import type { CallContext } from "../../model/run.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { SPACE, type Token, withCommentsBefore } from "../../syntax/tokens/token.ts";
import { bodyOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, lastToken, type Node } from "../../syntax/tree/node.ts";
import { tokensOf, writtenSemicolon } from "../../syntax/tree/unparse.ts";
import { resolveAttributes, withDocs } from "./built-in.ts";

/** The brackets whose items may have a derive's helper attributes. */
const HOLDS_FIELDS = kinds(
  "class-body",
  "type-members",
  "enum-body",
  "parameters",
  "tuple",
  "parenthesized-type",
);

/** `removed` are the attributes to leave out. `endsMembers` ends each member with `;`. */
export function resolvedItem(
  attributes: readonly WrittenAttribute[],
  item: Node,
  removed: ReadonlySet<string>,
  endsMembers: boolean,
  { run, task }: CallContext,
): Token[] {
  const withAttributes = (written: readonly WrittenAttribute[], node: Node): Token[] => [
    ...written.flatMap(({ name, tokens }) => (removed.has(name.text) ? [] : tokens)),
    ...tokensOf([node], special),
  ];

  const inside = (list: Node): Token[] => {
    const hasMembers = list.role === "class-body" || list.role === "type-members";
    const tokens: Token[] = [];
    let isDropped = false;
    for (const part of list.parts) {
      const own = tokensOf([part], special);
      const isSeparator =
        !("parts" in part) && (part.text === "," || (hasMembers && part.text === ";"));
      const skips = isSeparator && (isDropped || (hasMembers && endsMembers));
      isDropped = own.length === 0;
      if (skips || isDropped) continue;
      if (hasMembers && endsMembers && (own.at(-1)!.text === ";" || own.at(-1)!.text === ","))
        own.pop();
      for (const token of own) tokens.push(token);
      if (hasMembers && endsMembers)
        tokens.push(lastToken(part).respell("punct", ";").withFlags(0));
    }
    return tokens;
  };

  const union = (node: Node): Token[] => {
    const like = firstToken(node);
    const members = node
      .children()
      .map((member) => tokensOf([member], special))
      .filter(({ length }) => length > 0);
    if (members.length === 0) return [like.respell("ident", "never")];
    return members.flatMap((member, i) =>
      i === 0 ? member : [like.respell("punct", "|").withFlags(SPACE), ...member],
    );
  };

  const special = (node: Node): Token[] | undefined => {
    if (node.kind === "semicolon") return endsMembers ? writtenSemicolon(node) : undefined;
    if (node.kind === "attributed") {
      const left = resolveAttributes(run, node, task.within);
      if (left === null) return [];
      // The line break before an attribute that is left out may end the member before it, and the
      // comment there is the member's.
      const [first, ...rest] = withDocs(run, node, withAttributes(left, bodyOf(node)));
      const start = firstToken(node);
      if (first === undefined) return [];
      return [
        withCommentsBefore(first.withSpacing(start.flags), first === start ? null : start),
        ...rest,
      ];
    }
    if (node.kind === "union" && node.child("attributed") !== undefined) return union(node);
    const isCapture = node.kind === "embedded" && node.role !== "expression";
    if ((!isCapture && !HOLDS_FIELDS.has(node.kind)) || run.parser.open(node) !== null)
      return undefined;
    const tokens = inside(node);
    return isCapture && node.role !== "type"
      ? tokens
      : [node.token.withTrees(TokenStream.of(tokens))];
  };

  return withDocs(run, task.node, withAttributes(attributes, item));
}
