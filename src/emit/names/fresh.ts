import type { Run } from "../../model/run.ts";
import { startOfWord } from "../../syntax/lexer/prescan.ts";
import { getOrInsert } from "../../syntax/maps.ts";

const NUMBER_AT_END = /_\d+\b/g;

/** Gives out names that nothing in a file has. */
export class FreshNames {
  readonly #run: Run;
  #taken: Set<string> | undefined;
  readonly #given = new Set<string>();
  readonly #globals = new Map<string, string>();
  readonly #counters = new Map<string, number>();

  constructor(run: Run) {
    this.#run = run;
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
    return getOrInsert(this.#globals, name, () => {
      this.#run.module.lazyRegions.openMentionsOf(name);
      const isHidden = this.#run.module.declarations.all.some(
        (binding) => binding.token.text === name,
      );
      return isHidden ? `globalThis.${name}` : name;
    });
  }

  get #names(): Set<string> {
    if (this.#taken === undefined) {
      const { findings, outerNames, module } = this.#run;
      const { declarations, source } = module;
      this.#taken = new Set([...findings.unreadNames, ...outerNames]);
      // Only numbered names can collide, and the text shows those also where it is not parsed.
      for (const { 0: suffix, index } of source.text.matchAll(NUMBER_AT_END)) {
        this.#taken.add(source.text.slice(startOfWord(source.text, index), index) + suffix);
      }
      for (const { token } of declarations.all) this.#taken.add(token.text);
      for (const { token } of findings.references) this.#taken.add(token.text);
    }
    return this.#taken;
  }
}
