import type { Token } from "./token.ts";

const ESCAPE =
  /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2})|([0-3][0-7]{0,2}|[4-7][0-7]?)|(\r\n|[^]))/gi;
const SINGLE_ESCAPES: Readonly<Record<string, string>> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\n": "",
  "\r": "",
  "\r\n": "",
  "\u2028": "",
  "\u2029": "",
};

export function decodeEscapes(raw: string): string {
  if (!raw.includes("\\")) return raw;
  return raw.replace(
    ESCAPE,
    (escape, braced?: string, unit?: string, byte?: string, octal?: string, single?: string) => {
      if (single !== undefined) return SINGLE_ESCAPES[single] ?? single;
      const code =
        octal === undefined ? parseInt((braced ?? unit ?? byte)!, 16) : parseInt(octal, 8);
      return code > 0x10ffff ? escape : String.fromCodePoint(code);
    },
  );
}

export function normalizeLineBreaks(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Whether the token is a template literal without substitutions. */
export function isPlainTemplate(token: Token): boolean {
  if (token.kind !== "template") return false;
  const { inside } = token;
  return inside.length === 0 || (inside.length === 1 && inside.at(0).kind === "text");
}

/** The value of a string, or of a template literal without substitutions. */
export function stringValue(token: Token): string | null {
  if (token.kind === "string") return decodeEscapes(token.text.slice(1, -1));
  if (!isPlainTemplate(token)) return null;
  return decodeEscapes(normalizeLineBreaks(token.inside.at(0).text));
}

/** A string literal that stays on one line. */
export function stringLiteral(value: string): string {
  return JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

export function isInteger(token: Token): boolean {
  return token.kind === "number" && /^\d[\d_]*$/.test(token.text);
}

export function isIdentifierName(text: string): boolean {
  return /^[$_\p{ID_Start}](?:[$\p{ID_Continue}]|\u200c|\u200d)*$/u.test(text);
}

/** Modifiers, repeated group names and properties that the running engine may not know yet. */
const NEWER_SYNTAX = /(?<=\()\?(?:[ims-]+:|<[^=!>][^>]*>)|\\k<[^>]*>|\\[pP]\{[^}]*\}/g;

export function isValidRegex(pattern: string, flags: string): boolean {
  if (!/^[dgimsuvy]*$/.test(flags)) return false;
  return compiles(pattern, flags) || compiles(pattern.replace(NEWER_SYNTAX, "\\w"), flags);
}

function compiles(pattern: string, flags: string): boolean {
  try {
    return new RegExp(pattern, flags) instanceof RegExp;
  } catch {
    return false;
  }
}
