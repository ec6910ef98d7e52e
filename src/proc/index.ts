// `macro-rules/proc`: what procedural macros are written with.

export type { Context } from "./context.ts";
export { parseFragment, parseList } from "./fragments.ts";
export type { FragmentName } from "./fragments.ts";
export { parseItem } from "./items.ts";
export type { Item, Method, Parameter, Variant } from "./items.ts";
export type { Attribute, Field } from "./members.ts";
export { ident, join, literal, quote } from "./quote.ts";
export type { Token, Tokens } from "./tokens.ts";
export { parseType } from "./types.ts";
export type { Type } from "./types.ts";
