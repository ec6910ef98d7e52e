// The part of a file's expansion that one call accounts for.

import type { Inspected } from "../../inspection/inspect.ts";
import type { Inspector, SourceSite } from "../../inspection/inspector.ts";
import { contains, overlap, rangeAt } from "../view/ranges.ts";
import { roughTokens } from "../view/rough-tokens.ts";
import { type ImportItem, importsOf } from "./import-list.ts";
import type { TextEdit } from "./protocol.ts";

export const NO_CALL = "There is no macro call at the cursor.";

export interface CallExpansion {
  /**
   * It covers the whole statement if a block had to be hoisted out of that, and so perhaps other
   * calls too.
   */
  readonly edit: TextEdit;
  /** What the expander writes elsewhere in the file for it, such as a derive's helper functions. */
  readonly declarations: readonly TextEdit[];
  /** Those that it needs, and that the source lacks. */
  readonly imports: readonly ImportItem[];
}

/** The outermost call, or item with attributes, around the cursor. */
export function siteAt({ sites }: Inspector, offset: number): SourceSite | undefined {
  return sites.findLast((site) => site.kind !== "definition" && contains(site, rangeAt(offset, 0)));
}

export function expansionOf(source: string, site: SourceSite, inspected: Inspected): CallExpansion {
  const edits = inspected.edits.filter(
    (edit) => overlap(edit, site) || isPunctuationOf(site, edit, source),
  );
  const start = edits[0]?.start ?? site.start;
  let [text, end] = ["", start];
  for (const edit of edits)
    [text, end] = [text + source.slice(end, edit.start) + edit.text, edit.end];

  const words = new Set(wordsOfCode(text));
  const insertions = inspected.edits.filter(
    (edit) => edit.start === edit.end && !edits.includes(edit),
  );
  const declarations = new Set<TextEdit>();
  // The set grows while it is gone through, since one declaration may need another.
  for (const word of words) {
    const declaring = insertions.find((edit) => namesDeclaredIn(edit.text).includes(word));
    if (declaring === undefined) continue;
    declarations.add(declaring);
    for (const further of wordsOfCode(declaring.text)) words.add(further);
  }
  const present = new Set([...importsOf(source), ...importsOf(text)].map(({ local }) => local));
  return {
    edit: { start, end, text },
    declarations: insertions.filter((edit) => declarations.has(edit)),
    imports: importsOf(inspected.code).filter(
      ({ local }) => words.has(local) && !present.has(local),
    ),
  };
}

/** The `;` that keeps the line before from running on into the expansion, or the `,` after an empty one. */
function isPunctuationOf(site: SourceSite, edit: TextEdit, source: string): boolean {
  const isAdjacent = (from: number, to: number): boolean =>
    from <= to && roughTokens(source, from, to).length === 0;
  if (edit.text === ";") return isAdjacent(edit.end, site.start);
  const isComma = edit.text === "" && source.slice(edit.start, edit.end).trim() === ",";
  return isComma && (isAdjacent(site.end, edit.start) || isAdjacent(edit.end, site.start));
}

function wordsOfCode(code: string): string[] {
  return roughTokens(code).flatMap(({ kind, text }) => (kind === "word" ? text : []));
}

function namesDeclaredIn(code: string): string[] {
  return code.match(/(?<=^(?:const|let|function|class|type|interface) )[\w$]+/gm) ?? [];
}
