// The `export * from` statements of one module. A barrel may have thousands, so it keeps an index
// of their names, and a lookup reads only the modules that the index points to.

import type { Entity, Star } from "../../model/export-table.ts";
import type { Macro } from "../../model/macro.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { firstToken } from "../../syntax/tree/node.ts";

/** What the module that a star leads to exports under the name at hand. */
type Through = (star: Star) => Entity | null;

/** A star of this module or of one behind it, which `via` leads to. */
interface Unread {
  readonly star: Star;
  readonly via: Star;
  readonly seen: Set<Module>;
}

const indexes = new WeakMap<Module, StarExports>();

export function starExportsOf(module: Module): StarExports {
  let stars = indexes.get(module);
  if (stars === undefined) indexes.set(module, (stars = new StarExports(module)));
  return stars;
}

class StarExports {
  readonly #barrel: Module;
  readonly #all: readonly Star[];
  /** How many of them the index has been told of. An expansion may add more. */
  #known = 0;
  /** The stars behind which each name was seen. It may be out of date. */
  readonly #index = new Map<string, Set<Star>>();
  /** Kept across a `Suspension`, so that no module is asked for twice. */
  readonly #unread: Unread[] = [];

  constructor(barrel: Module) {
    this.#barrel = barrel;
    this.#all = barrel.exports.stars;
  }

  find(name: string, loader: ModuleLoader, through: Through): Entity | null {
    if (this.#all.length > 1) this.#completeIndex(loader);
    const indexed = this.#findAmong(this.#index.get(name) ?? [], name, loader, through);
    if (indexed !== null && indexed.kind !== "unknown") return indexed;
    return this.#findAmong(this.#all, name, loader, through) ?? indexed;
  }

  /** A type is gone at run time, so it hides nothing. */
  #findAmong(
    stars: Iterable<Star>,
    name: string,
    loader: ModuleLoader,
    through: Through,
  ): Entity | null {
    let fallback: Entity | null = null;
    for (const star of stars) {
      const found = through(star);
      if (found === null) continue;
      if (found.kind === "unknown") {
        fallback ??= found;
        continue;
      }
      this.#note(name, star);
      if (found.kind === "macro") this.#rejectRivals(name, star, found.macro, loader, through);
      if (found.kind !== "type") return found;
      fallback = found;
    }
    return fallback;
  }

  #completeIndex(loader: ModuleLoader): void {
    for (const star of this.#all.slice(this.#known))
      this.#unread.push({ star, via: star, seen: new Set() });
    this.#known = this.#all.length;
    for (let next = this.#unread.at(-1); next !== undefined; next = this.#unread.at(-1)) {
      const module = loader.peek(next.star, this.#barrel);
      this.#unread.pop();
      if (module !== null) this.#enter(module, next);
    }
  }

  #enter(module: Module, { via, seen }: Unread): void {
    if (seen.has(module)) return;
    seen.add(module);
    for (const name of module.exports.explicitNames()) this.#note(name, via);
    for (const star of module.exports.stars) this.#unread.push({ star, via, seen });
  }

  #note(name: string, star: Star): void {
    this.#index.set(name, (this.#index.get(name) ?? new Set()).add(star));
  }

  /** JavaScript refuses to import a name that two stars give differently. */
  #rejectRivals(
    name: string,
    first: Star,
    macro: Macro,
    loader: ModuleLoader,
    through: Through,
  ): void {
    for (const star of this.#index.get(name)!) {
      const rival = star === first ? null : loader.probe(() => through(star));
      if (rival?.kind !== "macro" || rival.macro === macro) continue;
      throw new CompileError(
        "unknown-macro",
        `two \`export *\` give different macros named \`${name}\``,
        firstToken(star.statement),
        {
          notes: [
            { message: "one is defined here", span: macro.name },
            { message: "the other is defined here", span: rival.macro.name },
          ],
          help: `choose one, as with \`export { ${name} } from "${star.specifier}";\``,
        },
      );
    }
  }
}
