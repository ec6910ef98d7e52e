// `macro-rules/runtime`: all that an expansion of a standard macro may call or name. Expansions import
// from here by name, and the plugins bundle what is used.

export * from "./assertions.ts";
export * from "./bytes.ts";
export type * from "./coverage.ts";
export * from "./dbg.ts";
export * from "./display.ts";
export * from "./equal.ts";
export * from "./inspect.ts";
export * from "./unmatched.ts";
