// TypeScript 7 never asks a mapper about the cursor. So each hint is written out beforehand, as a
// member access after the code, and the name in the source is mapped to that member:
//
//   #[derive(Cl)]   ⟶   let $: { /** docs */ Clone: macro; … }; $.Cl;

import { STRICTLY_RESERVED } from "../../emit/linking/stubs.ts";
import { PRELUDE } from "../../expansion/built-ins/table.ts";
import type { Range } from "../../inspection/segments.ts";
import { wordsIn } from "../../inspection/words.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { RESERVED } from "../../syntax/tokens/token.ts";
import type { Hints } from "../editor/hints.ts";
import { macroTopic, type Topic } from "../editor/topics.ts";
import { rangeAt } from "../view/ranges.ts";
import type { View } from "../view/view.ts";

/** A name in the source, and the member that answers for it. */
export interface Projection {
  readonly feature: "hover" | "completion";
  readonly source: Range;
  readonly output: Range;
}

export interface WrittenHints {
  /** The view's code, with the hints after it. */
  readonly code: string;
  readonly projections: readonly Projection[];
}

export function writeHints(view: View, hints: Hints): WrittenHints {
  /** The names that are projected, by the members that answer for them. */
  const groups = new Map<string, Omit<Projection, "output">[]>();
  const add = (members: string, feature: Projection["feature"], source: Range): void => {
    if (members !== "") getOrInsert(groups, members, () => []).push({ feature, source });
  };
  const textOf = ({ start, end }: Range): string => view.source.slice(start, end);
  for (const { range, topic } of hints.subjects()) {
    const found = topic();
    if (found !== undefined) add(member(textOf(range), found), "hover", range);
  }
  for (const slot of hints.slots) {
    // No import could be added.
    const choices = hints.choicesFor(slot).filter(({ needsImport }) => !needsImport);
    const members = choices.map((choice) => member(choice.name, choice));
    add(members.join(""), "completion", slot.word.start < slot.word.end ? slot.word : slot.area);
  }

  let code = `${view.code}\n;${macrosWithoutNames(view, hints)}`;
  const projections: Projection[] = [];
  for (const [members, names] of groups) {
    code += `{ interface macro {} interface attribute {} let $: { ${members} };\n`;
    for (const name of names) {
      const text = textOf(name.source);
      projections.push({ ...name, output: rangeAt(code.length + "$.".length, text.length) });
      code += `$.${text};\n`;
    }
    code += "}\n";
  }
  return { code, projections };
}

function member(name: string, topic: Topic): string {
  return `${commentOf(topic)} ${name}: ${topic.definition ? "macro" : "attribute"};`;
}

function commentOf({ signature, docs }: Topic): string {
  const text = `\`\`\`ts\n${signature}\n\`\`\`\n${docs}`.replaceAll("*/", "*\u200B/");
  return `\n/**\n${text.replace(/^/gm, " * ")}\n */\n`;
}

/**
 * Completion offers an imported macro by its import. The file's own and the built-ins are declared for
 * it, unless the code has a name like that, whose meaning must not change.
 */
function macrosWithoutNames({ code, checkedLength, definitions }: View, hints: Hints): string {
  const taken = new Set(wordsIn(code.slice(0, checkedLength)));
  if (!taken.has("import") && !taken.has("export")) return "";
  const isOffered = (name: string): boolean =>
    !taken.has(name) &&
    !RESERVED.has(name) &&
    !STRICTLY_RESERVED.has(name) &&
    (PRELUDE.has(name) || definitions.some(({ macro }) => macro.name === name));
  return [...hints.scope.list([], 0)]
    .filter(([name, { kinds }]) => kinds.includes("call") && isOffered(name))
    .map(([name, macro]) => `${commentOf(macroTopic(macro))}declare function ${name}(): void;`)
    .join("");
}
