// Tells `vec![0]` from `list![0]` by the file alone, so that formatting neither reads other files
// nor runs a macro. In doubt it is a call: all that this costs is that it stays as written.

import { PRELUDE } from "../../expansion/built-ins/table.ts";
import { wordsIn } from "../../inspection/words.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { hasAncestor, namesOf, ownerOf, specifierOf } from "../../syntax/tree/queries.ts";

const BUILT_INS: ReadonlySet<string> = new Set(PRELUDE);

export class Names {
  readonly #variables = new Set<string>();
  /** The names that a macro, or a namespace of them, may have. */
  readonly #suspects = new Set<string>();
  /** What is imported from `macro-rules/std`, with the name that it has there. */
  readonly #standard = new Map<string, string>();

  noteBinding(binding: Node): void {
    const { text } = binding.token;
    const owner = ownerOf(binding);
    const statement = owner.kind === "specifier" ? importAround(owner) : owner;
    if (statement.kind !== "import" || hasAncestor(owner, "types")) {
      this.#variables.add(text);
      return;
    }
    this.#suspects.add(text);
    if (specifierOf(statement) === "macro-rules/std")
      this.#standard.set(text, owner.kind === "specifier" ? namesOf(owner).before : "*");
  }

  noteDefinition(name: string): void {
    this.#suspects.add(name);
    this.#standard.delete(name);
  }

  /** Code that expands to statements may define or import any name in it. */
  noteStatements(text: string): void {
    for (const word of wordsIn(text)) this.#suspects.add(word);
  }

  isStandard(name: string): boolean {
    return this.#standard.has(name);
  }

  standardName(name: string): string | undefined {
    return this.#standard.get(name);
  }

  /** `root` is the first word of the path, and `opener` the bracket after the `!`. */
  mayBeMacro(root: string, isPath: boolean, opener: string): boolean {
    if (this.#suspects.has(root)) return true;
    return !isPath && (!this.#variables.has(root) || (opener === "(" && BUILT_INS.has(root)));
  }
}

function importAround(specifier: Node): Node {
  let node = specifier;
  while (node.kind !== "import" && node.parent !== null) node = node.parent;
  return node;
}
