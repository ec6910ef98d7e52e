import { dialectOf } from "../../syntax/source.ts";
import type { Input, Start } from "../messages.ts";
import { byId } from "./dom.ts";

interface Choice {
  readonly title: string;
  readonly input: Input;
}

/** The file that the page was started with, if any, and then the examples. */
export function choicesFor({ file, cfg }: Start): Choice[] {
  const examples = Object.entries(EXAMPLE_SOURCES).map(([name, source]): Choice => {
    const [, words, extension] = /^\d+-(.*)\.(\w+)$/.exec(name)!;
    const title = words[0].toUpperCase() + words.slice(1).replaceAll("-", " ");
    return { title, input: { name: `main.${extension}`, source, cfg } };
  });
  if (file === null) return examples;
  const source = file.source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return [{ title: file.name, input: { name: file.name, source, cfg } }, ...examples];
}

export interface MenuListener {
  chose(input: Input): void;
  renamed(name: string): void;
}

/** The menus of examples and of dialects. */
export class Menus {
  readonly #choices: readonly Choice[];
  readonly #examples = byId<HTMLSelectElement>("examples");
  readonly #dialects = byId<HTMLSelectElement>("dialects");
  #name = "";

  constructor(choices: readonly Choice[], listener: MenuListener) {
    this.#choices = choices;
    this.#examples.append(...choices.map(({ title }, index) => new Option(title, String(index))));
    this.#examples.addEventListener("change", () =>
      listener.chose(choices[Number(this.#examples.value)].input),
    );
    this.#dialects.addEventListener("change", () =>
      listener.renamed(this.#name.replace(/\w+$/, this.#dialects.value)),
    );
  }

  show({ name, source }: Input): void {
    const index = this.#choices.findIndex(({ input }) => input.source === source);
    const { typescript, jsx } = dialectOf(name);
    this.#name = name;
    this.#examples.value = index < 0 ? "" : String(index);
    this.#dialects.value = !typescript ? "js" : jsx ? "tsmx" : "tsm";
    byId("name").textContent = name;
  }
}
