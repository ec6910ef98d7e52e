// Every macro that comes with the package. To add a built-in, give it a row here and a
// `#[built_in]` definition in `src/std`, which holds its documentation and the helpers that it calls.

import type { BuiltIn } from "../../model/built-in.ts";
import { type Callee, Macro } from "../../model/macro.ts";
import {
  derived,
  deriveClone,
  deriveDebug,
  deriveDefault,
  deriveDeserialize,
  deriveEq,
  deriveSchema,
  deriveSerialize,
  deserialize,
  is,
} from "../derives/macros.ts";
import { comptime } from "./comptime.ts";
import { cfg, cfgIf, forChecker } from "./conditions.ts";
import { env, includeBytes, includeStr, optionEnv } from "./environment.ts";
import { formatArguments } from "./format.ts";
import { caseMacro, concatIdents, paste } from "./identifiers.ts";
import { match, matches } from "./match/index.ts";
import { column, compileError, concat, file, line, stringify } from "./text.ts";

const ROWS: Readonly<Record<string, Omit<BuiltIn, "name">>> = {
  stringify: { scope: "prelude", input: "raw", expand: stringify },
  concat: { scope: "prelude", input: "expanded", expand: concat },
  concat_idents: { scope: "prelude", input: "expanded", expand: concatIdents },
  paste: { scope: "prelude", input: "raw", expand: paste },
  file: { scope: "prelude", input: "expanded", varies: "value", expand: file },
  line: { scope: "prelude", input: "expanded", varies: "value", expand: line },
  column: { scope: "prelude", input: "expanded", varies: "value", expand: column },
  compile_error: { scope: "prelude", input: "expanded", expand: compileError },
  cfg: { scope: "prelude", input: "expanded", varies: "value", expand: cfg },
  cfg_if: { scope: "prelude", input: "raw", expand: cfgIf },
  env: { scope: "prelude", input: "expanded", varies: "value", expand: env },
  option_env: { scope: "prelude", input: "expanded", varies: "optional", expand: optionEnv },
  include_str: { scope: "prelude", input: "expanded", varies: "value", expand: includeStr },

  include_bytes: { scope: "std", input: "expanded", expand: includeBytes },
  comptime: { scope: "std", input: "raw", varies: "value", expand: comptime },
  match: { scope: "std", input: "raw", expand: match },
  matches: { scope: "std", input: "raw", expand: matches },
  lower: { scope: "std", input: "expanded", expand: caseMacro("lower") },
  upper: { scope: "std", input: "expanded", expand: caseMacro("upper") },
  snake: { scope: "std", input: "expanded", expand: caseMacro("snake") },
  shouty: { scope: "std", input: "expanded", expand: caseMacro("shouty") },
  camel: { scope: "std", input: "expanded", expand: caseMacro("camel") },
  pascal: { scope: "std", input: "expanded", expand: caseMacro("pascal") },
  Debug: { scope: "std", input: "raw", expand: deriveDebug },
  Clone: { scope: "std", input: "raw", expand: deriveClone },
  Eq: { scope: "std", input: "raw", expand: deriveEq },
  Default: { scope: "std", input: "raw", expand: deriveDefault },
  Serialize: { scope: "std", input: "raw", expand: deriveSerialize },
  Deserialize: { scope: "std", input: "raw", expand: deriveDeserialize },
  Schema: { scope: "std", input: "raw", expand: deriveSchema },
  is: { scope: "std", input: "raw", expand: is },
  deserialize: { scope: "std", input: "raw", expand: deserialize },

  derived: { scope: "private", input: "raw", isLast: true, expand: derived },
  for_checker: { scope: "private", input: "raw", expand: forChecker },
  format_args: { scope: "private", input: "raw", expand: formatArguments },
};

const COMPARISON = '(left, right, "optional format", …)';
const CONDITION = '(condition, "optional format", …)';
const FORMAT = '("format {}", argument, name = argument)';

/** The macros that the standard library writes as rules, and how a call of each is written. */
export const STANDARD_RULES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    dbg: "(expression, …)",
    assert: CONDITION,
    assert_eq: COMPARISON,
    assert_ne: COMPARISON,
    debug_assert: CONDITION,
    debug_assert_eq: COMPARISON,
    debug_assert_ne: COMPARISON,
    panic: FORMAT,
    todo: FORMAT,
    unimplemented: FORMAT,
    unreachable: FORMAT,
    format: FORMAT,
    println: FORMAT,
    eprintln: FORMAT,
    vec: "[a, b]` or `vec![element; length]",
    block: " { statements }",
  }),
);

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries(ROWS).map(([name, row]) => [name, { name, ...row }]),
);

/** The names of the built-ins that need no import. */
export const PRELUDE: ReadonlySet<string> = new Set(namesIn("prelude"));

/** The other exports of `macro-rules/std`, for the hint that one lacks its import. */
export const STANDARD_MACROS: ReadonlySet<string> = new Set([
  ...STANDARD_RULES.keys(),
  ...namesIn("std"),
]);

/** The built-in that runs for a call, if one does. */
export function builtInOf(callee: Callee): BuiltIn | undefined {
  if (!(callee instanceof Macro)) return callee;
  return callee.kind === "built-in" ? BUILT_INS.get(callee.name.text) : undefined;
}

function namesIn(scope: BuiltIn["scope"]): string[] {
  return Object.keys(ROWS).filter((name) => ROWS[name].scope === scope);
}
