// The texts of hover and completion.

import type { MacroSummary } from "../../inspection/macro-summary.ts";
import type { FileRange } from "../../inspection/segments.ts";
import type { OptionDocs } from "./attribute-docs.ts";

export interface Topic {
  /** Code. */
  readonly signature: string;
  /** Markdown. */
  readonly docs: string;
  /** Set for a macro. */
  readonly definition?: FileRange;
}

export function macroTopic(macro: MacroSummary): Topic {
  const { docs, definition } = macro;
  return { signature: signatureOf(macro), docs, definition };
}

function signatureOf({ name, rules, kinds: [kind], helpers }: MacroSummary): string {
  if (rules !== null)
    return [`macro_rules! ${name} {`, ...rules.map((rule) => `  ${rule} => { … };`), "}"].join(
      "\n",
    );
  const attributes = helpers.length === 0 ? "" : `(attributes(${helpers.join(", ")}))`;
  const suffix = { call: "", attr: "_attribute", derive: `_derive${attributes}` }[kind];
  return `#[proc_macro${suffix}]\nfunction ${name}`;
}

export function optionTopic(
  { usage, docs, options = {} }: OptionDocs,
  isAttribute: boolean,
): Topic {
  const list = Object.values(isAttribute ? options : {}).map(
    (option) => `\n- \`${option.usage}\`: ${option.docs}`,
  );
  return {
    signature: isAttribute ? `#[${usage}]` : usage,
    docs: `${docs}\n${list.join("")}`.trim(),
  };
}
