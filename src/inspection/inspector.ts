// What tools learn of one expansion besides its code: the checker, editors, ESLint, the playground.

import { type Callee, Macro } from "../model/macro.ts";
import type { Observer } from "../model/observer.ts";
import type { Target, Task } from "../model/run.ts";
import type { CompileError } from "../syntax/compile-error.ts";
import type { Source } from "../syntax/source.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import { isWord, type Token } from "../syntax/tokens/token.ts";
import type { Role } from "../syntax/tree/kinds.ts";
import { firstToken, lastToken } from "../syntax/tree/node.ts";
import { type MacroSummary, summaryOf } from "./macro-summary.ts";
import { type FileRange, type Range, rangeOfCall } from "./segments.ts";

/** A call that the file's author wrote, perhaps in the input of another. */
export interface Call extends Range {
  readonly name: Range;
  /** The macro's name in its definition. `null` for a built-in that needs no import. */
  readonly definition: FileRange | null;
  /** For a derive, the name of the item that it stands before. */
  readonly derivedFor: Range | null;
}

/** A macro that the file defines, by itself or through a call. */
export interface LocalMacro {
  readonly macro: MacroSummary;
  /** The offset from which it hides other macros of its name. */
  readonly from: number;
  /** The braces that it is limited to. */
  readonly block: Range | null;
}

/** A call, a definition or an item with attributes that stands in the file's own code. */
export interface SourceSite extends Range {
  readonly kind: "call" | "definition" | "attributed";
  /** What a call stands for. */
  readonly position: Role | null;
}

export class Inspector implements Observer {
  /** What the output that it inspects is for. */
  readonly target: Target = { kind: "bundle" };
  /** In the order in which they were expanded. One that is used twice is listed once. */
  readonly calls: Call[] = [];
  /** The definitions that the walk has passed. */
  readonly definitions: LocalMacro[] = [];
  /** The site in which expansion failed, if it did so in one. */
  failedSite: SourceSite | null = null;
  /** Those that the walk has come to. A `name!(…)` among them may have turned out to be no call. */
  readonly sites: SourceSite[] = [];
  readonly #names = new Set<number>();
  #source: Source | null = null;

  reached({ node, within, macro }: Task): void {
    const { kind, role } = node;
    if (macro !== null) this.#noteDefinition(macro);
    if (within !== null || (kind !== "call" && kind !== "definition" && kind !== "attributed"))
      return;
    const { source, start } = firstToken(node);
    this.#source = source;
    this.sites.push({ kind, start, end: lastToken(node).end, position: role });
  }

  began(expansion: Expansion, macro: Callee, input: Token): void {
    const { origin, start, end } = expansion.nameToken;
    if (origin !== null || this.#names.has(start)) return;
    this.#names.add(start);
    const defined = macro instanceof Macro ? macro.name : null;
    this.calls.push({
      ...(expansion.bang.origin === null ? rangeOfCall(expansion) : { start, end }),
      name: { start, end },
      definition: defined && { file: defined.source.path, start: defined.start, end: defined.end },
      derivedFor: expansion.kind === "derive" ? nameOfItem(input.inside.at(1).inside) : null,
    });
  }

  ended(_expansion: Expansion, _trees: TokenStream): void {}

  failed({ span, details }: CompileError): void {
    const { source, start } = (details.within ?? span.origin)?.sourceCall ?? span;
    const sites = source === this.#source ? this.sites : [];
    this.failedSite = sites.find((site) => site.start <= start && start < site.end) ?? null;
  }

  #noteDefinition(definition: Macro): void {
    const { name, node, scope } = definition;
    const macro = summaryOf(definition);
    if (macro === undefined) return;
    const { origin, start, end } = node.container.token;
    const block = scope.depth > 0 && origin === null ? { start, end } : null;
    this.definitions.push({ macro, from: (name.origin?.sourceCall ?? name).start, block });
  }
}

function nameOfItem(item: TokenStream): Range | null {
  const tokens = item.toArray();
  const keyword = tokens.findIndex(({ text }) =>
    /^(?:class|enum|function|interface|type)$/.test(text),
  );
  const name = tokens.slice(keyword + 1).find(isWord);
  return name?.origin === null ? { start: name.start, end: name.end } : null;
}
