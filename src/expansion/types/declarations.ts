// From a name to its declaration, through imports, barrels, namespaces and packages' `.d.ts` files.

import type { Entity } from "../../model/export-table.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import type { CallContext } from "../../model/run.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { isDeclarationPath } from "../../syntax/source.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { bodyOf, ownTokensOf } from "../../syntax/tree/accessors.ts";
import { isRemoved } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { type Binding, Meaning, type Scope } from "../../syntax/tree/scopes.ts";
import { importOf, ownerOf } from "../../syntax/tree/queries.ts";
import { bindingExportedBy, findExport } from "../resolve/exports.ts";
import { contextAt, defSiteContext, resolveName } from "../resolve/lookup.ts";
import type { Declaration, Entrance, Listed, TypeSite } from "./description.ts";
import { Namespaces } from "./namespaces.ts";
import { declaredBy, docsOf, nameOf, type TypeSyntax, WRAPPERS } from "./syntax.ts";

/** What a name stands for. `lost`: it is imported from where there is nothing to read. */
export type Named =
  | { readonly kind: "declaration"; readonly declaration: Declaration }
  | { readonly kind: "module"; readonly module: Module; readonly entrance: Entrance }
  | { readonly kind: "lost"; readonly entrance: Entrance };

const TYPES = kinds("type-declaration", "class-declaration", "enum", "type-parameter", "import");
const NAMESPACES = kinds("namespace", "enum", "import");
const ANY_MEANING = Meaning.valueOrType | Meaning.namespace;

export class DeclarationFinder {
  /** Its `load` gives the file that has a module's types. */
  readonly loader: ModuleLoader;
  readonly namespaces: Namespaces;
  readonly #context: CallContext;
  readonly #syntax: TypeSyntax;
  readonly #known = new Map<Binding | Node, Declaration>();
  readonly #entrances = new Map<Module, Entrance[]>();
  readonly #following = new Set<object>();
  #augmentations: { readonly specifier: string; readonly body: Node }[] | undefined;

  constructor(context: CallContext, syntax: TypeSyntax) {
    this.#context = context;
    this.#syntax = syntax;
    this.namespaces = new Namespaces(syntax);
    this.loader = loadingTypes(context);
  }

  /** What `name` means at `site`; `undefined` for a global. */
  find(name: Token, site: TypeSite, meaning: number): Named | undefined {
    const erased = meaning === Meaning.type ? this.#erased(name, site) : undefined;
    if (erased !== undefined) return named(erased);
    // A template's name may be that of a type with a derive, which its file declares once it is expanded.
    let context = defSiteContext(
      contextAt(site.module, { scope: site.scope, order: 0 }, name.mark),
    );
    for (; context !== null; context = defSiteContext(context))
      if (context.route.length > 0) context.module.deferred.expand(this.loader);
    const resolved = resolveName(site.module, name, site.scope, meaning);
    for (let { namespace } = site; namespace !== undefined; { namespace } = namespace.site) {
      const member = this.namespaces.membersOf(namespace).get(name.text);
      if (member !== undefined && means(member, meaning)) return this.#behind(member);
    }
    if (resolved === null) return this.#awaitingExpansion(name, site);
    return this.#follow(resolved.binding, resolved.module);
  }

  /** What `outer.name` means. */
  member(outer: Named, name: string): Named | undefined {
    if (outer.kind === "lost") return outer;
    if (outer.kind === "module") return this.#exportOf(outer.module, { ...outer.entrance, name });
    const member = this.namespaces.membersOf(outer.declaration).get(name);
    if (member !== undefined) return this.#behind(member);
    const namespace = outer.declaration;
    const local = this.namespaces.exportedAs(namespace, name);
    return local && this.find(local, { ...namespace.site, namespace }, ANY_MEANING);
  }

  /** What an import of `entrance.name` gives. */
  imported(entrance: Entrance): Named {
    const module = this.loader.load(entrance.specifier, entrance.importer);
    if (module === null) return { kind: "lost", entrance };
    if (entrance.name === "*") return { kind: "module", module, entrance };
    return this.#exportOf(module, entrance);
  }

  /** The imports that have led to `module`, directly or by way of another file of its package. */
  entrancesOf(module: Module): readonly Entrance[] {
    return this.#entrances.get(module) ?? [];
  }

  #behind(member: Declaration): Named | undefined {
    const [{ node }] = member.parts;
    return node.kind === "import" ? this.#aliased(node, member.site) : named(member);
  }

  /** Aliases may lead in a circle. */
  #unlessCircular(alias: object, follow: () => Named | undefined): Named | undefined {
    if (this.#following.has(alias)) return undefined;
    this.#following.add(alias);
    try {
      return follow();
    } finally {
      this.#following.delete(alias);
    }
  }

  #follow(binding: Binding, module: Module): Named | undefined {
    if (binding.kind !== "import") return named(this.#declarationOf(binding, module));
    const from = importOf(binding);
    if (from === null) return this.#aliased(ownerOf(binding.declarations[0]), topOf(module));
    const { specifier, name } = from;
    const found = this.imported({ specifier, importer: module.source, name });
    if (found.kind === "declaration" && isDeclarationPath(module.source.path))
      for (const outer of this.entrancesOf(module)) this.#enter(found.declaration, outer);
    return found;
  }

  /** What is on the right of `import C = A.B`, `import C = require("a")` or `export = A.B`. */
  #aliased(statement: Node, site: TypeSite): Named | undefined {
    const required = statement.child("invocation")?.child("arguments")?.token.inside.at(0);
    const specifier = required && stringValue(required);
    if (specifier) return this.imported({ specifier, importer: site.module.source, name: "*" });
    const first = statement.child("export-reference")?.token;
    if (first === undefined) return undefined;
    return this.#unlessCircular(statement, () =>
      ownTokensOf(statement)
        .filter((_, i, tokens) => tokens[i - 1]?.text === ".")
        .reduce(
          (outer, { text }) => outer && this.member(outer, text),
          this.find(first, site, ANY_MEANING),
        ),
    );
  }

  #exportOf(module: Module, entrance: Entrance): Named {
    const found =
      this.#entity(findExport(module, entrance.name, this.loader), entrance) ??
      this.#passedOn(module, entrance.name) ??
      (isDeclarationPath(module.source.path) ? this.#implicitExport(module, entrance) : undefined);
    if (found?.kind === "declaration") this.#enter(found.declaration, entrance);
    return found ?? { kind: "lost", entrance };
  }

  #entity(entity: Entity | null, entrance: Entrance): Named | undefined {
    if (entity?.kind === "namespace") return { kind: "module", module: entity.module, entrance };
    const declared = entity?.kind === "type" || entity?.kind === "value" ? entity.declared : null;
    return declared === null ? undefined : this.#topLevel(declared.module, declared.name);
  }

  /** A barrel may pass on what only a `.d.ts` file can export. */
  #passedOn(module: Module, name: string): Named | undefined {
    const entry = module.exports.get(name);
    const found =
      entry &&
      this.#unlessCircular(entry, () => {
        if (entry.kind === "re-export")
          return this.imported({
            specifier: entry.specifier,
            importer: module.source,
            name: entry.name,
          });
        const binding = entry.kind === "local" ? bindingExportedBy(module, entry.reference) : null;
        return binding ? this.#follow(binding, module) : undefined;
      });
    return found?.kind === "lost" ? undefined : found;
  }

  /** A `.d.ts` file exports what it declares, or else the members of its `export = name`. */
  #implicitExport(module: Module, { name }: Entrance): Named | undefined {
    const statement = module.root.children().find((node) => node.textAt(1) === "=");
    const whole = statement && this.#aliased(statement, topOf(module));
    if (whole === undefined) return this.#topLevel(module, name);
    return name === "default" ? whole : this.member(whole, name);
  }

  #topLevel(module: Module, name: string): Named | undefined {
    const binding = module.declarations.root.names
      ?.get(name)
      ?.find((each) => importOf(each) === null);
    return binding && this.#follow(binding, module);
  }

  #enter({ site: { module } }: Declaration, entrance: Entrance): void {
    const known = getOrInsert(this.#entrances, module, () => []);
    const isSame = ({ specifier, importer, name }: Entrance): boolean =>
      specifier === entrance.specifier && importer === entrance.importer && name === entrance.name;
    if (!known.some(isSame)) known.push(entrance);
  }

  #declarationOf(binding: Binding, module: Module): Declaration {
    return getOrInsert(this.#known, binding, () => {
      // Its calls may declare more parts of this, or what this refers to.
      module.deferred.expand(this.loader);
      const parts = binding.declarations
        .toSorted((a, b) => startOf(a.token) - startOf(b.token))
        .map((name) => this.#listingOf(ownerOf(name), module));
      parts.push(...this.#addedTo(binding, module));
      const scope = binding.declarations[0].scope ?? binding.scope;
      return { name: binding.token, site: topOf(module, scope), parts, binding };
    });
  }

  /** What the file at hand adds to another's interface. */
  #addedTo({ name, scope }: Binding, module: Module): Listed[] {
    const own = this.#context.run.module;
    if (module === own || scope.depth > 0) return [];
    const site = topOf(own);
    this.#augmentations ??= own.root
      .children()
      .flatMap(declaredBy)
      .flatMap((node) => {
        const [, second] = ownTokensOf(node);
        const specifier = node.kind === "namespace" && second ? stringValue(second) : null;
        const body = node.child("namespace-body");
        return specifier !== null && body ? { specifier, body } : [];
      });
    return this.#augmentations.flatMap(({ specifier, body }) => {
      const parts = this.#syntax
        .items(body, site)
        .flatMap((item) => declaredBy(item.node).map((node) => ({ ...item, node, site })))
        .filter(({ node }) => nameOf(node)?.text === name);
      const target = parts.length > 0 ? this.loader.load(specifier, own.source) : null;
      const entity = target && findExport(target, name, this.loader);
      return entity && "declared" in entity && entity.declared?.module === module ? parts : [];
    });
  }

  /** A derived item has lost its helper attributes, so it is read as its derives were given it. */
  #listingOf(node: Node, module: Module): Listed {
    let statement = node;
    for (let outer = node.parent; outer !== null; statement = outer, outer = outer.parent) {
      if (outer.kind !== "embedded" && !WRAPPERS.has(outer.kind) && !isRemoved(outer)) break;
      const input = outer.expansion && module.derivedItems.get(outer.expansion);
      if (!input || outer.parts[0] !== statement) continue;
      const item = this.#syntax.itemIn(input, topOf(module));
      const docs = docsOf(outer.token) ?? item.docs;
      return { ...item, node: declaredBy(item.node)[0], docs, hasDerive: true };
    }
    return { node, attributes: [], docs: docsOf(firstToken(statement)) };
  }

  /** Of the types that a JavaScript file has lost, the innermost of this name. */
  #erased({ text, mark }: Token, { module, scope }: TypeSite): Declaration | undefined {
    const visible = module.erasedTypes.flatMap((each) => {
      const name = nameOf(each.node);
      const fits = name?.text === text && name.mark?.root === mark?.root;
      return fits && each.scope.encloses(scope) ? { ...each, name } : [];
    });
    visible.sort((a, b) => a.scope.depth - b.scope.depth);
    // Each round of a repetition has a type of its own.
    const meant = visible.findLast(({ name }) => name.mark === mark) ?? visible.at(-1);
    if (meant === undefined) return undefined;
    return getOrInsert(this.#known, meant.node, () => ({
      name: meant.name,
      site: { ...topOf(module), scope: meant.scope },
      parts: visible
        .filter((each) => each.scope === meant.scope && each.name.mark === meant.name.mark)
        .map(({ node }) => this.#listingOf(node, module)),
    }));
  }

  /** A declaration under an attribute has no binding until the walk has come to it. */
  #awaitingExpansion(name: Token, site: TypeSite): Named | undefined {
    const { run } = this.#context;
    if (site.module !== run.module) return undefined;
    for (const { node, scope } of run.walk.tasks) {
      const attributes = run.findings.attributeCalls.get(node);
      if (attributes === undefined || !scope.encloses(site.scope)) continue;
      const part = declaredBy(bodyOf(node)).find((each) => nameOf(each)?.text === name.text);
      if (part === undefined) continue;
      const parts = [{ node: part, attributes, docs: docsOf(firstToken(node)) }];
      return named({ name: nameOf(part) ?? name, site: topOf(run.module, scope), parts });
    }
    return undefined;
  }
}

export function topOf(module: Module, scope: Scope = module.declarations.root): TypeSite {
  return { module, scope, arguments: [], depth: 0 };
}

/** Where in its file the author wrote it, or the call that led to it. */
export function startOf(token: Token): number {
  return (token.origin?.sourceCall ?? token).start;
}

function named(declaration: Declaration): Named {
  return { kind: "declaration", declaration };
}

function means({ parts }: Declaration, meaning: number): boolean {
  return parts.some(({ node: { kind } }) =>
    meaning === Meaning.type
      ? TYPES.has(kind)
      : meaning === Meaning.namespace
        ? NAMESPACES.has(kind)
        : meaning === ANY_MEANING || kind !== "type-declaration",
  );
}

/** An import that leads back to the file at hand means that file as it is being expanded. */
function loadingTypes({ loader, run }: CallContext): ModuleLoader {
  return {
    importedMacros: new Map(),
    canWait: loader.canWait,
    layout: loader.layout,
    load(specifier, importer) {
      const module = loader.loadTypes(specifier, importer);
      return module?.source.path === run.module.source.path ? run.module : module;
    },
    loadTypes: (specifier, importer) => loader.loadTypes(specifier, importer),
    fileOf: (specifier, importer) => loader.fileOf(specifier, importer),
    peek: (edge, barrel) => loader.peek(edge, barrel),
    probe: (lookup) => loader.probe(lookup),
    pathOf: (specifier, importer) => loader.pathOf(specifier, importer),
    specifierIn: (source, specifier, from) => loader.specifierIn(source, specifier, from),
    isBuilt: (specifier, importer) => loader.isBuilt(specifier, importer),
    actingFor: (module) => loader.actingFor(module),
  };
}
