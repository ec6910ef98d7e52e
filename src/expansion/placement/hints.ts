// Guesses why an expansion does not fit, for the slips that people make most.

import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { Failure } from "../../syntax/parser/parser.ts";
import type { Token } from "../../syntax/tokens/token.ts";

const ELEMENT = /<([\w.]*)(?:\s[^<>]*)?>[^]*<\/\1>|<\w[^<>]*\/>/;
const OBJECT_WITHOUT_BRACES = /^[{([]\s*[\w$]+\s*:[^]*,/;
const REPETITION_WITHOUT_SEPARATOR = /\$\(\s*\$\w+\s*\)[*+]/;

export function adviceFor(
  { template }: Expansion,
  { token, expected }: Failure,
): string | undefined {
  if (template === null) return undefined;
  const text = textOf(template);
  const { source, start } = token;
  if (source.text.startsWith("[<", start - 1))
    return "`[<…>]` joins names only inside `paste! { … }`; here write `${concat(a, b)}`";
  if (!template.source.dialect.jsx && token.origin !== null && ELEMENT.test(text))
    return "JSX can be written only in a .tsmx, .tsx or .jsx file";
  if (token.text === ":" && OBJECT_WITHOUT_BRACES.test(text))
    return "the outer brackets belong to the rule; an object needs its own, as in `=> { { a: 1, b: 2 } }`";
  const repetition = expected === "`,`" && REPETITION_WITHOUT_SEPARATOR.exec(text)?.[0];
  return repetition
    ? `\`${repetition}\` puts nothing between its rounds; \`${repetition.replace(/.$/, ",$&")}\` puts commas`
    : undefined;
}

/** Enough to guess by. */
function textOf({ source, start, end }: Token): string {
  return source.text.slice(start, Math.min(end, start + 2000));
}
