import { isNode, lastToken, type Node, type Part } from "./node.ts";
import { END, type Token } from "../tokens/token.ts";

/**
 * The trees that some parts were read from, as long as nothing in them has been expanded.
 * `special` may give a node's tokens in place of that.
 */
export function tokensOf(
  parts: readonly Part[],
  special?: (node: Node) => readonly Token[] | undefined,
): Token[] {
  const tokens: Token[] = [];
  const pending = parts.toReversed();
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    const own = isNode(part) ? special?.(part) : [part];
    if (own !== undefined) for (const token of own) tokens.push(token);
    else if (!isNode(part) || part.kind === "semicolon") continue;
    else if (part.token !== END && part.kind !== "attributed") tokens.push(part.token);
    else for (let i = part.parts.length - 1; i >= 0; i--) pending.push(part.parts[i]);
  }
  return tokens;
}

/** For a `special` of `tokensOf`: a semicolon that was left out, written out. */
export function writtenSemicolon(node: Node): Token[] | undefined {
  return node.kind === "semicolon"
    ? [lastToken(node.container).respell("punct", ";").withFlags(0)]
    : undefined;
}
