// Finds the scripts of a Vue or Svelte component, and shows them to the expander as one module.

import type { Embedding } from "../../model/environment.ts";
import type { Range } from "../../inspection/segments.ts";
import { wordsIn } from "../../inspection/words.ts";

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
const ATTRIBUTE = /([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
const LANGUAGES = /^(?:[jt]sx?|typescript|javascript)$/;

export function scriptsOf(component: string): Scripts {
  const ranges: Range[] = [];
  const languages: string[] = [];
  for (const match of component.matchAll(COMMENT_OR_SCRIPT)) {
    if (match[1] === undefined) continue;
    const attributes = new Map(
      [...match[1].matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name, values.join("")]),
    );
    const language = attributes.get("lang") ?? "js";
    const isCode = /module|script/.test(attributes.get("type") ?? "module");
    if (!isCode || !LANGUAGES.test(language)) continue;
    const [start, end] = match.indices![2]!;
    ranges.push({ start, end });
    languages.push(language);
  }

  const divider = unusedStatement(component);
  let module = "";
  let markup = "";
  for (const { start, end } of ranges) {
    const before = component.slice(module.length, start);
    const blank = before.replace(/./g, " ");
    markup += before;
    module += module === "" ? blank : divided(blank, divider);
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

function divided(blank: string, divider: string): string {
  const at = blank.lastIndexOf(" ".repeat("<script>".length));
  return blank.slice(0, at) + divider + blank.slice(at + divider.length);
}

/** Any word may be a name. Vue also finds `MyTag` as `my-tag`, and Svelte `store` as `$store`. */
function namesIn(markup: string): Set<string> {
  const joined = markup.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  const words = [...wordsIn(markup), ...wordsIn(joined)];
  return new Set(
    words.flatMap((word) => [word, word.replace(/^\$/, ""), word[0].toUpperCase() + word.slice(1)]),
  );
}
