import { isWordCharacter } from "./lexer.ts";
import { PREFIX_WORDS } from "./operand.ts";

/** After a name and `!`: a bracket, or a comment that may hide one. */
const BEFORE_INPUT = /\s*(?:[([{]|\/[/*])/y;
const ATTRIBUTE = /#\s*!?\s*\[/y;

/**
 * False if `code` surely holds no definition, call or attribute. Nearly every file that a plugin
 * sees ends here, so it only looks around each `!` and `#`, and reads no tokens.
 */
export function mayUseMacros(code: string): boolean {
  for (let at = code.indexOf("!"); at >= 0; at = code.indexOf("!", at + 1)) {
    if (mayBeMacroBang(code, at)) return true;
  }
  for (let at = code.indexOf("#"); at >= 0; at = code.indexOf("#", at + 1)) {
    if (matchesAt(ATTRIBUTE, code, at)) return true;
  }
  return false;
}

function mayBeMacroBang(code: string, bang: number): boolean {
  if (code[bang + 1] === "=") return false;
  let end = bang;
  while (code[end - 1] === " " || code[end - 1] === "\t") end--;
  if (code.endsWith("*/", end)) return true;
  let start = end;
  while (start > 0 && isWordCharacter(code.charCodeAt(start - 1))) start--;
  if (start === end) return false;
  const name = code.slice(start, end);
  if (name === "macro_rules") return true;
  if (!matchesAt(BEFORE_INPUT, code, bang + 1)) return false;
  return !PREFIX_WORDS.has(name) || code[start - 1] === ".";
}

function matchesAt(pattern: RegExp, code: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(code);
}
