// Nearly every file that a plugin sees uses no macro. This tells so from the text around each `!`
// and `#`, without reading tokens. When in doubt it says yes.

import { isWordCharacter } from "./lexer.ts";
import { PREFIX_WORDS } from "./expression-start.ts";

/** It matches all that `prescan` says yes to. It is for hosts that filter in native code, as Rust reads it too. */
export const MACRO_TEXT =
  /[^\t\n\r (=&|,][ \t]*![^!-~]*[(\x5b{`</]|macro_rules|\*\/[ \t]*!|#[^!-~]*!?[^!-~]*\[/;

/** After a name and `!`: the start of an input, or a comment that may hide one. */
const BEFORE_INPUT = /\s*([([{`]|<(?!=)|\/[/*])/y;
const ATTRIBUTE = /#\s*!?\s*\[/y;
/** One piece of what may stand between an imported name and its `from`. */
const IMPORT_CLAUSE = /[\s,*{}]+|[\w$\u0080-\uffff]+|"[^"\n]*"|'[^'\n]*'|\/\/.*|\/\*[^]*?\*\//y;
/** After this many looks around, reading the file is faster. */
const MAX_LOOKS = 2000;
const MAX_NAMES = 20;

/** False if `code` surely holds no definition, call or attribute. The `prelude` needs no import. */
export function prescan(code: string, prelude: ReadonlySet<string>): boolean {
  let variables: Set<string> | undefined;
  for (let at = code.indexOf("!"); at >= 0; at = code.indexOf("!", at + 1)) {
    const name = code[at + 1] === "=" ? false : nameBefore(code, at, prelude);
    if (name === true) return true;
    if (name === false || variables?.has(name)) continue;
    if ((variables ??= new Set()).add(name).size > MAX_NAMES || !isPlainVariable(code, name))
      return true;
  }
  for (let at = code.indexOf("#"); at >= 0; at = code.indexOf("#", at + 1)) {
    if (matchAt(ATTRIBUTE, code, at) !== null) return true;
  }
  return false;
}

/** For `name!(…)` or `name.member![…]`, the name; otherwise whether the `!` may be a macro's. */
function nameBefore(code: string, bang: number, prelude: ReadonlySet<string>): string | boolean {
  let end = bang;
  while (code[end - 1] === " " || code[end - 1] === "\t") end--;
  if (code.endsWith("*/", end)) return true;
  let start = startOfWord(code, end);
  if (start === end) return false;
  const name = code.slice(start, end);
  if (name === "macro_rules") return true;
  const opener = matchAt(BEFORE_INPUT, code, bang + 1)?.[1];
  if (opener === undefined || (PREFIX_WORDS.has(name) && code[start - 1] !== ".")) return false;
  if (opener === "{" || opener.startsWith("/")) return true;

  const last = start;
  while (code[start - 1] === "." && code[start - 2] !== ".") {
    end = start - 1;
    start = startOfWord(code, end);
    if (start === end) return !")]?!".includes(code[end - 1]);
  }
  // A path may also have space after a dot.
  if (/\.\s+$/.test(code.slice(Math.max(0, start - 80), start))) return true;
  if (start === last && opener !== "[" && prelude.has(name)) return true;
  const root = code.slice(start, end);
  return root === "this" ? false : root;
}

/** Whether the file seems to declare the name, and surely does not import it. */
function isPlainVariable(code: string, name: string): boolean {
  let isDeclared = false;
  let looks = 0;
  for (let at = code.indexOf(name); at >= 0; at = code.indexOf(name, at + 1)) {
    let end = at + name.length;
    if (startOfWord(code, at) < at || isLetter(code, end)) continue;
    // A definition that lacks its `!` gets an error that says so.
    if (code.endsWith("macro_rules ", at)) return false;
    isDeclared ||= code[end] !== "!";
    for (
      let piece = matchAt(IMPORT_CLAUSE, code, end);
      piece !== null;
      piece = matchAt(IMPORT_CLAUSE, code, end)
    ) {
      end += piece[0].length;
      if (
        ++looks > MAX_LOOKS ||
        (piece[0] === "from" && /^\s*["'/]/.test(code.slice(end, end + 80)))
      )
        return false;
    }
  }
  return isDeclared;
}

export function startOfWord(code: string, end: number): number {
  while (end > 0 && isLetter(code, end - 1)) end--;
  return end;
}

function isLetter(code: string, at: number): boolean {
  const character = code.charCodeAt(at);
  return isWordCharacter(character) && (character < 128 || !/\s/.test(code[at]));
}

function matchAt(pattern: RegExp, code: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(code);
}
