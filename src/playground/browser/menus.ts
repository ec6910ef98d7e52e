import type { Cfg } from "../../model/environment.ts";
import { dialectOf } from "../../syntax/source.ts";
import type { Input, Start } from "../messages.ts";
import { byId } from "./dom.ts";

interface MenuItem {
  readonly title: string;
  readonly input: Input;
}

/** The file that the page was started with, as the editor will hold it. */
export function inputOfFile({ file, cfg }: Start): Input | null {
  if (file === null) return null;
  const source = file.source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return { name: file.name, source, cfg };
}

export function examplesWith(cfg: Cfg): MenuItem[] {
  return Object.entries(EXAMPLE_SOURCES).map(([name, source]) => {
    const [, words, extension] = /^\d+-(.*)\.(\w+)$/.exec(name)!;
    const title = words[0].toUpperCase() + words.slice(1).replaceAll("-", " ");
    return { title, input: { name: `main.${extension}`, source, cfg } };
  });
}

export interface MenuListener {
  chose(input: Input): void;
  renamed(name: string): void;
}

/** The menus of examples and of dialects. */
export class Menus {
  readonly #file: Input | null;
  readonly #choices: readonly MenuItem[];
  readonly #examples = byId<HTMLSelectElement>("examples");
  readonly #dialects = byId<HTMLSelectElement>("dialects");
  #name = "";

  constructor(file: Input | null, examples: readonly MenuItem[], listener: MenuListener) {
    const choices = file === null ? examples : [{ title: file.name, input: file }, ...examples];
    this.#file = file;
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
    const differs = name === this.#file?.name && source !== this.#file.source;
    byId("name").textContent = differs ? `${name} (differs from the file)` : name;
  }
}
