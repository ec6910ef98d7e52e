// Finds the scripts of a Vue, Svelte or Astro component, and shows them to the expander as modules.

import type { Embedding } from "../../model/environment.ts";
import type { Range } from "../../inspection/segments.ts";
import { wordsIn } from "../../inspection/words.ts";

interface ComponentScript extends Range {
  readonly language: string;
}

export interface Scripts {
  /** Where the code of each stands in the component. */
  readonly ranges: readonly Range[];
  /** The component up to the end of its last script, with blanks for all that is no code. */
  readonly module: string;
  /** The statement that stands between two scripts in `module`. */
  readonly divider: string;
  readonly embedding: Embedding;
}

const COMMENT_OR_SCRIPT =
  /<!--[^]*?-->|<svelte:head>[^]*?<\/svelte:head>|<script((?:\s(?:"[^"]*"|'[^']*'|[^>"'])*)?)(?<!\/)>([^]*?)<\/script\s*>/dg;
const FRONT_MATTER = /^(?:\s|<!--[^]*?-->)*---[ \t]*\r?\n([^]*?)(?<=\n)---/d;
const ATTRIBUTE = /([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
const LANGUAGES = /^(?:[jt]sx?|typescript|javascript)$/;

/** The modules of a component. The first holds the scripts whose names the markup sees. */
export function modulesOf(component: string, file: string): Scripts[] {
  if (!file.endsWith(".astro")) return [moduleOf(component, scriptsOf(component))];
  // Astro's front matter runs on the server, and each script in the browser, as a module of its own.
  const [start, end] = FRONT_MATTER.exec(component)?.indices?.[1] ?? [0, 0];
  const bundled = scriptsOf(component).filter((script) => script.isPlain && script.start >= end);
  return [{ start, end }, ...bundled].map((range) =>
    moduleOf(component, [{ ...range, language: "ts" }]),
  );
}

export function scriptsOf(component: string): (ComponentScript & { readonly isPlain: boolean })[] {
  return [...component.matchAll(COMMENT_OR_SCRIPT)].flatMap((match) => {
    const [start, end] = match.indices?.[2] ?? [];
    if (start === undefined || end === undefined) return [];
    const attributes = new Map(
      [...match[1].matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name, values.join("")]),
    );
    const language = attributes.get("lang") ?? "js";
    const isCode = /module|script/.test(attributes.get("type") ?? "module");
    if (!isCode || !LANGUAGES.test(language)) return [];
    return { start, end, language, isPlain: attributes.size === 0 };
  });
}

/** The text with a space for each character but a line break. */
export function blank(text: string): string {
  return text.replace(/./g, " ");
}

function moduleOf(component: string, ranges: readonly ComponentScript[]): Scripts {
  const languages = ranges.map(({ language }) => language);
  const divider = unusedStatement(component);
  let module = "";
  let markup = "";
  for (const { start, end } of ranges) {
    const before = component.slice(module.length, start);
    markup += before;
    module += module === "" ? blank(before) : divided(blank(before), divider);
    module += component.slice(start, end);
  }
  markup += component.slice(module.length);

  const typescript = languages.some((language) => language.startsWith("t"));
  const dialect = { typescript, jsx: !typescript || languages.includes("tsx") };
  return { ranges, module, divider, embedding: { dialect, outerNames: namesIn(markup) } };
}

/** A number that the component does not hold, as a statement about as long as `<script>`. */
function unusedStatement(component: string): string {
  let number = 717_171;
  while (component.includes(`${number}`)) number++;
  return `;${number};`;
}

function divided(blanks: string, divider: string): string {
  const at = blanks.lastIndexOf(" ".repeat("<script>".length));
  return blanks.slice(0, at) + divider + blanks.slice(at + divider.length);
}

/** Any word may be a name. Vue also finds `MyTag` as `my-tag`, and Svelte `store` as `$store`. */
function namesIn(markup: string): Set<string> {
  const joined = markup.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  const words = [...wordsIn(markup), ...wordsIn(joined)];
  return new Set(
    words.flatMap((word) => [word, word.replace(/^\$/, ""), word[0].toUpperCase() + word.slice(1)]),
  );
}
