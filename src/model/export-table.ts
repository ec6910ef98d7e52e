// What a module's own statements export. `expansion/resolve/` follows the entries to other files.

import { CompileError } from "../syntax/compile-error.ts";
import { getOrInsert } from "../syntax/maps.ts";
import { stringValue } from "../syntax/tokens/literals.ts";
import { firstToken, isNode, type Node, type Part } from "../syntax/tree/node.ts";
import { exportAround, isExported, namesOf, specifierOf } from "../syntax/tree/queries.ts";
import type { ImportEdge } from "./layout.ts";
import type { Macro } from "./macro.ts";
import type { Module } from "./module.ts";

/** The module that declares something, and its name there. */
export interface Declared {
  readonly module: Module;
  readonly name: string;
}

export type Entity =
  /** `edges` are the imports and re-exports that have led to it. */
  | { readonly kind: "macro"; readonly macro: Macro; readonly edges: readonly ImportEdge[] }
  | { readonly kind: "namespace"; readonly module: Module; readonly edges: readonly ImportEdge[] }
  | { readonly kind: "value" | "type"; readonly declared: Declared | null }
  /** It would come from a module that cannot be read, or that is no ES module. */
  | { readonly kind: "unknown" };

/** What is exported with `type` is one, unless it is a macro. */
export type ExportEntry =
  | Entity
  /** `export { name }` or `export default name`. */
  | { readonly kind: "local"; readonly reference: Node; readonly isTypeOnly: boolean }
  | ReExport;

interface ReExport {
  readonly kind: "re-export";
  /** Its specifier, or for `export * as name` the statement. */
  readonly node: Node;
  readonly specifier: string;
  readonly name: string;
  readonly isTypeOnly: boolean;
}

export interface Star extends ImportEdge {
  readonly statement: Node;
  readonly isTypeOnly: boolean;
}

export class ExportTable {
  /** The definitions that are exported where they stand, and the name that each is exported by. */
  readonly definitions = new Map<Macro, string>();
  /** The definitions that have `#[macro_export]`. */
  readonly attributed = new Set<Node>();
  readonly #module: Module;
  readonly #entries = new Map<string, ExportEntry>();
  /** Statements that are not among the entries yet. Most files are never asked for them. */
  #statements: Node[] = [];
  readonly #stars: Star[] = [];
  /** For `export { a as b }`, `b` is among those of `a`. */
  readonly #listed = new Map<string, string[]>();
  /** Whether it has any `export`. */
  isModule = false;

  constructor(module: Module) {
    this.#module = module;
  }

  note(statement: Node): void {
    this.#statements.push(statement);
    this.isModule = true;
  }

  noteDefinition(macro: Macro): void {
    const statement = exportAround(macro.node);
    if (statement === null && !this.attributed.has(macro.node)) return;
    const name = statement?.has("default") ? "default" : macro.name.text;
    if (macro.scope.depth > 0) {
      throw new CompileError(
        "bad-definition",
        "only a macro at the top level of a file can be exported",
        macro.name,
      );
    }
    const other = this.#entries.get(name);
    if (other?.kind === "macro") {
      throw new CompileError(
        "bad-definition",
        `two macros are exported as \`${name}\``,
        macro.name,
        {
          notes: [{ message: "the first is here", span: other.macro.name }],
        },
      );
    }
    this.definitions.set(macro, name);
    this.#entries.set(name, { kind: "macro", macro, edges: [] });
  }

  /** `undefined` also for a name that a declaration exports itself, as in `export const a = 1`. */
  get(name: string): ExportEntry | undefined {
    return this.entries.get(name);
  }

  get entries(): ReadonlyMap<string, ExportEntry> {
    this.#enterStatements();
    return this.#entries;
  }

  get stars(): readonly Star[] {
    this.#enterStatements();
    return this.#stars;
  }

  /** The names that lists such as `export { local as name }` give to `local`. */
  namesListedFor(local: string): readonly string[] {
    this.#enterStatements();
    return this.#listed.get(local) ?? [];
  }

  /** The names that it is seen to export without expanding a call or reading another module. */
  explicitNames(): string[] {
    const declared = [...(this.#module.declarations.root.names?.values() ?? [])].flat();
    return [...this.entries.keys(), ...declared.filter(isExported).map(({ name }) => name)];
  }

  #enterStatements(): void {
    for (const statement of this.#statements) this.#enter(statement);
    this.#statements = [];
  }

  #enter(statement: Node): void {
    const specifier = specifierOf(statement);
    const list = statement.child("export-list") ?? statement.child("re-export-list");
    const isTypeOnly = statement.container.kind === "types";
    if (list !== undefined) {
      for (const item of list.children())
        this.#enterSpecifier(item, specifier, isTypeOnly || item.kind === "types");
    } else if (specifier !== null) {
      const entry: ReExport = {
        kind: "re-export",
        node: statement,
        specifier,
        name: "*",
        isTypeOnly,
      };
      const as = statement.parts.findIndex((_, i) => statement.textAt(i) === "as");
      if (as >= 0) this.#entries.set(nameOf(statement.parts[as + 1]), entry);
      else this.#stars.push({ statement, specifier, importer: this.#module.source, isTypeOnly });
    } else if (statement.has("default") && !this.#entries.has("default")) {
      const reference = statement.child("export-reference");
      const type = statement.child("types")?.child("type-declaration");
      const name = (type ?? statement.children()[0]).child("binding")?.token.text ?? "default";
      this.#entries.set(
        "default",
        reference
          ? { kind: "local", reference, isTypeOnly }
          : { kind: type ? "type" : "value", declared: { module: this.#module, name } },
      );
    }
  }

  #enterSpecifier(item: Node, specifier: string | null, isTypeOnly: boolean): void {
    const node = item.kind === "specifier" ? item : item.child("specifier");
    if (node === undefined) return;
    const { before, after } = namesOf(node);
    if (specifier !== null) {
      this.#entries.set(after, { kind: "re-export", node, specifier, name: before, isTypeOnly });
      return;
    }
    const [reference] = node.children();
    this.#entries.set(after, { kind: "local", reference, isTypeOnly });
    getOrInsert(this.#listed, before, () => []).push(after);
  }
}

function nameOf(part: Part): string {
  const token = isNode(part) ? firstToken(part) : part;
  return stringValue(token) ?? token.text;
}
