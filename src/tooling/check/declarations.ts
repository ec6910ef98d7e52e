import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { DeclarationFile, Overrides } from "./compiler.ts";

/** A declaration map would lead into the expansion, which is on no disk. */
export const ONLY_DECLARATIONS: Overrides = {
  noEmit: false,
  noEmitOnError: false,
  declaration: true,
  emitDeclarationOnly: true,
  declarationMap: false,
};

const MACRO_IMPORT =
  /(?<=\b(?:from|import|require|module)\s*\(?\s*)(["'])(\.\.?\/[^"'\n]*?)\.tsmx?(?:\.[jt]sx?)?\1/g;

/** `a.tsm` gets `a.d.ts`, and is imported as `./a.js`, which every way of resolving understands. */
export function published({ path, text, source }: DeclarationFile): DeclarationFile {
  return {
    path: path.replace(/\.tsmx?\.d\.ts$/, ".d.ts"),
    text: text.replace(MACRO_IMPORT, "$1$2.js$1"),
    source,
  };
}

export function writeDeclaration({ path, text }: DeclarationFile): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
