// What a name means. It is looked up under its mark where it stands; then, with that mark taken
// off, where the macro is defined; and so on until no mark is left. So in a template's
// `const n = 1; max(n)`, `n` is found under the mark, and `max` in the template's own file.

import { type Macro, macroOf } from "../../model/macro.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module, Route } from "../../model/module.ts";
import type { Mark, Site } from "../../syntax/tokens/origin.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { type Binding, Meaning, type Scope } from "../../syntax/tree/scopes.ts";
import { imported, memberOf } from "./exports.ts";

/** One of the places where a name is looked up. */
export interface LookupContext {
  readonly module: Module;
  readonly site: Site;
  readonly mark: Mark | null;
  /** Empty while the context is of the file in which the name stands. */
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

/** The context from the definition of the macro that made the context's mark. */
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
    let context: LookupContext | null = contextAt(module, { scope, order: 0 }, token.mark);
    context !== null;
    context = defSiteContext(context)
  ) {
    const binding = context.module.declarations.find(
      token,
      context.mark,
      context.site.scope,
      meaning,
    );
    if (binding !== null) return { binding, module: context.module, route: context.route };
  }
  return null;
}

/** The macro that `path` names where its first token was written. */
export function findMacro(
  path: readonly Token[],
  start: LookupContext,
  loader: ModuleLoader,
): Found | null {
  for (
    let context: LookupContext | null = start;
    context !== null;
    context = defSiteContext(context)
  ) {
    const found =
      path.length === 1
        ? findIn(context, path[0], loader)
        : findThroughNamespace(context, path, loader);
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
    let context: LookupContext | null = defSiteContext(start);
    context !== null;
    context = defSiteContext(context)
  ) {
    if (context.route.length === 0) continue;
    context.module.deferred.expand(loader);
    const found = findIn(context, name, loader) ?? fromTemplate(context, name);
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

/** `undefined` if the search should go on in the next context. */
function findIn(context: LookupContext, name: Token, loader: ModuleLoader): Found | undefined {
  const { module, site, mark, route } = context;
  const { definitions, declarations } = module;
  const before = definitions.before(name.text, mark, site);
  if (before !== null) return { macro: before, route };
  const binding = declarations.findImport(name, mark);
  const viaImport = binding === null ? null : throughImport(context, binding, NO_MEMBERS, loader);
  if (viaImport !== null) return viaImport;
  const after = definitions.after(name.text, mark, site);
  return after === null ? undefined : { macro: after, route };
}

/** A variable hides a namespace, though it hides no macro. */
function findThroughNamespace(
  context: LookupContext,
  path: readonly Token[],
  loader: ModuleLoader,
): Found | null | undefined {
  context.module.lazyRegions.openMentionsOf(path[0].text);
  const binding = context.module.declarations.find(
    path[0],
    context.mark,
    context.site.scope,
    Meaning.value,
  );
  if (binding === null) return undefined;
  return throughImport(
    context,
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
    ? { macro: entity.macro, route: [...route, { binding, members, edges: entity.edges }] }
    : null;
}
