// An item's doc comment usually stands above its attributes, and so is not among the tokens that the
// macro of one of them is given.

import { docsBefore, withDocsTaken } from "../../syntax/tokens/doc-comments.ts";
import { forEachLevel, type TokenStream } from "../../syntax/tokens/token-stream.ts";
import { type Token, withCommentsBefore } from "../../syntax/tokens/token.ts";
import { removeDocsAbove } from "../../syntax/tree/edit.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";

/** The first token of each attribute of the item, also of those that have been expanded. */
export function startsAbove(attributed: Node): Token[] {
  return [...expandedAround(attributed), ...attributed.children().slice(0, -1)].map(firstToken);
}

/** The expansions that start with the node, from the outermost. */
function expandedAround(node: Node): Node[] {
  const around: Node[] = [];
  while (node.parent?.kind === "embedded" && node.parent.parts[0] === node)
    around.unshift((node = node.parent));
  return around;
}

/** The item with those doc comments, for a matcher to take. They are not printed with it. */
export function withDocsAbove(attributed: Node, [first, ...rest]: readonly Token[]): Token[] {
  const above = startsAbove(attributed).filter(
    (start) => docsBefore(start).length > 0 && ![first, ...rest].some(isAt(start)),
  );
  return [
    above.reduceRight((token, start) => withCommentsBefore(token, withDocsTaken(start)), first),
    ...rest,
  ];
}

/** If the `output` for `item` writes the doc comment again, it no longer stands above the attribute. */
export function dropMovedDocs(replaced: Node, item: Token, output: TokenStream): void {
  const documented = [...expandedAround(replaced), replaced].filter(
    ({ token }) => docsBefore(token).length > 0,
  );
  if (documented.length === 0) return;
  let isMoved = false;
  forEachLevel(output, (level) => {
    isMoved ||= level.at(0).text === "doc" && isAt(item)(level.at(0));
  });
  for (const node of isMoved ? documented : []) {
    removeDocsAbove(node);
    node.token = withDocsTaken(node.token);
  }
}

function isAt({ source, start }: Token): (token: Token) => boolean {
  return (token) => token.source === source && token.start === start;
}
