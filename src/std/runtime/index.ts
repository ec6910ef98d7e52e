// `macro-rules/runtime`: all that an expansion of a standard macro may call or name. Expansions import
// from here by name, and the plugins bundle what is used.

export * from "./assertions.ts";
export * from "./bytes.ts";
export type * from "./coverage.ts";
export * from "./dbg.ts";
export * from "./derived/clone.ts";
export * from "./derived/cycles.ts";
export * from "./derived/debug.ts";
export * from "./derived/default.ts";
export * from "./derived/deserialize.ts";
export * from "./derived/equals.ts";
export * from "./derived/guard.ts";
export { instantiate, isRecord, mapOthers, mapPairs, put, without } from "./derived/objects.ts";
export { failure, isReading, leave, mismatch, wrongConstant } from "./derived/problems.ts";
export * from "./derived/read-object.ts";
export * from "./derived/schema.ts";
export * from "./derived/serialize.ts";
export * from "./derived/template.ts";
export * from "./derived/unions.ts";
export * from "./derived/untagged.ts";
export * from "./derived/validate.ts";
export * from "./display.ts";
export * from "./equal.ts";
export * from "./inspect.ts";
export * from "./narrowing.ts";
export * from "./unmatched.ts";
