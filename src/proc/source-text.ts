// The text around and within tokens.

import { normalizeLineBreaks } from "../syntax/tokens/literals.ts";
import { spell, wouldMerge } from "../syntax/tokens/spelling.ts";
import { hasBreak, JOINT, openingText, type Token, touches } from "../syntax/tokens/token.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { makerOf } from "./maker.ts";

/** A plain token or a bracket. `lead` is the token whose spacing stands before it. */
interface Leaf {
  readonly token: Token;
  readonly lead: Token;
  readonly text: string;
}

function* leavesOf(tokens: readonly Token[], capture?: Token): Generator<Leaf> {
  for (const [i, token] of tokens.entries()) {
    const lead = i === 0 ? (capture ?? token) : token;
    const inside = token.trees?.toArray() ?? [];
    if (token.kind === "opaque") {
      yield* leavesOf(inside, lead);
    } else {
      yield { token, lead, text: normalizeLineBreaks(openingText(token)) };
      yield* leavesOf(token.close === null ? inside : [...inside, token.close]);
    }
  }
}

/** The tokens with the space and comments between them. */
export function sourceTextOf(tokens: readonly Token[]): string {
  let written = "";
  let before: Token | undefined;
  for (const leaf of leavesOf(tokens)) {
    written += (before === undefined ? "" : gapBetween(before, leaf)) + leaf.text;
    before = leaf.token;
  }
  return written;
}

function gapBetween(before: Token, { token, lead, text }: Leaf): string {
  if (!touches(lead)) return makerOf(token).leadingOf(token) || (hasBreak(lead) ? "\n" : " ");
  const isTight = token.kind === "text" || (token.flags & JOINT) !== 0;
  const wereApart = before.source !== token.source || makerOf(token).leadingOf(token) !== "";
  return !isTight && wereApart && wouldMerge(before, text) ? " " : "";
}

/**
 * The plain token or bracket that holds `offset` of the tokens' `text`, and the offset within it.
 * Between two tokens, a start belongs to the later and an end to the earlier.
 */
export function pointIn(
  tokens: readonly Token[],
  offset: number,
  side: "start" | "end",
): { readonly token: Token; readonly offset: number } {
  const spelled = spell(TokenStream.of([...tokens]));
  let point = { token: tokens[0], offset: 0 };
  let end = 0;
  for (const { token, text } of leavesOf(tokens)) {
    const start = spelled.indexOf(text, end);
    end = start + text.length;
    point = { token, offset: Math.max(0, Math.min(offset, end) - start) };
    if (side === "start" ? offset < end : offset <= end) break;
  }
  return point;
}

const COMMENTS = /\/\*[^]*?\*\/|\/\/.*/g;

/** The text of the last doc comment before any of the tokens, without its stars; or "". */
export function docTextBefore(tokens: readonly Token[]): string {
  const comment = tokens
    .flatMap((token) => leadingOf(token).match(COMMENTS) ?? [])
    .findLast((text) => text.startsWith("/**"));
  return (comment ?? "")
    .slice(3, -2)
    .replace(/^[ \t]*(?:\* ?)?/gm, "")
    .trim();
}

function leadingOf(token: Token): string {
  const travelling = token.commented === null ? "" : `${leadingOf(token.commented)}\n`;
  return travelling + makerOf(token).leadingOf(token);
}
