// `macro-rules/proc`: what procedural macros are written with.

export type { ResolvedField, ResolvedType } from "../expansion/types/plain.ts";
export type { Context } from "./context.ts";
export { parseFragment, parseList } from "./fragments.ts";
export type { FragmentName } from "./fragments.ts";
export { parseItem } from "./items.ts";
export type { Item, Variant } from "./items.ts";
export type { Attribute, Field } from "./members.ts";
export { parseMeta } from "./meta.ts";
export type { Meta } from "./meta.ts";
export { ident, join, literal, quote, tokenize } from "./quote.ts";
export { replace } from "./replace.ts";
export type { Method, Parameter } from "./signatures.ts";
export type { Token, Tokens } from "./tokens.ts";
export { parseType } from "./types.ts";
export type { Type } from "./types.ts";
