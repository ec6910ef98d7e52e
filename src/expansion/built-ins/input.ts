// Taking a built-in's input apart.

import { CompileError, type ErrorDetails, type Span } from "../../syntax/compile-error.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { splitAtCommas } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { END } from "../../syntax/tokens/token.ts";

/** `message` goes on from the macro's name. */
export function badInput(
  expansion: Expansion,
  message: string,
  span: Span,
  details?: ErrorDetails,
): CompileError {
  const place = span === END ? expansion.call : span;
  return new CompileError("bad-input", `\`${expansion.name}!\` ${message}`, place, {
    ...details,
    within: expansion,
  });
}

/** The input as from one to `most` strings. `example` shows how to write them. */
export function stringsOf(
  input: TokenStream,
  expansion: Expansion,
  example: string,
  most = 1,
): string[] {
  const parts = splitAtCommas(input);
  const wrong = parts.find(
    (part, i) => i >= most || part.length !== 1 || stringValue(part.at(0)) === null,
  );
  if (parts.length > 0 && wrong === undefined) return parts.map((part) => stringValue(part.at(0))!);
  throw badInput(
    expansion,
    `takes ${most === 1 ? "one string" : "a string"}`,
    wrong?.at(0) ?? END,
    {
      help: `write it as \`${expansion.name}!(${example})\``,
    },
  );
}
