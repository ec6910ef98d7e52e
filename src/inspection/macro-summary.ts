// What an editor says of a macro. It is plain data, so that it keeps no file's tree alive.

import { memberOf } from "../expansion/resolve/exports.ts";
import type { Entity } from "../model/export-table.ts";
import type { Macro } from "../model/macro.ts";
import type { ModuleLoader } from "../model/module-loader.ts";
import type { Module } from "../model/module.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { getOrInsert } from "../syntax/maps.ts";
import { Source } from "../syntax/source.ts";
import type { CallKind } from "../syntax/tokens/origin.ts";
import { spell } from "../syntax/tokens/spelling.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import { definitionOf } from "../syntax/tree/accessors.ts";
import type { FileRange } from "./segments.ts";

export interface MacroSummary {
  readonly name: string;
  /** Its name in its definition. */
  readonly definition: FileRange;
  readonly kinds: readonly CallKind[];
  /** The left side of each rule that is not internal; `null` for a procedural macro. */
  readonly rules: readonly string[] | null;
  /** A derive's helper attributes. */
  readonly helpers: readonly string[];
  /** Its doc comment without the stars. */
  readonly docs: string;
}

const CALL_KINDS: readonly CallKind[] = ["call", "attr", "derive"];
/** What may stand between a doc comment and the macro's name: attributes and keywords. */
const AFTER_DOCS = /^\s*(?:#\[.*\]\s*)*(?:\w+!?\s+)*$/;
/** By custom, `(@step …)` and `(#step …)` are for the macro's own use. */
const INTERNAL_RULE = /^.\s*[@#]\w/;

const summaries = new WeakMap<Macro, MacroSummary>();

/** `undefined` if its rules are malformed. */
export function summaryOf(macro: Macro): MacroSummary | undefined {
  const { text: name, source, start, end } = macro.name;
  try {
    const summary = summaries.get(macro) ?? {
      name,
      definition: { file: source.path, start, end },
      kinds: CALL_KINDS.filter((kind) => macro.takes(kind)),
      rules: macro.kind === "procedural" ? null : matchersIn(definitionOf(macro.node).body.inside),
      helpers: macro.helperAttributes(),
      docs: docsOfNameAt(source.text, start),
    };
    summaries.set(macro, summary);
    return summary;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

function matchersIn(rules: TokenStream): string[] {
  const matchers: string[] = [];
  for (let start = 0, at = 0; at < rules.length; at++) {
    if (rules.at(at).text === ";") start = at + 1;
    if (rules.at(at).text === "=>") matchers.push(spell(rules.slice(start, at)));
  }
  return matchers.filter((matcher) => !INTERNAL_RULE.test(matcher));
}

function docsOfNameAt(text: string, offset: number): string {
  const end = text.lastIndexOf("*/", offset);
  if (end < 0 || !AFTER_DOCS.test(text.slice(end + 2, offset))) return "";
  const sinceLastComment = text.slice(text.lastIndexOf("*/", end - 1) + 1, end);
  const comment = /(?:^|[\s{;])\/\*\*([^]*)$/.exec(sinceLastComment);
  return (comment?.[1] ?? "").replace(/^[ \t]*\* ?|\r/gm, "").trim();
}

/** The macros that one file could import. A module that is broken or missing has none. */
export class ImportableMacros {
  readonly #loader: ModuleLoader;
  readonly #importer: Source;
  readonly #entities = new Map<string, Entity | null>();

  constructor(loader: ModuleLoader, file: string) {
    this.#loader = loader;
    this.#importer = new Source(file, file, "");
  }

  /** `path` is the name of an export, and then of its members if it is a namespace. */
  find(specifier: string, path: readonly string[]): MacroSummary | undefined {
    const entity = this.#entity(specifier, path);
    return entity?.kind === "macro" ? summaryOf(entity.macro) : undefined;
  }

  /** Those in the module, or in the namespace at `path`, by the names that they are exported as. */
  list(specifier: string, path: readonly string[] = []): Map<string, MacroSummary> {
    const entity = this.#entity(specifier, path);
    const found = new Map<string, MacroSummary>();
    const modules = new Set<Module>(entity?.kind === "namespace" ? [entity.module] : []);
    for (const { exports } of modules) {
      for (const name of exports.entries.keys()) {
        const macro = this.find(specifier, [...path, name]);
        if (macro !== undefined) found.set(name, macro);
      }
      for (const star of exports.stars) {
        const module = this.#load(star.specifier, star.importer);
        if (module !== null) modules.add(module);
      }
    }
    return found;
  }

  #entity(specifier: string, path: readonly string[]): Entity | null {
    return getOrInsert(this.#entities, JSON.stringify([specifier, path]), (): Entity | null => {
      if (path.length === 0) {
        const module = this.#load(specifier, this.#importer);
        return module && { kind: "namespace", module, edges: [] };
      }
      const outer = this.#entity(specifier, path.slice(0, -1));
      return this.#loader.probe(() => memberOf(outer, path.slice(-1), this.#loader));
    });
  }

  #load(specifier: string, importer: Source): Module | null {
    const loader = this.#loader;
    if (loader.isBuilt(specifier, importer)) return null;
    return loader.probe(() => loader.load(specifier, importer));
  }
}
