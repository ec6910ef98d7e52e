/** For what the expander's own invariants rule out. No input should lead here. */
export function internalError(what: string): never {
  throw new Error(`macro-rules: internal error: ${what}; please report this`);
}
