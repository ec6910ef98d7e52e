// Reads and edits the import statements of a text, which may be half typed.

import type { Range } from "../../inspection/segments.ts";
import { type RoughToken, roughTokens } from "../view/rough-tokens.ts";
import type { TextEdit } from "./protocol.ts";

export interface ImportedName {
  readonly specifier: string;
  /** `default`, `*` or the name of an export. */
  readonly imported: string;
  readonly local: string;
  readonly isTypeOnly: boolean;
}

/** One name of an `import`, or of an `export … from`, with its `type` and `as`. */
export interface ImportItem extends ImportedName, Range {
  /** The one or two names in it. */
  readonly words: readonly Range[];
  readonly statement: ImportStatement;
  readonly isInBraces: boolean;
}

interface ImportStatement extends Range {
  readonly isReExport: boolean;
  readonly isTypeOnly: boolean;
  readonly quote: string;
}

/** The lines that must stay above the imports: `#!`, directives, and comments that may be pragmas. */
const PROLOGUE =
  /^(?:(?:#!.*|\/\/.*|\/\*\*?\s*@.*\*\/|["']use [\w ]+["'];?)[ \t]*\r?\n(?:\r?\n)*)*/;

export function importItemsIn(tokens: readonly RoughToken[]): ImportItem[] {
  return tokens.flatMap(({ text }, index) =>
    text === "import" || text === "export" ? itemsOfStatementAt(tokens, index) : [],
  );
}

function itemsOfStatementAt(tokens: readonly RoughToken[], index: number): ImportItem[] {
  const isReExport = tokens[index].text === "export";
  const isTypeOnly = tokens[index + 1]?.text === "type" && tokens[index + 2]?.text !== "from";
  const runs: { words: RoughToken[]; isInBraces: boolean }[] = [{ words: [], isInBraces: false }];
  let at = index + (isTypeOnly ? 2 : 1);
  for (; tokens[at]?.text !== "from" || tokens[at + 1]?.kind !== "literal"; at++) {
    const token = tokens[at];
    const { words, isInBraces } = runs[runs.length - 1];
    if (token === undefined || /^(?:import|export)$/.test(token.text)) return [];
    if (token.kind === "word" || token.text === "*") words.push(token);
    else if (!/^[{},]$/.test(token.text)) return [];
    else runs.push({ words: [], isInBraces: token.text === "," ? isInBraces : token.text === "{" });
  }
  const literal = tokens[at + 1];
  const { end } = tokens[at + 2]?.text === ";" ? tokens[at + 2] : literal;
  const { start } = tokens[index];
  const statement = { start, end, isReExport, isTypeOnly, quote: literal.text[0] };
  return runs.flatMap(({ words, isInBraces }) => {
    if (words.length === 0) return [];
    // `a` and `a as b` have an odd number of words.
    const hasType = words.length % 2 === 0;
    const [first, last] = [words[Number(hasType)], words[words.length - 1]];
    return {
      specifier: literal.text.slice(1, -1),
      imported: isInBraces || first.text === "*" ? first.text : "default",
      local: last.text,
      isTypeOnly: isTypeOnly || hasType,
      start: words[0].start,
      end: last.end,
      words: first === last ? [last] : [first, last],
      statement,
      isInBraces,
    };
  });
}

/** The names that the text imports. */
export function importsOf(text: string): ImportItem[] {
  return importItemsIn(roughTokens(text)).filter(({ statement }) => !statement.isReExport);
}

/** Adds the name to an import from its module, or else as a statement after the first run of imports. */
export function addImport(text: string, name: ImportedName): TextEdit {
  const { specifier, imported, local, isTypeOnly } = name;
  const items = importsOf(text);
  const insertion = (at: number, added: string): TextEdit => ({ start: at, end: at, text: added });
  const lineBreak = /\r?\n/.exec(text)?.[0] ?? "\n";
  const type = isTypeOnly ? "type " : "";
  const item = imported === local ? local : `${imported} as ${local}`;
  const isNamed = imported !== "default" && imported !== "*";
  const sibling = items.findLast(
    (each) => each.specifier === specifier && each.isInBraces && !each.statement.isTypeOnly,
  );
  if (isNamed && sibling !== undefined) {
    const space = /\r?\n[ \t]*$/.exec(text.slice(0, sibling.start))?.[0] ?? " ";
    return insertion(sibling.end, `,${space}${type}${item}`);
  }

  const last = items.find(
    ({ statement }) => !/^\s*import\b.*[{*\w]/.test(text.slice(statement.end, statement.end + 200)),
  )?.statement;
  const clause = isNamed ? `{ ${item} }` : imported === "*" ? item : local;
  const quote = items[0]?.statement.quote ?? '"';
  const statement = `import ${type}${clause} from ${quote}${specifier}${quote};`;
  if (last === undefined)
    return insertion(PROLOGUE.exec(text)?.[0].length ?? 0, statement + lineBreak);
  const comment = /^[ \t]*\/\/.*/.exec(text.slice(last.end))?.[0] ?? "";
  return insertion(last.end + comment.length, lineBreak + statement);
}

/** Removes a name with its comma, or the whole statement with its last name. */
export function removeImport(text: string, local: string): TextEdit | undefined {
  const items = importsOf(text);
  const item = items.find((each) => each.local === local);
  if (item === undefined) return undefined;
  const siblings = items.filter(({ statement }) => statement === item.statement);
  const index = siblings.indexOf(item);
  const [before, after] = [siblings[index - 1], siblings[index + 1]];
  if (before?.isInBraces) return { start: before.end, end: item.end, text: "" };
  if (siblings.length === 1) {
    const { start, end } = item.statement;
    const isStillModule = /^\s*(?:import|export)\b/m.test(text.slice(0, start) + text.slice(end));
    if (!isStillModule) return { start, end, text: "export {};" };
    return { start, end: end + (/^[ \t]*\r?\n/.exec(text.slice(end))?.[0].length ?? 0), text: "" };
  }
  const comma = after === undefined ? "" : (/^\s*,\s*/.exec(text.slice(item.end))?.[0] ?? "");
  return { start: item.start, end: item.end + comma.length, text: "" };
}

export function applyEdit(text: string, edit: TextEdit | undefined): string {
  return edit === undefined ? text : text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}
