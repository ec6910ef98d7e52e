import type { Module } from "../expansion/module.ts";

/** Gives out names that nothing in a file has. */
export class FreshNames {
  readonly #module: Module;
  #taken: Set<string> | undefined;
  readonly #given = new Set<string>();
  readonly #globals = new Map<string, string>();
  readonly #counters = new Map<string, number>();

  constructor(module: Module) {
    this.#module = module;
  }

  /** `base_1`, `base_2` and so on. */
  numbered(base: string): string {
    let count = this.#counters.get(base) ?? 0;
    do count++;
    while (this.#names.has(`${base}_${count}`) || this.isGiven(`${base}_${count}`));
    this.#counters.set(base, count);
    return this.take(`${base}_${count}`);
  }

  /** Whether `name` has been given out. */
  isGiven(name: string): boolean {
    return this.#given.has(name);
  }

  take(name: string): string {
    this.#given.add(name);
    return name;
  }

  /** How generated code anywhere in the file can mention a global. */
  global(name: string): string {
    if (!this.#globals.has(name)) {
      const isHidden = this.#module.declarations.all.some((binding) => binding.token.text === name);
      this.#globals.set(name, isHidden ? `globalThis.${name}` : name);
    }
    return this.#globals.get(name)!;
  }

  get #names(): Set<string> {
    if (this.#taken === undefined) {
      const { declarations, findings } = this.#module;
      this.#taken = new Set(findings.unreadNames);
      for (const { token } of declarations.all) this.#taken.add(token.text);
      for (const { token } of findings.references) this.#taken.add(token.text);
    }
    return this.#taken;
  }
}
