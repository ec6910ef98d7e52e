// A plugin teaches the host's resolver where the run-time helpers are, and that `./x.js` may mean `x.tsm`.
// A plain loader cannot, so it respells the imports that the host would not find.

import MagicString from "magic-string";
import { specifierFor } from "../../project/paths.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import type { HostResolve } from "../../project/resolve/resolver.ts";
import type { AnySourceMap } from "../../project/source-maps.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { read } from "../../syntax/lexer/reader.ts";
import { DEFAULT_LIMITS } from "../../syntax/limits.ts";
import { isComponentPath, Source } from "../../syntax/source.ts";
import { modulesOf } from "../shared/component-scripts.ts";
import { findAsMacroFile } from "../shared/emitted-names.ts";

/** It also matches in comments and strings. Those are ruled out only if a match needs mending, which is rare. */
const DOUBTFUL_IMPORT = /\b(?:from|import)[\s(]*(["'])(macro-rules\/\w+|[^"'\\\n]+\.jsx?)\1/g;

/** Gives nothing if the host finds every import as it is. */
export async function respellImports(
  code: string,
  file: string,
  resolve: HostResolve,
): Promise<{ code: string; map: AnySourceMap } | undefined> {
  const respellings = await Promise.all(
    Array.from(code.matchAll(DOUBTFUL_IMPORT), async ({ 0: match, 2: specifier, index }) => {
      const end = index + match.length;
      const other = await spellingOf(specifier, file, resolve);
      return other === undefined ? [] : { index, start: end - specifier.length - 2, end, other };
    }),
  ).then((all) => all.flat());
  if (respellings.length === 0) return undefined;

  const tokenStarts = tokenStartsIn(code, file);
  const output = new MagicString(code);
  for (const { index, start, end, other } of respellings)
    if (tokenStarts.has(index) && tokenStarts.has(start))
      output.update(start, end, JSON.stringify(other));
  const { names, mappings } = output.generateMap({ hires: "boundary" });
  const map = { version: 3, sources: [file], sourcesContent: [code], names, mappings };
  return { code: output.toString(), map };
}

async function spellingOf(
  specifier: string,
  importer: string,
  resolve: HostResolve,
): Promise<string | undefined> {
  const ifFound = (each: string): Promise<string | undefined> =>
    resolve(each, importer).then(
      (file) => file && each,
      () => undefined,
    );
  if (await ifFound(specifier)) return undefined;
  const own = OWN_ENTRIES.get(specifier);
  return own === undefined ? findAsMacroFile(specifier, ifFound) : specifierFor(own, importer);
}

/** Where each token of the file's code starts. If it cannot be read, that is for the host to report. */
function tokenStartsIn(code: string, file: string): Set<number> {
  const sources = isComponentPath(file)
    ? modulesOf(code, file).map(
        ({ module, embedding }) => new Source(file, file, module, false, embedding.dialect),
      )
    : [new Source(file, file, code)];
  try {
    const tapes = sources.map((source) => read(source, DEFAULT_LIMITS).tape);
    return new Set(
      tapes.flatMap((tape) =>
        Array.from({ length: tape.length }, (_, index) => tape.startAt(index)),
      ),
    );
  } catch (error) {
    if (error instanceof CompileError) return new Set();
    throw error;
  }
}
