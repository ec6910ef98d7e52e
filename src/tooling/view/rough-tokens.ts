// Reads text that has no tree: code that is half typed, or that an expansion has left out. Unlike
// the reader it never fails, and it knows no JSX, and only the plainest places of a regular expression.

import type { Range } from "../../inspection/segments.ts";

export interface RoughToken extends Range {
  readonly kind: "word" | "literal" | "punct";
  readonly text: string;
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;
const TOKEN = new RegExp(
  [
    /(\s+|\/\/.*|\/\*[^]*?\*\/)/.source,
    `(${WORD.source})`,
    /(\d\w*(?:\.\w*)?|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')/.source,
    /\.\.\.?|\?\.|[^]/.source,
  ].join("|"),
  "uy",
);
const REGEXP = /\/(?![\s>])(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/\w*/y;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]?|\$(?!\{))*/y;

export const CLOSER_OF: Readonly<Record<string, string | undefined>> = {
  "(": ")",
  "[": "]",
  "{": "}",
};

export function roughTokens(whole: string, start = 0, end = whole.length): RoughToken[] {
  const text = whole.slice(start, end);
  const tokens: RoughToken[] = [];
  /** For each open brace, whether it is that of a substitution. */
  const braces: boolean[] = [];
  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const [piece, space, word, literal] = TOKEN.exec(text)!;
    let kind: RoughToken["kind"] = word ? "word" : literal ? "literal" : "punct";
    let next = at + piece.length;
    if (piece === "/" && /^[=(,:]$/.test(tokens.at(-1)?.text ?? "")) {
      REGEXP.lastIndex = at;
      if (REGEXP.test(text)) [kind, next] = ["literal", REGEXP.lastIndex];
    }
    if (piece === "{") braces.push(false);
    if (piece === "`" || (piece === "}" && braces.pop())) {
      TEMPLATE_TEXT.lastIndex = next;
      next += TEMPLATE_TEXT.exec(text)![0].length;
      if (text[next] === "$") braces.push(true);
      next = Math.min(text.length, next + (text[next] === "$" ? 2 : 1));
      kind = "literal";
    }
    if (!space)
      tokens.push({ kind, text: text.slice(at, next), start: start + at, end: start + next });
    at = next;
  }
  return tokens;
}

/** The index of the token that closes the bracket at `index`, or else of the last token. */
export function closingIndex(tokens: readonly RoughToken[], index: number): number {
  let depth = 0;
  for (let i = index; i < tokens.length; i++) {
    const { text } = tokens[i];
    if (opens(text)) depth++;
    else if (closes(text) && --depth === 0) return i;
  }
  return tokens.length - 1;
}

export function opens(text: string | undefined): boolean {
  return text === "(" || text === "[" || text === "{";
}

export function closes(text: string | undefined): boolean {
  return text === ")" || text === "]" || text === "}";
}

/** The word that starts at `offset`, or nothing. */
export function wordAt(text: string, offset: number): string {
  WORD.lastIndex = offset;
  return WORD.exec(text)?.[0] ?? "";
}
