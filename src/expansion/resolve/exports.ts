// What a module exports, as far as macros care, and the way from an import to it.

import { CompileError } from "../../syntax/compile-error.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { firstToken, isNode, type Node, type Part } from "../../syntax/tree/node.ts";
import {
  exportAround,
  importOf,
  isExported,
  namesOf,
  specifierOf,
} from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import type { ModuleLoader } from "../module-loader.ts";
import type { Macro } from "../macro.ts";
import type { Module } from "../module.ts";
import { hasValue } from "./has-value.ts";
import { StarExports } from "./star-exports.ts";

/** The module that declares something, and its name there. */
interface Declared {
  readonly module: Module;
  readonly name: string;
}

export type Entity =
  | { readonly kind: "macro"; readonly macro: Macro }
  | { readonly kind: "namespace"; readonly module: Module }
  | { readonly kind: "value" | "type"; readonly declared: Declared | null }
  /** It would come from a module that cannot be read, or that is no ES module. */
  | { readonly kind: "unknown" };

const UNKNOWN: Entity = { kind: "unknown" };

/** What is exported with `type` is one, unless it is a macro. */
type ExportEntry =
  | Entity
  /** `export { name }` or `export default name`. */
  | { readonly kind: "local"; readonly reference: Node; readonly isTypeOnly: boolean }
  | ReExport;

interface ReExport {
  readonly kind: "re-export";
  readonly specifier: string;
  readonly name: string;
  readonly isTypeOnly: boolean;
}

/** The exports that a search has asked for, so that a cycle of re-exports ends. */
type Asked = Map<Module, Set<string>>;

export class Exports {
  /** The definitions that are exported where they stand, and the name that each is exported by. */
  readonly definitions = new Map<Macro, string>();
  /** The definitions that have `#[macro_export]`. */
  readonly attributed = new Set<Node>();
  readonly stars = new StarExports();
  readonly #module: Module;
  readonly #entries = new Map<string, ExportEntry>();
  /** Statements that are not among the entries yet. Most files are never asked for them. */
  #statements: Node[] = [];
  #isModule = false;

  constructor(module: Module) {
    this.#module = module;
  }

  note(statement: Node): void {
    this.#statements.push(statement);
    this.#isModule = true;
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
    this.#entries.set(name, { kind: "macro", macro });
  }

  /** What is exported as `name`; `null` if nothing is. */
  find(name: string, loader: ModuleLoader, asked: Asked = new Map()): Entity | null {
    const module = this.#module;
    const names = asked.get(module) ?? new Set();
    if (names.has(name)) return null;
    asked.set(module, names.add(name));

    // A call may yield an export, but most exports are plain to see without expanding anything.
    const plain = this.#own(name, loader, asked);
    if (plain !== null) return plain;
    module.expandCalls(loader);
    const own = this.#own(name, loader, asked);
    if (!this.#isModule) return UNKNOWN;
    if (own !== null || name === "default" || this.#entries.has(name)) return own;
    return this.stars.find(name, loader, (star) =>
      asExported(follow(loader.load(star.specifier, star.importer), name, loader, asked), star),
    );
  }

  /** The names that it is seen to export without expanding a call or reading another module. */
  plainNames(): string[] {
    this.#enterStatements();
    const declared = [...(this.#module.declarations.root.names?.values() ?? [])].flat();
    return [...this.#entries.keys(), ...declared.filter(isExported).map(({ name }) => name)];
  }

  /** The macro of this file that `export { name }` means. */
  macroNamedBy({ token }: Node): Macro | null {
    const { definitions, declarations } = this.#module;
    const end = { scope: declarations.root, order: Infinity };
    return (
      definitions.before(token.text, token.mark, end) ??
      definitions.before(token.text, null, end) ??
      definitions.fromTemplate(token.text, end.scope)
    );
  }

  #own(name: string, loader: ModuleLoader, asked: Asked): Entity | null {
    const { declarations, source } = this.#module;
    this.#enterStatements();
    const entry = this.#entries.get(name);
    if (entry === undefined) {
      const binding = declarations.root.names?.get(name)?.find(isExported);
      return binding === undefined ? null : entityOf(binding, this.#module);
    }
    if (entry.kind === "re-export")
      return asExported(
        follow(loader.load(entry.specifier, source), entry.name, loader, asked),
        entry,
      );
    if (entry.kind !== "local") return entry;
    const macro = this.macroNamedBy(entry.reference);
    if (macro !== null) return { kind: "macro", macro };
    const { token } = entry.reference;
    const find = (mark: Token["mark"]): Binding | null =>
      declarations.find(token, mark, declarations.root, Meaning.valueOrType);
    const binding = find(token.mark) ?? find(null);
    if (binding === null) return null;
    return asExported(
      importOf(binding) === null
        ? entityOf(binding, this.#module)
        : imported(this.#module, binding, loader, asked),
      entry,
    );
  }

  #enterStatements(): void {
    for (const statement of this.#statements) this.#enter(statement);
    this.#statements = [];
  }

  #enter(statement: Node): void {
    const specifier = specifierOf(statement);
    const list = statement.child("export-list") ?? statement.child("re-export-list");
    const isTypeOnly = statement.parent!.kind === "types";
    if (list !== undefined) {
      for (const item of list.children())
        this.#enterSpecifier(item, specifier, isTypeOnly || item.kind === "types");
    } else if (specifier !== null) {
      const entry: ReExport = { kind: "re-export", specifier, name: "*", isTypeOnly };
      const as = statement.parts.findIndex((_, i) => statement.textAt(i) === "as");
      if (as >= 0) this.#entries.set(nameOf(statement.parts[as + 1]), entry);
      else this.stars.add({ statement, specifier, importer: this.#module.source, isTypeOnly });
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
    if (specifier === null)
      this.#entries.set(after, { kind: "local", reference: node.children()[0], isTypeOnly });
    else this.#entries.set(after, { kind: "re-export", specifier, name: before, isTypeOnly });
  }
}

function asExported(
  entity: Entity | null,
  { isTypeOnly }: { readonly isTypeOnly: boolean },
): Entity | null {
  if (!isTypeOnly || (entity?.kind !== "value" && entity?.kind !== "unknown")) return entity;
  return { kind: "type", declared: entity.kind === "value" ? entity.declared : null };
}

function nameOf(part: Part): string {
  const token = isNode(part) ? firstToken(part) : part;
  return stringValue(token) ?? token.text;
}

function entityOf(binding: Binding, module: Module): Entity {
  return {
    kind: binding.kind !== "import" && hasValue(binding, module) ? "value" : "type",
    declared: { module, name: binding.name },
  };
}

function follow(
  module: Module | null,
  name: string,
  loader: ModuleLoader,
  asked?: Asked,
): Entity | null {
  if (module === null) return UNKNOWN;
  return name === "*" ? { kind: "namespace", module } : module.exports.find(name, loader, asked);
}

/** What an imported name of `module` stands for. */
export function imported(
  module: Module,
  binding: Binding,
  loader: ModuleLoader,
  asked?: Asked,
): Entity | null {
  const known = module.importedMacros.get(binding);
  if (known !== undefined) return known;
  const from = importOf(binding);
  const entity =
    from &&
    asExported(follow(loader.load(from.specifier, module.source), from.name, loader, asked), from);
  // An imported module outlives this expansion, and what it imports may have changed by the next.
  if (entity?.kind === "macro" && module.purpose !== "imported")
    module.importedMacros.set(binding, entity);
  return entity;
}

/** What `entity.a.b` stands for. */
export function memberOf(
  entity: Entity | null,
  members: readonly string[],
  loader: ModuleLoader,
): Entity | null {
  for (const name of members)
    entity = entity?.kind === "namespace" ? entity.module.exports.find(name, loader) : null;
  return entity;
}
