// Macros do not work in a component's markup. A call there is shown to the expander, to be refused.

import type { Exclusion } from "../../expansion/unexpanded-calls.ts";
import type { Range } from "../../inspection/segments.ts";
import { blank, type Scripts } from "./component-scripts.ts";

export const IN_MARKUP: Exclusion = {
  reason: "a component's markup is not expanded",
  help: "call it in the component's script, and use the result here",
};

const NO_MARKUP = /<!--[^]*?-->|<(script|style)\b[^]*?<\/\1\s*>/g;
const VUE_EXPRESSION = /\{\{([^]*?)\}\}|\s(?:v-|[:@#])[^\s=>]*=(?:"([^"]*)"|'([^']*)')/dg;
const TEXT = /"[^"\n]*"|'[^'\n]*'|`(?:[^`$]|\$(?!\{))*`/g;
const CALL = /(?<![\w$.])[\w$]+(?:\.[\w$]+)*![([{]/g;
const IMPORT = /\bimport\s[^;"']*?from\s*["'][^"'\n]+["'];?/g;

/**
 * A module of the imports of `scripts` and of the calls in the markup, each at its place and without
 * its input: `{vec![1, 2]}` becomes `;vec!();`. There is none if the markup seems to have no call.
 */
export function markupCallsOf(component: string, file: string, scripts: Scripts): string | null {
  const markup = scripts.ranges
    .reduce(
      (text, { start, end }) => overwritten(text, start, blank(text.slice(start, end))),
      component,
    )
    .replace(NO_MARKUP, blank);
  const expressions = file.endsWith(".vue") ? vueExpressionsIn(markup) : bracesIn(markup);
  const calls = expressions.flatMap(({ start, end }) =>
    [...markup.slice(start, end).replace(TEXT, blank).matchAll(CALL)].map((call) => ({
      at: start + call.index - 1,
      code: `;${call[0].slice(0, -1)}();`,
    })),
  );
  if (calls.length === 0) return null;
  const imports = [...scripts.module.matchAll(IMPORT)].map(({ 0: code, index }) => ({
    at: index,
    code,
  }));
  return [...imports, ...calls].reduce(
    (text, { at, code }) => overwritten(text, at, code),
    blank(component),
  );
}

function overwritten(text: string, at: number, part: string): string {
  return text.slice(0, at) + part + text.slice(at + part.length);
}

function vueExpressionsIn(markup: string): Range[] {
  return [...markup.matchAll(VUE_EXPRESSION)].flatMap(({ indices = [] }) =>
    indices.slice(1).flatMap((group) => (group ? { start: group[0], end: group[1] } : [])),
  );
}

/** The insides of the outermost braces. */
function bracesIn(markup: string): Range[] {
  const ranges: Range[] = [];
  const open: number[] = [];
  for (const { 0: brace, index } of markup.matchAll(/[{}]/g)) {
    const start = brace === "{" ? void open.push(index + 1) : open.pop();
    if (start !== undefined && open.length === 0) ranges.push({ start, end: index });
  }
  return ranges;
}
