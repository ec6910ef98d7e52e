// ESLint applies `eslint-disable-line` and `eslint-disable-next-line` to the lines of the expansion,
// where one line of the source may have become many, or none. These are the source's own.

import type { Range } from "../../inspection/segments.ts";
import type { Source } from "../../syntax/source.ts";

export interface LineDirective extends Range {
  /** The line that it is about. */
  readonly line: number;
  /** None stands for all. */
  readonly rules: readonly string[];
  readonly justification: string;
}

const LINE_DIRECTIVE =
  /\/\/\s*eslint-disable-(next-)?line(?!\S)(.*)|\/\*\s*eslint-disable-(next-)?line(?![^\s*])([^]*?)\*\//g;
const BLOCK_DIRECTIVE = /\/\*\s*eslint-disable(?![^\s*])/;

export function lineDirectivesIn(source: Source): LineDirective[] {
  return [...source.text.matchAll(LINE_DIRECTIVE)].map((match) => {
    const [rules, justification = ""] = (match[2] ?? match[4]).split(/\s-{2,}\s/);
    const end = match.index + match[0].length;
    return {
      start: match.index,
      end,
      line: source.locate(end).line + ((match[1] ?? match[3]) ? 1 : 0),
      rules: rules.match(/[^\s,"']+/g) ?? [],
      justification: justification.trim(),
    };
  });
}

export function hasBlockDirective({ text }: Source): boolean {
  return BLOCK_DIRECTIVE.test(text);
}

export function covers({ line, rules }: LineDirective, rule: string, at: number): boolean {
  return line === at && (rules.length === 0 || rules.includes(rule));
}
