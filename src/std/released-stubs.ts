// A library that was built with an earlier release may reach the helpers of a standard macro through
// its stub, as in `format("macro-rules/1", "display")`. Expansions no longer do, so the stubs that are
// generated offer nothing. These take their places, and must go on offering what they once did.

import * as runtime from "./runtime/index.ts";

type Stub = (format?: unknown, key?: unknown) => unknown;

function stub(name: string, helpers: () => Readonly<Record<string, unknown>>): Stub {
  return (format, key) => {
    if (format !== "macro-rules/1") throw new Error(`${name} is a macro: write ${name}!(…)`);
    const offered = helpers();
    if (typeof key === "string" && Object.hasOwn(offered, key)) return offered[key];
    throw new Error(`${name}! needs \`${key}\`, which this build of the package macro-rules lacks`);
  };
}

const formatting = (): Record<string, unknown> => ({
  display: runtime.display,
  inspect: runtime.inspect,
});
const throwing = (): Record<string, unknown> => ({ format });
const comparing = (): Record<string, unknown> => ({
  format,
  isDeepEqual: runtime.isDeepEqual,
  bothSides: runtime.bothSides,
});

export const format: Stub = /* @__PURE__ */ stub("format", formatting);
export const println: Stub = /* @__PURE__ */ stub("println", formatting);
export const eprintln: Stub = /* @__PURE__ */ stub("eprintln", formatting);
export const panic: Stub = /* @__PURE__ */ stub("panic", throwing);
export const todo: Stub = /* @__PURE__ */ stub("todo", throwing);
export const unimplemented: Stub = /* @__PURE__ */ stub("unimplemented", throwing);
export const unreachable: Stub = /* @__PURE__ */ stub("unreachable", throwing);
export const assert: Stub = /* @__PURE__ */ stub("assert", throwing);
export const debug_assert: Stub = /* @__PURE__ */ stub("debug_assert", throwing);
export const assert_eq: Stub = /* @__PURE__ */ stub("assert_eq", comparing);
export const assert_ne: Stub = /* @__PURE__ */ stub("assert_ne", comparing);
export const debug_assert_eq: Stub = /* @__PURE__ */ stub("debug_assert_eq", comparing);
export const debug_assert_ne: Stub = /* @__PURE__ */ stub("debug_assert_ne", comparing);
export const dbg: Stub = /* @__PURE__ */ stub("dbg", () => ({
  traced: runtime.traced,
  tuple: runtime.tuple,
}));
export const match: Stub = /* @__PURE__ */ stub("match", () => ({ unmatched: runtime.unmatched }));
