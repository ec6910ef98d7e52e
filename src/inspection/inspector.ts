// What tools learn of one expansion besides its code: the checker, editors, ESLint, the playground.

import { type Callee, Macro } from "../model/macro.ts";
import type { Observer } from "../model/observer.ts";
import type { Target, Task } from "../model/run.ts";
import type { CompileError } from "../syntax/compile-error.ts";
import type { Source } from "../syntax/source.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Role } from "../syntax/tree/kinds.ts";
import { firstToken, lastToken } from "../syntax/tree/node.ts";
import { type FileRange, type Range, rangeOfCall } from "./segments.ts";

/** A call that the file's author wrote, perhaps in the input of another. */
export interface Call extends Range {
  readonly name: Range;
  /** The macro's name in its definition. `null` for a built-in that needs no import. */
  readonly definition: FileRange | null;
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
  /** The site in which expansion failed, if it did so in one. */
  failedSite: SourceSite | null = null;
  readonly #sites: SourceSite[] = [];
  readonly #names = new Set<number>();
  #source: Source | null = null;

  reached({ node, within }: Task): void {
    const { kind, role } = node;
    if (within !== null || (kind !== "call" && kind !== "definition" && kind !== "attributed"))
      return;
    const { source, start } = firstToken(node);
    this.#source = source;
    this.#sites.push({ kind, start, end: lastToken(node).end, position: role });
  }

  began(expansion: Expansion, macro: Callee, _input: Token): void {
    const { origin, start, end } = expansion.nameToken;
    if (origin !== null || this.#names.has(start)) return;
    this.#names.add(start);
    const defined = macro instanceof Macro ? macro.name : null;
    this.calls.push({
      ...(expansion.bang.origin === null ? rangeOfCall(expansion) : { start, end }),
      name: { start, end },
      definition: defined && { file: defined.source.path, start: defined.start, end: defined.end },
    });
  }

  ended(_expansion: Expansion, _trees: TokenStream): void {}

  failed({ span, details }: CompileError): void {
    const { source, start } = (details.within ?? span.origin)?.sourceCall ?? span;
    const sites = source === this.#source ? this.#sites : [];
    this.failedSite = sites.find((site) => site.start <= start && start < site.end) ?? null;
  }
}
