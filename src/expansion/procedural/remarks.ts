// Errors and warnings from and about build-time code.

import type { Environment } from "../../model/environment.ts";
import type { Crash, Remark, TokenOffset } from "../../model/protocol.ts";
import {
  CompileError,
  type ErrorCode,
  type ErrorNote,
  type Span,
  type WarningCode,
} from "../../syntax/compile-error.ts";
import { Source } from "../../syntax/source.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { spell } from "../../syntax/tokens/spelling.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { openingText, Token } from "../../syntax/tokens/token.ts";
import type { Wire } from "./wire.ts";

/** How much of an invalid output is shown. */
const MAX_SHOWN = 400;

export function crashError({ what, details }: Crash, expansion: Expansion): CompileError {
  return new CompileError("proc-macro-failed", `${expansion.label} ${what}`, expansion.sourceCall, {
    notes: details.map((message) => ({ message })),
    within: expansion,
  });
}

/** `sent` are the call's tokens, by place. */
export function remarkAs<Code extends ErrorCode | WarningCode>(
  code: Code,
  { message, help, place, part }: Remark,
  expansion: Expansion,
  sent: readonly Token[] = [],
): CompileError<Code> {
  const span = (part && spanOf(part, sent)) ?? sent[place] ?? expansion.sourceCall;
  return new CompileError(code, message, span, { help, within: expansion });
}

function spanOf(
  [from, to]: readonly [TokenOffset, TokenOffset],
  sent: readonly Token[],
): Span | null {
  const [first, last] = [sent[from.place], sent[to.place]];
  const start = offsetIn(first, from.offset);
  const end = last.source === first.source ? offsetIn(last, to.offset) : null;
  const { source, origin } = first;
  return start === null ? null : { source, origin, start, end: Math.max(start, end ?? first.end) };
}

/** `null` if the token is not in its file as it is spelled, like the result of `concat!`. */
function offsetIn(token: Token, offset: number): number | null {
  const text = openingText(token);
  if (!token.source.text.startsWith(text, token.start)) return null;
  let at = 0;
  for (let left = offset; left > 0; left--) at += text.startsWith("\r\n", at) ? 2 : 1;
  return token.start + at;
}

/** What to add to an error at `span`, which says that `output` is not valid code. */
export function notesOnOutput(
  span: Span,
  output: TokenStream,
  { quotes }: Wire,
  { label, call }: Expansion,
  environment: Environment,
): ErrorNote[] {
  const text = spell(output);
  const shown = text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
  const notes = [{ message: text === "" ? `${label} gave no tokens` : `${label} gave: ${shown}` }];
  const position = [...(span instanceof Token ? [span] : []), ...output.toArray()]
    .map(({ mark }) => quotes.get(mark))
    .find((each) => each !== undefined);
  const file = position && environment.readText(position.file, call.source, "utf8");
  if (position === undefined || file === undefined || "problem" in file) return notes;
  const source = new Source(position.file, position.name, file.text);
  const start = source.lineStarts[position.line - 1] + position.column - 1;
  return [
    ...notes,
    { message: "made by this `quote`", span: { source, start, end: start + 1, origin: null } },
  ];
}
