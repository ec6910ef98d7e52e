import type { OutputFile, Overrides } from "./compiler.ts";

export const ONLY_DECLARATIONS: Overrides = {
  noEmit: false,
  noEmitOnError: false,
  declaration: true,
  emitDeclarationOnly: true,
};

const MACRO_IMPORT =
  /(?<=\b(?:from|import|require|module)\s*\(?\s*)(["'])(\.\.?\/[^"'\n]*?)\.tsmx?(?:\.[jt]sx?)?\1/g;

/** `a.tsm` gets `a.d.ts`, and is imported as `./a.js`, which every way of resolving understands. */
export function published({ path, text, source }: OutputFile): OutputFile {
  return {
    path: path.replace(/\.tsmx?(?=\.d\.ts(?:\.map)?$)/, ""),
    text: path.endsWith(".map") ? text : text.replace(MACRO_IMPORT, "$1$2.js$1"),
    source,
  };
}
