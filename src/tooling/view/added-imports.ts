// An import that an expansion adds is spelled for a bundler, as "./cache.ts" or "./clock". The caller's
// tsconfig may allow neither, but every one takes "./cache.js".

import type { InspectRequest } from "../../inspection/inspect.ts";
import type { Segment } from "../../inspection/segments.ts";
import { isDeclarationPath } from "../../syntax/source.ts";

const SPECIFIER = /(?<=^"|\bfrom "|\bimport ")\.\.?\/[^"\n]*(?=")/g;
const BEFORE_SPECIFIER = /\b(?:from|import)\s*$/;

/** The text of a segment of `code`, with such specifiers mended. */
export function withEmittedNames(
  code: string,
  { kind, output }: Segment,
  { file, resolver }: InspectRequest,
): string {
  const text = code.slice(output.start, output.end);
  if (kind === "copied" || kind === "written" || !text.includes('".')) return text;
  const before = code.slice(Math.max(0, output.start - 10), output.start);
  if (text.startsWith('"') && !BEFORE_SPECIFIER.test(before)) return text;
  return text.replace(SPECIFIER, (specifier) => {
    const target = resolver?.findModule(specifier, file, []) ?? "";
    const [end, format] = /(?:[\\/]index)?\.([cm]?)tsx?$/.exec(target) ?? [];
    if (end === undefined || isDeclarationPath(target) || /\.[cm]?jsx?$/.test(specifier))
      return specifier;
    const stem = specifier.replace(/\.[cm]?tsx?$|\/$/, "");
    const { module = "" } = resolver?.findTsconfig(file)?.tsconfig.compilerOptions ?? {};
    if (stem === specifier && !/^node/i.test(module)) return specifier;
    const isFolder = end.includes("index") && !stem.endsWith("/index");
    return `${stem}${isFolder ? "/index" : ""}.${format}js`;
  });
}
