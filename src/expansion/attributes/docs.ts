// An item's doc comment usually stands above its attributes, and so is not among the tokens that the
// macro of one of them is given.

import type { Run } from "../../model/run.ts";
import {
  docsBefore,
  hasComments,
  hasCommentsOf,
  withDocsTaken,
} from "../../syntax/tokens/doc-comments.ts";
import { forEachLevel, type TokenStream } from "../../syntax/tokens/token-stream.ts";
import { type Token, withCommentsBefore } from "../../syntax/tokens/token.ts";
import { removeDocsAbove } from "../../syntax/tree/edit.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";

/** For an expansion, what `commentedAround` gives for the node that it starts with. */
const knownComments = (): Map<Node, readonly Node[]> => new Map();

/** The first token of each attribute of the item, and of each expanded one that has a comment. */
export function startsAbove(run: Run, attributed: Node): Token[] {
  return [...commentedAround(run, attributed), ...attributed.children().slice(0, -1)].map(
    firstToken,
  );
}

/** The expansions that start with the node, from the innermost. */
function* expansionsAround(node: Node): Generator<Node> {
  while (node.parent?.kind === "embedded" && node.parent.parts[0] === node)
    yield (node = node.parent);
}

/**
 * Those of them that bring a further comment, from the outermost. An attribute that writes itself
 * stands in thousands, so each is looked at once.
 */
function commentedAround(run: Run, node: Node): readonly Node[] {
  const known = run.stateOf(knownComments);
  let commented: readonly Node[] = [];
  const unseen: Node[] = [];
  for (const outer of expansionsAround(node)) {
    commented = known.get(outer) ?? commented;
    if (known.has(outer)) break;
    unseen.push(outer);
  }
  for (const outer of unseen.reverse()) {
    const start = firstToken(outer);
    if (hasComments(start) && !commented.some((each) => hasCommentsOf(firstToken(each), start)))
      commented = [...commented, outer];
    known.set(outer, commented);
  }
  return commented;
}

/** The item with those doc comments, for a matcher to take. They are not printed with it. */
export function withDocsAbove(
  run: Run,
  attributed: Node,
  [first, ...rest]: readonly Token[],
): Token[] {
  const above = startsAbove(run, attributed).filter(
    (start) => docsBefore(start).length > 0 && ![first, ...rest].some(isAt(start)),
  );
  return [
    above.reduceRight(
      (token, start) =>
        hasCommentsOf(token, start) ? token : withCommentsBefore(token, withDocsTaken(start)),
      first,
    ),
    ...rest,
  ];
}

/** If the `output` for `item` writes the doc comment again, it no longer stands above the attribute. */
export function dropMovedDocs(run: Run, replaced: Node, item: Token, output: TokenStream): void {
  const isDocumented = ({ token }: Node): boolean => docsBefore(token).length > 0;
  if (![...commentedAround(run, replaced), replaced].some(isDocumented)) return;
  let isMoved = false;
  forEachLevel(output, (level) => {
    isMoved ||= level.at(0).text === "doc" && isAt(item)(level.at(0));
  });
  if (!isMoved) return;
  const known = run.stateOf(knownComments);
  const above = [replaced];
  for (const outer of expansionsAround(replaced)) {
    if (known.get(outer)?.length === 0) break;
    above.push(outer);
  }
  for (const node of above.filter(isDocumented)) {
    removeDocsAbove(node);
    node.token = withDocsTaken(node.token);
  }
  known.set(replaced, []);
}

function isAt({ source, start }: Token): (token: Token) => boolean {
  return (token) => token.source === source && token.start === start;
}
