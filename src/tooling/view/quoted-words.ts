import { RESERVED } from "../../syntax/tokens/token.ts";
import { rangeAt } from "./ranges.ts";
import { type RoughToken, roughTokens } from "./rough-tokens.ts";

/**
 * The names in the ``quote`…` `` templates of a file of procedural macros. To other tools those are
 * text, but an expansion uses them. Any tag counts, since `quote` may be imported under another name.
 */
export function quotedWords(source: string): string[] {
  if (!source.includes("#[proc_macro")) return [];
  const tokens = roughTokens(source);
  /** For each template that is open, whether it has a tag. */
  const open: boolean[] = [];
  return tokens.flatMap(({ kind, text }, i) => {
    if (kind !== "literal" || !/^[`}]/.test(text)) return [];
    const before = tokens[i - 1];
    const isTagged = text.startsWith("}")
      ? (open.pop() ?? false)
      : before?.kind === "word" && !RESERVED.has(before.text);
    if (text.endsWith("${")) open.push(isTagged);
    return isTagged ? (text.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? []) : [];
  });
}

const FUNCTION_OPTION =
  /\b(?:default|\w*with|skip_serializing_if|custom)(?<=#\[(?:serde|validate)\([^\]]*)\s*=\s*["']([\w$]+)/g;

/** The functions that options name, as in `#[serde(default = "name")]`. */
export function namesInOptions(source: string): RoughToken[] {
  if (!source.includes("#[")) return [];
  return [...source.matchAll(FUNCTION_OPTION)].map(({ index, 0: option, 1: text }) => ({
    kind: "word",
    text,
    ...rangeAt(index + option.length - text.length, text.length),
  }));
}
