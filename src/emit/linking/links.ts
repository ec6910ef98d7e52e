// Decides how a caller gets at each helper of a template from another file. It imports the helper by
// name, as a person would have, since React Compiler, Vitest and tree shaking all go by names.
//
// Say `main.ts` imports a macro from `./lib`, whose `index.ts` has `export * from "./count.tsm"`.
//
//   the helper is, in count.tsm      main.ts imports
//   imported from "react"            { useState } from "react", if that is the same module from there
//   exported                         { total } from "./lib/count.tsm"
//   private                          { tally$count as tally } from "./lib/count.tsm"; see `aliases.ts`
//
// A package is entered only by the specifier that led to its macro, so that no module is loaded twice.
// What cannot be imported in one of these ways goes through the macro's stub.

import { findExport, imported } from "../../expansion/resolve/exports.ts";
import type { BuiltCode, ImportEdge, Respelled } from "../../model/layout.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module, Route } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { descendants, NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { importOf } from "../../syntax/tree/queries.ts";
import type { Binding, Import } from "../../syntax/tree/scopes.ts";
import type { HelperUse } from "../names/references.ts";
import { aliasKindOf, aliasOf, hasAliases, ownExportOf } from "./aliases.ts";
import { requestEjectedHelper } from "./ejection.ts";
import { reachesEntry } from "./forwarding.ts";
import { checkHelperUse } from "./helper-errors.ts";
import { isAssignableHelper } from "./helper-keys.ts";
import { LoadOrder } from "./load-order.ts";
import type { StubUse } from "./stub-uses.ts";

/** An export of some module, and how the caller names that. */
interface Link extends Pick<Import, "specifier" | "name" | "attributes" | "atBuildTime"> {
  /** The file of that module, if it is one of source. */
  readonly file: string | undefined;
}

/** An import that the expander adds. */
export interface AddedName extends Link {
  /** Its name there is chosen like that of any private binding. */
  readonly binding: Binding;
  /** The import of the macro that needs it, in whose place it goes. */
  readonly anchor: Node | null;
  isTypeOnly: boolean;
}

export interface Links {
  readonly added: readonly AddedName[];
  /** The uses that are now those of an import of the file itself. */
  readonly uses: readonly Node[];
  readonly stubUses: readonly StubUse[];
  /** The imports of macros whose modules must still run, since a helper may rest on what they do. */
  readonly effects: ReadonlySet<Binding>;
  /** The file's own import statements, by the module that they load. */
  readonly statements: ReadonlyMap<string, readonly Binding[]>;
}

/** One of the imports on the way to a helper, and what the caller would write in its place. */
interface Waypoint {
  readonly edge: ImportEdge;
  readonly respelled: Respelled | null;
  /** Whether a built library stands in for the source that it leads to. */
  readonly isBuilt: boolean;
}

export function linkHelpers(
  run: Run,
  helperUses: readonly HelperUse[],
  loader: ModuleLoader,
): Links {
  return new Linker(run, loader).link(helperUses);
}

/** Two imports with the same key can share a statement. */
export function moduleKeyOf({ file, specifier, attributes }: Omit<Link, "name">): string {
  // `./a.ts?raw` is another module than `./a.ts`.
  return (file === undefined || specifier.includes("?") ? specifier : file) + attributes;
}

class Linker {
  readonly #run: Run;
  readonly #loader: ModuleLoader;
  readonly #loadOrder: LoadOrder;
  readonly #ways = new Map<Route, Waypoint[]>();
  readonly #links = new Map<Binding, Link | null>();
  readonly #added = new Map<string, AddedName>();

  constructor(run: Run, loader: ModuleLoader) {
    this.#run = run;
    this.#loader = loader;
    this.#loadOrder = new LoadOrder(loader);
  }

  link(helperUses: readonly HelperUse[]): Links {
    for (const use of helperUses) checkHelperUse(use);
    const links = helperUses.map((use) => this.#linkOf(use));
    const stubUses: StubUse[] = helperUses
      .filter((_, i) => links[i] === null)
      .map((use) => ({ ...use, isBuilt: this.#wayOf(use.route).some(({ isBuilt }) => isBuilt) }));
    const effects = this.#importsWithEffects(helperUses.filter(({ isInType }) => !isInType));
    const requested = requestedImports(this.#run).map(([binding, from]) => ({
      ...this.#linkTo(from),
      binding,
      anchor: null,
      isTypeOnly: false,
    }));
    const statements = this.#ownImports([...requested, ...links]);

    // Nothing is asked of the loader from here on, so the tree may change.
    const uses = helperUses.flatMap((use, i) => {
      const link = links[i];
      if (link === null) return [];
      const binding = this.#bindingFor(use, link, statements.get(moduleKeyOf(link)) ?? []);
      if (use.isAssigned) {
        const route = [{ binding, members: [], edges: [] }];
        stubUses.push({ ...use, route, isBuilt: false, isReference: true });
        return [];
      }
      use.node.binding = binding;
      return use.node;
    });
    return { added: [...this.#added.values(), ...requested], uses, stubUses, effects, statements };
  }

  #linkOf(use: HelperUse): Link | null {
    // An import cannot be assigned to. A checker must see the reads beside it as of the same variable.
    if (use.isAssigned) return this.#fromEjected(use);
    if (use.isOnlyChecked && isAssignableHelper(use.binding)) return null;
    return getOrInsert(this.#links, use.binding, () => {
      const link = this.#choose(use);
      if (this.#run.target.kind !== "eject") return link;
      if (link !== null && link.name !== aliasOf(use.binding, use.module)) return link;
      const ejected = this.#fromEjected(use);
      return ejected ? { ...ejected, atBuildTime: link ?? undefined } : link;
    });
  }

  #choose(use: HelperUse): Link | null {
    const { binding, module, route } = use;
    const from = importOf(binding);
    if (from !== null && module.source.isStandard) return this.#linkTo(from);
    const way = this.#wayOf(route);
    const own =
      from &&
      this.#trace([...way.map(({ edge }) => edge), { ...from, importer: module.source }]).at(-1);
    // The nearest to the helper first, but a cycle is entered where the author enters it, if that can be.
    const inCycle = this.#loadOrder.cycleStartIn(way.map(({ edge }) => edge)) + 1;
    const waypoints = [...way.slice(inCycle), ...way.slice(0, inCycle)].reverse();
    for (const entersPackage of [false, true]) {
      if (from !== null && own?.respelled?.entersPackage === entersPackage)
        return this.#linkTo({ ...from, specifier: own.respelled.specifier });
      for (const waypoint of waypoints) {
        const { edge, respelled } = waypoint;
        if (respelled?.entersPackage !== entersPackage) continue;
        const entry = this.#loader.load(edge.specifier, edge.importer);
        const name = entry && (this.#publicName(use, entry) ?? this.#alias(use, waypoint));
        if (name) return this.#linkTo({ specifier: respelled.specifier, name, attributes: "" });
      }
    }
    return null;
  }

  #linkTo({ specifier, name, attributes }: Omit<Link, "file">): Link {
    const file =
      specifier === RUNTIME
        ? undefined
        : this.#loader.pathOf(specifier, this.#run.module.source.path);
    return { specifier, name, attributes, file };
  }

  #wayOf(route: Route): Waypoint[] {
    return getOrInsert(this.#ways, route, () => this.#trace(route.flatMap(({ edges }) => edges)));
  }

  /** Within a built library no file exists any more, but for the packages that it leaves external. */
  #trace(edges: readonly ImportEdge[]): Waypoint[] {
    const { layout } = this.#loader;
    let built: BuiltCode | null = null;
    return edges.map((edge) => {
      if (built !== null && !built.imports(edge.specifier))
        return { edge, respelled: null, isBuilt: true };
      built = layout.builtCodeOf(edge);
      return {
        edge,
        respelled: layout.respell(edge, this.#run.module.source),
        isBuilt: built !== null,
      };
    });
  }

  /** The name under which `entry` exports the helper to everyone. */
  #publicName({ binding, module }: HelperUse, entry: Module): string | undefined {
    const own = ownExportOf(binding, module);
    if (entry === module) return own;
    if (own === undefined && binding.kind !== "import") return undefined;
    const loader = this.#loader;
    const entity =
      own === undefined ? imported(module, binding, loader) : findExport(module, own, loader);
    if ((entity?.kind !== "value" && entity?.kind !== "type") || entity.declared === null)
      return undefined;
    const { kind, declared } = entity;
    const names = new Set([binding.token.text, own, declared.name]);
    for (const [name, other] of entry.exports.entries)
      if (other.kind === "re-export" && names.has(other.name)) names.add(name);
    return [...names].find((name) => {
      const found = name === undefined ? null : findExport(entry, name, loader);
      return (
        found?.kind === kind &&
        found.declared?.module === declared.module &&
        found.declared.name === declared.name
      );
    });
  }

  #alias(use: HelperUse, { edge, isBuilt }: Waypoint): string | undefined {
    const { binding, module } = use;
    const { target } = this.#run;
    const loader = this.#loader;
    // A barrel forwards the aliases of the macros that it exports, and not of those that they call.
    const last = use.route[use.route.length - 1].edges;
    const index = last.indexOf(edge);
    if (isBuilt || index < 0 || !reachesEntry(last.slice(index), loader)) return undefined;
    if (ownExportOf(binding, module) !== undefined || aliasKindOf(binding, module, loader) === null)
      return undefined;
    return hasAliases(module, target, loader.layout) ? aliasOf(binding, module) : undefined;
  }

  /** An ejected file leaves no stub. One of a package is copied, so its whole path may name it. */
  #fromEjected(use: HelperUse): Link | null {
    const { binding, module, route, isAssigned } = use;
    const { target } = this.#run;
    const last = this.#wayOf(route).at(-1);
    if (target.kind !== "eject" || last === undefined || last.isBuilt) return null;
    const name =
      (isAssigned ? undefined : ownExportOf(binding, module)) ?? requestEjectedHelper(use, target);
    const specifier = last.respelled?.specifier ?? module.source.path;
    return name === undefined ? null : this.#linkTo({ specifier, name, attributes: "" });
  }

  #importsWithEffects(uses: readonly HelperUse[]): Set<Binding> {
    const order = this.#loadOrder;
    const routes = [...new Set(uses.map(({ route }) => route))].filter((route) => {
      const edges = route.flatMap((hop) => hop.edges);
      return edges.some((edge) => order.hasEffects(edge)) || order.cycleStartIn(edges) >= 0;
    });
    for (const { binding, module, route } of new Map(
      uses.map((use) => [use.binding, use]),
    ).values()) {
      const from = module.source.isStandard ? null : importOf(binding);
      if (from !== null && order.maySetUp(module, from.specifier)) routes.push(route);
    }
    return new Set(routes.map(([{ binding }]) => binding));
  }

  /** Those that load a module of `links`. Only a relative specifier is worth resolving to find out. */
  #ownImports(links: readonly (Link | null)[]): Map<string, Binding[]> {
    const own = new Map<string, Binding[]>();
    const wanted = links.filter((link) => link !== null);
    if (wanted.length === 0) return own;
    const specifiers = new Set(wanted.map(({ specifier }) => specifier));
    const hasPath = wanted.some(({ specifier }) => specifier.startsWith("."));
    for (const binding of this.#run.module.declarations.all) {
      const from = binding.scope.depth === 0 && !binding.isPrivate ? importOf(binding) : null;
      if (
        from !== null &&
        (specifiers.has(from.specifier) || (hasPath && from.specifier.startsWith(".")))
      )
        getOrInsert(own, moduleKeyOf(this.#linkTo(from)), () => []).push(binding);
    }
    return own;
  }

  /** `own` are the file's own imports from the link's module. */
  #bindingFor(
    { node, binding, route, isInType, isAssigned }: HelperUse,
    link: Link,
    own: readonly Binding[],
  ): Binding {
    const token = isAssigned ? node.token.respell("ident", link.name) : node.token;
    const { text } = token;
    const same = own.find((other) => {
      const from = importOf(other);
      return (
        other.token.text === text && from?.name === link.name && (isInType || !from.isTypeOnly)
      );
    });
    if (same !== undefined) return same;
    const added = getOrInsert(this.#added, `${text} ${link.name} ${moduleKeyOf(link)}`, () => ({
      binding: this.#run.module.declarations.declareImport(token, binding.meaning, {
        statement: new Node("import", NO_PARTS),
        isTypeOnly: false,
        ...link,
      }),
      anchor: importOf(route[0].binding)?.statement ?? null,
      isTypeOnly: true,
      ...link,
    }));
    added.isTypeOnly &&= isInType;
    return added.binding;
  }
}

/** Those that a procedural macro has asked for, which are declared already. */
function requestedImports({ findings }: Run): [Binding, Import][] {
  const names = descendants([...findings.addedImports.values()].map(({ statement }) => statement));
  return [...names].flatMap(({ binding }) => {
    const from = binding && importOf(binding);
    return binding && from ? [[binding, from] satisfies [Binding, Import]] : [];
  });
}

const RUNTIME = "macro-rules/runtime";
