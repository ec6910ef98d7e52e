// How to change a file that cannot be expanded so that all but the faulty part can.

import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { SourceSite } from "../../inspection/inspector.ts";
import type { Range } from "../../inspection/segments.ts";
import { RESERVED } from "../../syntax/tokens/token.ts";
import type { Patch } from "./patched-text.ts";
import { contains } from "./ranges.ts";
import {
  CLOSER_OF,
  closes,
  closingIndex,
  opens,
  type RoughToken,
  roughTokens,
} from "./rough-tokens.ts";

export interface FailedExpansion {
  readonly text: string;
  readonly code: Diagnostic["code"];
  readonly site: SourceSite | null;
  /** The places in this file that the error names, its own first. */
  readonly places: readonly Range[];
}

export interface Repair {
  readonly patches: readonly Patch[];
  /** The part of the text of which the checker can no longer tell anything true. */
  readonly damaged: Range;
}

/** A value of type `any`, in JavaScript too. */
const ANYTHING = 'JSON.parse("")';
const NAME = "$missing";

/** For a call that stands for no value: what takes its place. Other lists simply lose it. */
const STAND_INS: Readonly<Record<string, string | undefined>> = {
  type: "any",
  tuple: "any",
  "type-list": "any",
  "binding-target": NAME,
  key: NAME,
  "array-pattern": NAME,
  "type-parameters": NAME,
  parameters: `...${NAME}`,
};
const VALUE_POSITIONS = new Set(["expression", "arguments", "array", "jsx-child", "statements"]);

export function repairOf({ text, code, site, places }: FailedExpansion): Repair | null {
  const [place] = places;
  if (site === null && place === undefined) return null;
  const tokens = roughTokens(text);
  if (site === null && code === "macro-as-value")
    return { patches: [insertion(place.end, NAME)], damaged: place };
  const unreadable = site === null && code === "syntax" && balance(text, tokens, places);
  if (unreadable) return unreadable;

  const culprit = site ?? siteAround(tokens, places);
  if (culprit === null) return null;
  const inside = tokens.filter((token) => contains(culprit, token));
  const patches =
    culprit.kind === "definition"
      ? withoutRules(inside)
      : (withMemberNames(inside) ??
        (culprit.kind === "call" ? withoutCall(text, culprit, inside) : withoutAttribute(inside)));
  return patches && { patches, damaged: culprit };
}

function insertion(at: number, text: string): Patch {
  return { start: at, end: at, text };
}

/** Mends a bracket, string or comment that lacks its other end. */
function balance(text: string, tokens: RoughToken[], places: readonly Range[]): Repair | null {
  const { start } = places[0];
  const character = text[start];
  const index = tokens.findIndex((token) => token.start === start);
  const restOfLine = { start, end: start + text.slice(start).search(/[\r\n]|$/) };
  const isMismatch = places.length === 1 || closes(text[places[1].start]);
  if (opens(character) && index >= 0 && isMismatch) {
    const end = likelyEnd(text, tokens.slice(index), places[1]?.start ?? text.length);
    return { patches: [insertion(end, CLOSER_OF[character]!)], damaged: { start, end } };
  }
  if (places.length > 1) return null;
  if (closes(character))
    return { patches: [{ start, end: start + 1, text: "" }], damaged: places[0] };
  if (!/["'`/]/.test(character)) return null;
  return { patches: [{ ...restOfLine, text: character === "/" ? "" : '""' }], damaged: restOfLine };
}

/** A bracket is taken to hold the rest of its line, and the lines that are indented under that. */
function likelyEnd(text: string, tokens: readonly RoughToken[], limit: number): number {
  const [opener] = tokens;
  const lineStart = (offset: number): number => text.lastIndexOf("\n", offset) + 1;
  const indent = text.slice(lineStart(opener.start)).search(/\S/);
  let last = 0;
  for (let i = 1; i < tokens.length && tokens[i].start < limit; last = i++) {
    const { start, text: spelling } = tokens[i];
    if (!text.slice(tokens[i - 1].end, start).includes("\n")) continue;
    const column = start - lineStart(start);
    if (column < indent || (column === indent && !closes(spelling))) break;
  }
  const endsStatement = tokens[last].text === ";" && opener.text !== "{";
  return endsStatement ? tokens[last].start : tokens[last].end;
}

/** For an error that the walk did not meet in a site: the innermost one around one of its places. */
function siteAround(tokens: readonly RoughToken[], places: readonly Range[]): SourceSite | null {
  for (const place of places) {
    for (let i = tokens.findLastIndex(({ start }) => start <= place.start); i >= 0; i--) {
      const site = siteAt(tokens, i);
      if (site !== null && place.start < site.end) return site;
    }
  }
  return null;
}

function siteAt(tokens: readonly RoughToken[], index: number): SourceSite | null {
  const { start, text, kind } = tokens[index];
  const hasBang = tokens[index + 1]?.text === "!";
  if (text !== "#" && !(kind === "word" && hasBang)) return null;
  const bracket = index + (text === "macro_rules" ? 3 : hasBang ? 2 : 1);
  if (!opens(tokens[bracket]?.text)) return null;
  const { end } = tokens[closingIndex(tokens, bracket)];
  const siteKind = text === "#" ? "attributed" : text === "macro_rules" ? "definition" : "call";
  return { kind: siteKind, start, end, position: "expression" };
}

/** It stays a macro, so that its exports and imports stay valid. */
function withoutRules(tokens: readonly RoughToken[]): Patch[] | null {
  const body = tokens.findIndex(({ text }) => opens(text));
  if (body < 0) return null;
  return [{ start: tokens[body].start, end: tokens.at(-1)!.end, text: "{ (@broken) => {} }" }];
}

/** Completion is asked for right after a dot. With a name there, the call may well expand. */
function withMemberNames(tokens: readonly RoughToken[]): Patch[] | null {
  const dangling = tokens.filter(({ text }, i) => {
    const next = tokens[i + 1];
    const goesOn =
      next?.kind === "word" || next?.text === "#" || (text === "?." && opens(next?.text));
    return (text === "." || text === "?.") && !goesOn;
  });
  return dangling.length === 0 ? null : dangling.map(({ end }) => insertion(end, NAME));
}

function withoutAttribute(tokens: readonly RoughToken[]): Patch[] | null {
  const bracket = tokens.findIndex(({ text }) => text === "[");
  if (tokens[0]?.text !== "#" || bracket < 0) return null;
  return [{ start: tokens[0].start, end: tokens[closingIndex(tokens, bracket)].end, text: "" }];
}

function withoutCall(text: string, site: SourceSite, tokens: readonly RoughToken[]): Patch[] {
  const { start, end } = site;
  const position = site.position ?? "expression";
  if (!VALUE_POSITIONS.has(position)) {
    const standIn = STAND_INS[position];
    const comma = standIn === undefined ? /^\s*,/.exec(text.slice(end))?.[0] : undefined;
    return [{ start, end: end + (comma?.length ?? 0), text: standIn ?? "" }];
  }
  // Of the input, names and their members stay: as the elements of an array they are always valid.
  const input = tokens.slice(tokens.findIndex((token) => opens(token.text)));
  const patches: Patch[] = [{ start, end: input[0].end, text: `${ANYTHING}([` }];
  let isInPath = false;
  for (let i = 1; i < input.length - 1; i++) {
    const token = input[i];
    const isDot = token.text === "." || token.text === "?.";
    const followsDot: boolean = isInPath && input[i - 1].kind !== "word";
    const isName = token.kind === "word" && (token.text === "this" || !RESERVED.has(token.text));
    const startsPath: boolean = isName && !followsDot;
    if (startsPath && isInPath) patches.push(insertion(token.start, ","));
    isInPath = startsPath || followsDot || (isInPath && isDot && input[i + 1].kind === "word");
    if (!isInPath) patches.push({ ...token, text: "," });
  }
  const needsSemicolon = position === "statements" && input[0].text === "{";
  return [...patches, { start: input.at(-1)!.start, end, text: needsSemicolon ? "]);" : "])" }];
}
