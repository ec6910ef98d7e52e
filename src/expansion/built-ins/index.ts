import type { BUILT_IN_NAMES } from "../../syntax/lexer/prescan.ts";
import type { BuiltIn } from "./built-in.ts";
import { comptime } from "./comptime.ts";
import { cfg, cfgIf } from "./conditions.ts";
import { formatArguments } from "./format.ts";
import { CASE_MACROS, concatIdents, paste } from "./identifiers.ts";
import { env, includeStr, optionEnv } from "./environment.ts";
import { among, isKind, refuse, unreachableArms } from "./match-intrinsics.ts";
import { column, compileError, concat, file, line, stringify } from "./text.ts";

/** The built-ins that need no import. */
export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    stringify,
    concat,
    concat_idents: concatIdents,
    paste,
    file,
    line,
    column,
    compile_error: compileError,
    cfg,
    cfg_if: cfgIf,
    env,
    option_env: optionEnv,
    include_str: includeStr,
  } satisfies Record<(typeof BUILT_IN_NAMES)[number], BuiltIn>),
);

/** What a `#[built_in]` definition in the standard library may stand for. */
export const STANDARD_BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map([
  ...BUILT_INS,
  ...CASE_MACROS,
  ["comptime", comptime],
  ["format_args", formatArguments],
  ["among", among],
  ["is_kind", isKind],
  ["refuse", refuse],
  ["unreachable_arms", unreachableArms],
]);

/** The other macros of `macro-rules/std`, for the hint that one lacks its import. */
export const STANDARD_MACROS: ReadonlySet<string> = new Set([
  ..."dbg assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne".split(" "),
  ..."panic todo unimplemented unreachable format println eprintln vec block match".split(" "),
  ..."comptime Debug Clone Eq Default Serialize Deserialize".split(" "),
  ...CASE_MACROS.keys(),
]);
