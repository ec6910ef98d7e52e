// What is known of one file: its tree, names, definitions and exports. For a file that others import
// macros from, this is what is cached. The state of expanding a file is in `run.ts`.

import type { ReadFile } from "../syntax/lexer/reader.ts";
import { Budget, type Limits } from "../syntax/limits.ts";
import { ParserDriver } from "../syntax/parser/driver.ts";
import type { Source } from "../syntax/source.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import { Token } from "../syntax/tokens/token.ts";
import { NO_PARTS, Node } from "../syntax/tree/node.ts";
import { type Binding, Declarations, type Scope } from "../syntax/tree/scopes.ts";
import { ExportTable } from "./export-table.ts";
import type { ImportEdge } from "./layout.ts";
import { LazyRegions } from "./lazy-regions.ts";
import { Definitions, type Macro } from "./macro.ts";
import type { ModuleLoader } from "./module-loader.ts";

/** An import, and the members that lead from it to a macro, as in `ns.name`. */
export interface Hop {
  readonly binding: Binding;
  readonly members: readonly string[];
  /** The import itself, and each re-export between it and the macro's definition. */
  readonly edges: readonly ImportEdge[];
}

/**
 * The way from one file to a macro in another. The first hop is an import of the file itself, and
 * each later one is an import of the file that defines the macro before it.
 */
export type Route = readonly Hop[];

/** The work on a module that is put off until a lookup needs it. `pipeline.ts` provides it. */
export interface DeferredWork {
  /** Collects the names in a bracket that was left unparsed. */
  collect(node: Node, scope: Scope): void;
  /** Expands the calls that are left, any of which may declare or export a name. */
  expand(loader: ModuleLoader): void;
}

export class Module {
  readonly source: Source;
  readonly file: ReadFile;
  /** Parses more of the tree on demand. */
  readonly parser: ParserDriver;
  readonly root: Node;
  readonly declarations = new Declarations();
  readonly definitions = new Definitions();
  readonly exports = new ExportTable(this);
  /** How its calls have reached each macro of another file. */
  readonly routes = new Map<Macro, Route>();
  /** Each derived item as its derives were given it, with the helper attributes that the tree has lost. */
  readonly derivedItems = new Map<Expansion, TokenStream>();
  /** The interfaces and aliases that templates have brought to a JavaScript file. A derive still reads them. */
  readonly erasedTypes: { readonly node: Node; readonly scope: Scope }[] = [];
  readonly lazyRegions: LazyRegions;
  readonly deferred: DeferredWork;
  /** Whether it has a definition, an attribute, or a call that turned out to be one. */
  usesMacros = false;

  constructor(source: Source, file: ReadFile, limits: Limits, deferred: DeferredWork) {
    const whole = new Token("group", "", 0, source, 0, 0, source.text.length);
    whole.trees = file.trees;
    this.source = source;
    this.file = file;
    this.parser = new ParserDriver(new Budget(limits));
    this.root = new Node("statements", NO_PARTS, whole);
    this.root.role = "statements";
    this.root.isUnparsed = true;
    this.deferred = deferred;
    this.lazyRegions = new LazyRegions(deferred.collect);
  }
}
