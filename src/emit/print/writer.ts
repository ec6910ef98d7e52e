// Writes the tokens of one edit as text, with the space, line breaks and comments between them.

import type { Source } from "../../syntax/source.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { wouldMerge } from "../../syntax/tokens/spelling.ts";
import type { TapeSlice } from "../../syntax/tokens/tape-slice.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import {
  areNeighbours,
  BREAK,
  DOCS_TAKEN,
  END,
  hasBreak,
  JOINT,
  SPACE,
  type Token,
  WRITTEN_BREAK,
} from "../../syntax/tokens/token.ts";
import { Comments } from "./comments.ts";
import type { TemplatePlaces } from "./template-places.ts";

/** Deeper code is not indented further, so that the text grows no faster than the tokens. */
const MAX_INDENT = 24;

const BRANCHES: ReadonlySet<string> = new Set(["if", "for", "while", "do", "switch", "try"]);

/** A token, and the stretch of an edit's text that it has become. */
export interface WrittenToken {
  readonly token: Token;
  readonly origin: Token["origin"];
  readonly start: number;
  readonly end: number;
}

export class Writer {
  text = "";
  /** Pairs of an offset in `text` and the place that it maps to. */
  readonly mappings: number[] = [];
  /** Kept only for tools, which set it. */
  tokens: WrittenToken[] | undefined;
  /** Set if a template's tokens map to the template, and not to the source call. */
  templates: TemplatePlaces | null = null;
  /** The number of brackets that are open across lines. */
  depth = 0;
  readonly #source: Source;
  readonly #start: number;
  #lineBreak: string | undefined;
  /** The token that was written last. */
  #before: Token | null;
  /** The token whose place in its file the text has come up to. */
  #upTo: Token | null = null;
  #upToEnd = 0;
  /** Whose spacing the next token takes. `END` for none at all. */
  #lead: Token | null = END;
  /** Whether a line break is harmless here, though the lead has none. */
  #mayBreak: boolean;
  readonly #comments: Comments;
  #openers = "";
  #branched: Set<number> | undefined;

  /** `first` is the first token that the edit replaces. What stands before it stays. */
  constructor(first: Token, startsStatement: boolean) {
    const { source, start } = first;
    this.#source = source;
    this.#start = start;
    this.#mayBreak = startsStatement;
    this.#comments = new Comments(first);
    this.#before = start === 0 ? null : first.respell("punct", source.text[start - 1]);
  }

  /** The next token stands where `token` did. */
  enter(token: Token): void {
    this.#lead ??= token;
    this.#comments.note(token);
  }

  /** The text has come to the end of `token`. */
  leave(token: Token): void {
    if (this.#lead !== END) this.#lead = null;
    this.#comments.forget();
    this.#upTo = token;
    this.#upToEnd = token.end;
  }

  /** A bracket of the expander's own, to be written right before the next token. */
  open(bracket: string): void {
    this.#openers += bracket;
  }

  /** Text of the expander's own, right after the last token. */
  append(text: string): void {
    this.text += this.#openers + text;
    this.#openers = "";
    this.#lead = null;
    this.#before = null;
  }

  /** Writes `text`, which is the token or its opening bracket. */
  write(token: Token, text: string, origin = token.origin): void {
    if (token.kind === "generated") this.#lead ??= END;
    this.enter(token);
    const lead = this.#lead!;
    const isAuthors = (lead === token ? origin : lead.origin) === null;
    // A matcher takes `=>` after a line break, but an arrow function does not.
    const gap = this.#gapBefore(
      text === "=>" && hasBreak(lead) ? lead.withSpacing(SPACE) : lead,
      isAuthors,
    );
    const before = this.#before;
    const next = this.#openers || text;
    const isTight =
      token.kind === "text" ||
      (token.kind === "punct" && (token.flags & JOINT) !== 0) ||
      before === null;
    this.text +=
      gap === "" && !isTight && !areNeighbours(before, token) && wouldMerge(before, next)
        ? " "
        : gap;
    const place = origin === null ? token.start : this.#placeOf(token, origin);
    // So that the `return ` before a block's value is on that value's line, for debuggers and coverage.
    if (before !== null && isPrefix(before)) this.mappings[this.mappings.length - 1] = place;
    if (this.#openers !== "") {
      this.mappings.push(this.text.length, place);
      this.text += this.#openers;
    }
    const start = this.text.length;
    this.mappings.push(start, place);
    if (token.kind === "generated" && text.includes("\n")) this.#writeGenerated(text, place);
    else this.text += text;
    this.tokens?.push({ token, origin, start, end: this.text.length });
    this.#openers = "";
    this.#before = token;
    this.#upTo = token;
    this.#upToEnd = token.trees === null ? token.end : token.start + text.length;
    this.#lead = token.kind === "generated" && (token.flags & JOINT) !== 0 ? END : null;
    this.#mayBreak = this.#lead === END && text.endsWith("\n");
  }

  /** Writes trees as they stand in the source, which is at `stretch`. */
  copy(trees: TokenStream, { tape, from, to }: TapeSlice): void {
    const first = trees.at(0);
    const last = trees.at(trees.length - 1);
    this.write(first, first.source.text.slice(first.start, last.end));
    const shift = this.text.length - last.end;
    for (let index = from + 1; index < to; index++)
      this.mappings.push(tape.startAt(index) + shift, tape.startAt(index));
    this.#before = this.#upTo = last.close ?? last;
    this.#upToEnd = last.end;
  }

  /** Writes a closing bracket, which has the origin of its tree. */
  close(token: Token, origin: Token["origin"]): void {
    if (this.#lead !== END) this.#lead = null;
    this.write(token, token.text, origin);
  }

  /** The whole text. `end` is where the source goes on. */
  finish(end: number): string {
    const next = this.#source.text[end];
    const merges = this.#before !== null && next !== undefined && wouldMerge(this.#before, next);
    return merges ? `${this.text} ` : this.text;
  }

  /**
   * Coverage takes statements of one place for one, so the `throw` of an `assert!` would hide the `if`
   * that did run. Hence the first statement that branches at a place stands one column further.
   */
  #placeOf(token: Token, origin: Expansion): number {
    const place = this.templates?.of(token, origin) ?? origin.sourceCall.start;
    const isShared = this.templates === null || token.source.isStandard;
    if (!isShared || !BRANCHES.has(token.text) || this.#branched?.has(place)) return place;
    (this.#branched ??= new Set()).add(place);
    return place + 1;
  }

  #gapBefore(lead: Token, isAuthors: boolean): string {
    const { flags } = lead;
    const follows = this.#upTo?.source === lead.source && this.#upToEnd === lead.gap;
    const keepsBreak = ((flags & BREAK) !== 0) === ((flags & WRITTEN_BREAK) !== 0);
    let gap: string;
    if (this.#before?.text === "#") {
      gap = "";
    } else if (
      follows &&
      keepsBreak &&
      isAuthors &&
      lead.source === this.#source &&
      (flags & DOCS_TAKEN) === 0
    ) {
      gap = lead.source.text.slice(lead.gap, lead.start);
      this.#comments.forget(lead);
    } else {
      gap = (flags & BREAK) !== 0 ? this.#newLine() : (flags & SPACE) !== 0 ? " " : "";
    }
    if (this.#comments.isEmpty) return gap;
    const comments = this.#comments.take(hasBreak(lead) || this.#mayBreak ? this.#newLine() : null);
    return (
      (gap === "" && comments !== "" && this.#before?.text.endsWith("/") ? " " : gap) + comments
    );
  }

  /** Indents by the braces that end and start its lines. */
  #writeGenerated(text: string, place: number): void {
    text.split("\n").forEach((line, i, lines) => {
      if (i > 0) {
        if (line.startsWith("}")) this.depth--;
        this.text += this.#newLine();
        if (line !== "") this.mappings.push(this.text.length, place);
      }
      this.text += line;
      if (i < lines.length - 1 && line.endsWith("{")) this.depth++;
    });
  }

  #newLine(): string {
    if (this.#lineBreak === undefined) {
      const { text, lineStarts } = this.#source;
      const lineStart = lineStarts[this.#source.lineIndexAt(this.#start)];
      const indent = /^[ \t]*/.exec(text.slice(lineStart, lineStart + 200))![0];
      this.#lineBreak = (text[lineStarts[1] - 2] === "\r" ? "\r\n" : "\n") + indent;
    }
    const unit = this.#lineBreak.endsWith("\t") ? "\t" : "  ";
    return this.#lineBreak + unit.repeat(Math.max(0, Math.min(this.depth, MAX_INDENT)));
  }
}

/** Whether the expander wrote this for a template, to lead up to the next token on the same line. */
function isPrefix({ kind, flags, origin, text }: Token): boolean {
  return kind === "generated" && (flags & JOINT) !== 0 && origin !== null && !text.includes("\n");
}
