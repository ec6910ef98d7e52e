// What a type checker needs to know of an expansion, and a bundler does not.

import { print } from "../emit/print/printer.ts";
import { Writer } from "../emit/print/writer.ts";
import type { TypeCheckHooks } from "../model/observer.ts";
import type { Target } from "../model/run.ts";
import { Source } from "../syntax/source.ts";
import { firstToken, lastToken, type Node } from "../syntax/tree/node.ts";
import { importOf } from "../syntax/tree/queries.ts";
import type { Binding } from "../syntax/tree/scopes.ts";
import { Inspector } from "./inspector.ts";
import { type FileRange, type Range, type Segment, segmentsOf } from "./segments.ts";

/** A declared name. Those in brackets that no macro has touched may be missing. */
export interface DeclaredName {
  readonly name: string;
  /** Its name in the output. */
  readonly printed: string;
  readonly place: FileRange;
  readonly isAuthors: boolean;
  /** Whether only the expansion that declared it may use it. */
  readonly isPrivate: boolean;
  readonly isImport: boolean;
  readonly isTopLevel: boolean;
  /** The function around it, if the author wrote one. */
  readonly owner: Range | null;
}

/** A function that runs at build time, and for which the output has a value or a stub. */
export interface BuildTimeFunction {
  readonly code: string;
  readonly segments: readonly Segment[];
}

export class TypeCheckInspector extends Inspector implements TypeCheckHooks {
  override readonly target: Target = { kind: "checker", hooks: this };
  declared: DeclaredName[] = [];
  /** The module specifiers of the imports that a bundle would drop whole. */
  readonly droppedSpecifiers: Range[] = [];
  readonly buildTimeFunctions: BuildTimeFunction[] = [];

  named(bindings: readonly Binding[], unneeded: readonly Binding[]): void {
    this.declared = bindings.map(declaredBy);
    const statementOf = (binding: Binding): Node | undefined => importOf(binding)?.statement;
    const dropped = new Set(unneeded.map(statementOf));
    for (const binding of bindings)
      if (binding.kind === "import" && !unneeded.includes(binding))
        dropped.delete(statementOf(binding));
    for (const statement of dropped) {
      const specifier = statement?.child("module-specifier");
      const range = specifier && authorsRangeOf(specifier);
      if (range) this.droppedSpecifiers.push(range);
    }
  }

  replacing(code: Node): void {
    const first = firstToken(code);
    const writer = new Writer(first.origin?.sourceCall ?? first, true);
    writer.tokens = [];
    print(code, writer);
    const { text, mappings, tokens } = writer;
    const nothing = new Source(first.source.path, first.source.name, "");
    const segments = segmentsOf(nothing, [{ start: 0, end: 0, text, mappings, tokens }]);
    this.buildTimeFunctions.push({ code: text, segments });
  }
}

function declaredBy({ token, name, kind, scope, isPrivate }: Binding): DeclaredName {
  return {
    name: token.text,
    printed: name,
    place: { file: token.source.path, start: token.start, end: token.end },
    isAuthors: token.origin === null,
    isPrivate,
    isImport: kind === "import",
    isTopLevel: scope.depth === 0,
    owner: scope.owner && authorsRangeOf(scope.owner),
  };
}

function authorsRangeOf(node: Node): Range | null {
  const [first, last] = [firstToken(node), lastToken(node)];
  return first.origin === null && last.origin === null
    ? { start: first.start, end: last.end }
    : null;
}
