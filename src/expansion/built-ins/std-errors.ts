// The standard macros are written as rules, but their users should not have to read those.

import { CompileError } from "../../syntax/compile-error.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";

/** Says of a rule that does not match what the user's own call cannot take. */
export function asBadInput(
  { message, span, details }: CompileError,
  expansion: Expansion,
): CompileError {
  let outer = expansion;
  while (outer.bang.source.isStandard && outer.parent !== null) outer = outer.parent;
  const found = message.slice(message.indexOf(" accepts ") + " accepts ".length);
  return new CompileError("bad-input", `\`${outer.name}!\` cannot take ${found}`, span, {
    label: details.label,
    help:
      USAGE[outer.name] === undefined
        ? details.help
        : `write it as \`${outer.name}!${USAGE[outer.name]}\``,
    within: expansion,
  });
}

const COMPARISON = '(left, right, "optional format", …)';
const FORMAT = '("format {}", argument, name = argument)';

const USAGE: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries(
    ["format", "println", "eprintln", "panic", "todo", "unimplemented", "unreachable"].map(
      (name) => [name, FORMAT],
    ),
  ),
  ...Object.fromEntries(
    ["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne"].map((name) => [
      name,
      COMPARISON,
    ]),
  ),
  assert: '(condition, "optional format", …)',
  debug_assert: '(condition, "optional format", …)',
  dbg: "(expression, …)",
  vec: "[a, b]` or `vec![element; length]",
  block: " { statements }",
  match:
    "(value, { pattern => result, pattern if guard => result })`; " +
    "a pattern is a literal, `_`, a name, `A.b`, `{ … }`, `[ … ]`, `Class { … }` or `a | b",
};
