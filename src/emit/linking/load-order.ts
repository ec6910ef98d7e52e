// Importing a helper by name skips the barrels before its template's file, and perhaps that file too.
// This says when the program could tell, so that the caller must still load them.

import type { ImportEdge } from "../../model/layout.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { rightOf } from "../../syntax/tree/accessors.ts";
import { flatStatementsIn, isDirective } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import type { Node } from "../../syntax/tree/node.ts";
import {
  anonymousFunctionIn,
  countWords,
  importOf,
  specifierOf,
} from "../../syntax/tree/queries.ts";

const DECLARATIONS = kinds(
  "variable-statement",
  "function-declaration",
  "class-declaration",
  "enum",
  "namespace",
  "types",
  "decorated",
  "export",
  "re-export",
  "definition",
  "generated",
  "empty",
);
const INERT = kinds("import", "re-export", "export-list", "types", "definition");
const PACKAGE = /^(?:@[\w.-]+\/)?\w[\w.-]*/;

/** What the top level of a module does. */
interface TopLevel {
  /** Whether it does more than declare things, as `register(x)` or `import "./polyfill"` do. */
  readonly runsStatements: boolean;
  /** The specifiers of its imports. */
  readonly imports: readonly string[];
}

export class LoadOrder {
  readonly #loader: ModuleLoader;
  readonly #topLevels = new Map<Module, TopLevel>();
  readonly #setUps = new Map<Module, Map<string, boolean>>();

  constructor(loader: ModuleLoader) {
    this.#loader = loader;
  }

  /** Whether the module that the import leads to runs statements. */
  hasEffects({ specifier, importer }: ImportEdge): boolean {
    const module = importer.isStandard ? null : this.#loader.load(specifier, importer);
    return module !== null && !module.source.isStandard && this.#topLevelOf(module).runsStatements;
  }

  /**
   * Whether the module's own code may set up what it imports from `specifier`: by a declaration, as
   * `const app = initializeApp(…)` from "firebase/app" does for a helper from "firebase/auth", or by
   * using a file whose statements do.
   */
  maySetUp(module: Module, specifier: string): boolean {
    const known = getOrInsert(this.#setUps, module, () => new Map<string, boolean>());
    return getOrInsert(known, specifier, () => this.#findSetUp(module, specifier));
  }

  /**
   * The index of the first of `edges` whose module the last one imports back; -1 if there is none.
   * Entering such a cycle further on would run its modules in another order.
   */
  cycleStartIn(edges: readonly ImportEdge[]): number {
    const last = edges.at(-1);
    if (last === undefined || edges.length === 1 || last.importer.isStandard) return -1;
    const definer = this.#loader.load(last.specifier, last.importer);
    if (definer === null || definer.source.isStandard) return -1;
    const imported = this.#topLevelOf(definer).imports.map((each) =>
      this.#loader.pathOf(each, definer.source.path),
    );
    return edges.slice(1).findIndex(({ importer }) => imported.includes(importer.path));
  }

  #findSetUp(module: Module, specifier: string): boolean {
    const loader = this.#loader;
    const code = [...flatStatementsIn(module.root)]
      .map((node) => (node.kind === "export" ? (node.children()[0] ?? node) : node))
      .filter(({ kind }) => !INERT.has(kind));
    const words = countWords(code);
    const used = module.declarations.all.flatMap((binding) => {
      const from = words.has(binding.token.text) ? importOf(binding) : null;
      return from === null || from.isTypeOnly ? [] : from.specifier;
    });
    const identify = (written: string, { source }: Module): string =>
      PACKAGE.exec(written)?.[0] ?? loader.pathOf(written, source.path) ?? written;
    const helper = identify(specifier, module);
    return [...new Set(used)].some((other) => {
      if (identify(other, module) === helper) return code.some(mayRunCode);
      if (PACKAGE.test(other)) return false;
      const setUp = loader.probe(() => {
        const file = loader.load(other, module.source);
        if (file === null) return null;
        const { runsStatements, imports } = this.#topLevelOf(file);
        return runsStatements && imports.some((each) => identify(each, file) === helper)
          ? file
          : null;
      });
      return setUp !== null;
    });
  }

  #topLevelOf(module: Module): TopLevel {
    return getOrInsert(this.#topLevels, module, () => {
      const statements = [...flatStatementsIn(module.root)];
      return {
        runsStatements: statements.some(isEffect),
        imports: statements.flatMap((node) =>
          node.kind === "import" ? (specifierOf(node) ?? []) : [],
        ),
      };
    });
  }
}

function isEffect(statement: Node): boolean {
  if (statement.kind === "import") return statement.parts[1].kind === "module-specifier";
  return !DECLARATIONS.has(statement.kind) && !isDirective(statement);
}

function mayRunCode(declaration: Node): boolean {
  if (declaration.kind !== "variable-statement") return declaration.kind !== "function-declaration";
  return declaration
    .need("variables")
    .children()
    .some((each) => each.has("=") && anonymousFunctionIn(rightOf(each)) === null);
}
