import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { FileRange } from "../../inspection/segments.ts";
import { ownFile } from "../../project/own-files.ts";

const DOCS_AT_END = /\/\*\*(?:(?!\*\/)[^])*\*\/(?=\s*(?:#\[.*\]\s*)*(?:\w+!?\s+)*$)/;
/** A doc comment is looked for this far before its macro's name. */
const REACH = 10_000;

let builtIns: { readonly file: string; readonly text: string } | undefined;

/** The doc comment of the macro whose name starts at `offset`, or nothing. */
export function docsBefore(text: string, offset: number): string {
  return DOCS_AT_END.exec(text.slice(Math.max(0, offset - REACH), offset))?.[0] ?? "";
}

/** The standard library has a definition of each built-in, for its documentation. */
export function builtInNamed(name: string): { definition: FileRange; docs: string } | null {
  if (builtIns === undefined) {
    const file = fileURLToPath(ownFile("std/built-ins.tsm"));
    builtIns = { file, text: readFileSync(file, "utf8") };
  }
  const { file, text } = builtIns;
  const head = "macro_rules! ";
  const start = text.indexOf(`${head}${name} `) + head.length;
  if (start < head.length) return null;
  return { definition: { file, start, end: start + name.length }, docs: docsBefore(text, start) };
}
