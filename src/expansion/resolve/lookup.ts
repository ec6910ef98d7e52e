// What a name means. It is looked up under its mark where it stands; then, with that mark taken
// off, where the macro is defined; and so on until no mark is left.

import type { Mark, Site } from "../../syntax/tokens/origin.ts";
import { type Binding, Meaning, type Scope } from "../../syntax/tree/scopes.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { imported, memberOf } from "./exports.ts";
import type { ModuleLoader } from "../module-loader.ts";
import { type Macro, macroOf } from "../macro.ts";
import type { Module } from "../module.ts";

/** An import, and the members that lead from it to a macro, as in `ns.name`. */
export interface Hop {
  readonly binding: Binding;
  readonly members: readonly string[];
}

/**
 * The way from one file to the stub of a macro in another. The first hop is an import of the file
 * itself, and each later one is a helper of the stub before it.
 */
export type Route = readonly Hop[];

/** One of the places where a name is looked up. */
export interface LookupContext {
  readonly module: Module;
  readonly site: Site;
  readonly mark: Mark | null;
  /** Empty while the view is of the file in which the name stands. */
  readonly route: Route;
}

export interface Resolved {
  readonly binding: Binding;
  readonly module: Module;
  readonly route: Route;
}

export interface Found {
  readonly macro: Macro;
  readonly route: Route;
}

const NO_ROUTE: Route = [];
const NO_MEMBERS: readonly string[] = [];

export function contextAt(module: Module, site: Site, mark: Mark | null): LookupContext {
  return { module, site, mark, route: NO_ROUTE };
}

/** The view from the definition of the macro that made the view's mark. */
export function defSiteContext({ module, mark, route }: LookupContext): LookupContext | null {
  const macro = mark === null ? null : macroOf(mark);
  if (macro === null) return null;
  const further = module.routes.get(macro) ?? NO_ROUTE;
  return {
    module: macro.module,
    site: macro,
    mark: mark!.parent,
    route: route.length === 0 ? further : [...route, ...further],
  };
}

/** The declaration that `token` means in `scope`, or `null` for a global. */
export function resolveName(
  module: Module,
  token: Token,
  scope: Scope,
  meaning: number,
): Resolved | null {
  module.lazyRegions.openMentionsOf(token.text);
  for (
    let view: LookupContext | null = contextAt(module, { scope, order: 0 }, token.mark);
    view !== null;
    view = defSiteContext(view)
  ) {
    const binding = view.module.declarations.find(token, view.mark, view.site.scope, meaning);
    if (binding !== null) return { binding, module: view.module, route: view.route };
  }
  return null;
}

/** The macro that `path` names where its first token was written. */
export function findMacro(
  path: readonly Token[],
  start: LookupContext,
  loader: ModuleLoader,
): Found | null {
  for (let view: LookupContext | null = start; view !== null; view = defSiteContext(view)) {
    const found =
      path.length === 1 ? findIn(view, path[0], loader) : findThroughNamespace(view, path, loader);
    if (found !== undefined) return found;
  }
  return null;
}

/**
 * For a name that `findMacro` does not know: a macro that an expansion has defined, or one that
 * only the template's caller knows.
 */
export function findMacroElsewhere(
  name: Token,
  start: LookupContext,
  loader: ModuleLoader,
): Found | null {
  for (
    let view: LookupContext | null = defSiteContext(start);
    view !== null;
    view = defSiteContext(view)
  ) {
    if (view.route.length === 0) continue;
    view.module.expandCalls(loader);
    const found = findIn(view, name, loader) ?? fromTemplate(view, name);
    if (found !== null) return found;
  }
  let previous = start.mark;
  for (let { mark } = start; mark !== null; previous = mark) {
    mark = mark.expansion.call.mark;
    // The steps of a recursion all see the same.
    if (mark !== null && macroOf(mark) === macroOf(previous!)) continue;
    const found = findMacro([name], { ...start, mark }, loader);
    if (found !== null) return found;
  }
  return fromTemplate(start, name);
}

export function fromTemplate({ module, site, route }: LookupContext, name: Token): Found | null {
  const macro = module.definitions.fromTemplate(name.text, site.scope);
  return macro === null ? null : { macro, route };
}

/** `undefined` if the search should go on in the next view. */
function findIn(view: LookupContext, name: Token, loader: ModuleLoader): Found | undefined {
  const { module, site, mark, route } = view;
  const { definitions, declarations } = module;
  const before = definitions.before(name.text, mark, site);
  if (before !== null) return { macro: before, route };
  const binding = declarations.findImport(name, mark);
  const viaImport = binding === null ? null : throughImport(view, binding, NO_MEMBERS, loader);
  if (viaImport !== null) return viaImport;
  const after = definitions.after(name.text, mark, site);
  return after === null ? undefined : { macro: after, route };
}

/** A variable hides a namespace, though it hides no macro. */
function findThroughNamespace(
  view: LookupContext,
  path: readonly Token[],
  loader: ModuleLoader,
): Found | null | undefined {
  view.module.lazyRegions.openMentionsOf(path[0].text);
  const binding = view.module.declarations.find(path[0], view.mark, view.site.scope, Meaning.value);
  if (binding === null) return undefined;
  return throughImport(
    view,
    binding,
    path.slice(1).map(({ text }) => text),
    loader,
  );
}

function throughImport(
  { module, route }: LookupContext,
  binding: Binding,
  members: readonly string[],
  loader: ModuleLoader,
): Found | null {
  if (binding.kind !== "import") return null;
  const entity = memberOf(imported(module, binding, loader), members, loader);
  return entity?.kind === "macro"
    ? { macro: entity.macro, route: [...route, { binding, members }] }
    : null;
}
