// Taking a built-in's input apart.

import { Fault, type FaultDetails, type Span } from "../../syntax/fault.ts";
import { stringValue } from "../../syntax/literals.ts";
import { innermostTrees } from "../../syntax/opaque.ts";
import type { Expansion } from "../../syntax/origin.ts";
import { END } from "../../syntax/token.ts";
import type { Trees } from "../../syntax/trees.ts";

/** `message` goes on from the macro's name. */
export function badInput(
  expansion: Expansion,
  message: string,
  span: Span,
  details?: FaultDetails,
): Fault {
  const place = span === END ? expansion.call : span;
  return new Fault("bad-input", `\`${expansion.name}!\` ${message}`, place, {
    ...details,
    within: expansion,
  });
}

/** The parts between commas. One more comma may end them. */
export function splitAtCommas(input: Trees): Trees[] {
  const parts: Trees[] = [];
  let from = 0;
  for (let i = 0; i <= input.length; i++) {
    if (i < input.length ? input.at(i).text !== "," : i === from) continue;
    parts.push(innermostTrees(input.slice(from, i)));
    from = i + 1;
  }
  return parts;
}

/** The input as from one to `most` strings. `example` shows how to write them. */
export function stringsOf(input: Trees, expansion: Expansion, example: string, most = 1): string[] {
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
