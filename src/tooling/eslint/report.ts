// Turns what ESLint has to say about an expansion into what it should say about the source.

import type { Linter } from "eslint";
import type { Range } from "../../inspection/segments.ts";
import type { Inspected } from "../../inspection/inspect.ts";
import { Source } from "../../syntax/source.ts";
import { contains } from "../view/ranges.ts";
import { covers, hasBlockDirective, type LineDirective, lineDirectivesIn } from "./directives.ts";
import { changeOf, Fixes } from "./fixes.ts";
import { Origins } from "./origins.ts";

export type Message = Linter.LintMessage & Partial<Linter.SuppressedLintMessage>;

/** Rules that judge a name by all its uses. The name is the first that their message quotes. */
const ABOUT_USES =
  /(?:^|\/)(?:no-unused-(?:vars|imports|private-class-members|labels)|no-unassigned-vars|no-useless-assignment|prefer-const|prefer-readonly)$/;
/** Rules that judge a body by what it lacks. */
const ABOUT_ABSENCE = /(?:^|\/)no-(?:empty(?:-[\w-]+)?|useless-constructor|extraneous-class)$/;
/** Rules that judge code by the place that it stands in, and only point at the code. */
const ABOUT_PLACE =
  /(?:^|\/)(?:no-(?:constant-(?:condition|binary-expression)|unused-expressions|cond-assign|case-declarations|self-compare|extraneous-class|unnecessary-(?:condition|template-expression|type-conversion)|confusing-void-expression)|prefer-literal-enum-member|restrict-template-expressions|strict-boolean-expressions)$/;

export class LintReport {
  readonly #source: Source;
  readonly #expansion: Source;
  readonly #origins: Origins;
  readonly #fixes: Fixes;
  readonly #directives: readonly LineDirective[];
  readonly #usedDirectives = new Set<LineDirective>();

  constructor(source: Source, view: Inspected) {
    this.#source = source;
    this.#expansion = new Source(source.path, source.name, view.code);
    this.#origins = new Origins(source.text, view);
    this.#fixes = new Fixes(source.path, source.text, view, this.#origins);
    this.#directives = lineDirectivesIn(source);
  }

  translate(messages: readonly Message[]): Message[] {
    const distinct = new Map<string, Message>();
    // Which directives are unused is known only after all other messages.
    for (const message of messages.toSorted((a, b) => +isOfDirective(a) - +isOfDirective(b))) {
      const moved = message.line > 0 ? this.#inSource(message) : message;
      if (moved === null) continue;
      // An argument that is used twice is reported twice.
      const key = JSON.stringify([moved.line, moved.column, moved.ruleId, moved.message]);
      if (!distinct.has(key)) distinct.set(key, moved);
    }
    return [...distinct.values()];
  }

  #inSource(message: Message): Message | null {
    const { fix, suggestions = [], suppressions: _, endLine, endColumn: __, ...rest } = message;
    const output = this.#rangeOf(message);
    const range =
      this.#origins.sourceOf(output) ?? (message.fatal ? this.#origins.near(output) : null);
    if (range === null || this.#isMistaken(message, output, range)) return null;

    const [start, end] = [this.#source.locate(range.start), this.#source.locate(range.end)];
    const moved: Message = { ...rest, ...start };
    if (endLine !== undefined) Object.assign(moved, { endLine: end.line, endColumn: end.column });
    const suppressions = this.#suppressionsOf(message, start.line);
    if (suppressions !== undefined) moved.suppressions = suppressions;
    const ownFix = fix && this.#fixes.forSource(fix);
    if (ownFix) moved.fix = ownFix;
    const offers = suggestions.flatMap((suggestion) => {
      const offered = this.#fixes.forSource(suggestion.fix);
      return offered === undefined ? [] : [{ ...suggestion, fix: offered }];
    });
    if (offers.length > 0) moved.suggestions = offers;
    return moved;
  }

  #rangeOf({ line, column, endLine = line, endColumn = column }: Message): Range {
    const { lineStarts, text } = this.#expansion;
    const offsetOf = (row: number, place: number): number =>
      Math.min((lineStarts[row - 1] ?? text.length) + Math.max(0, place - 1), text.length);
    return { start: offsetOf(line, column), end: offsetOf(endLine, endColumn) };
  }

  /** Whether the message points at the author's code, but comes of what a macro has made of it. */
  #isMistaken(message: Message, output: Range, range: Range): boolean {
    const origins = this.#origins;
    const { ruleId, fix } = message;
    if (isOfDirective(message)) return this.#mayBeNeeded(range);
    if (ruleId === null) return false;
    if (ABOUT_ABSENCE.test(ruleId) && origins.hides(range)) return true;
    // Without a fix, `prefer-const` is about a declaration and an assignment that stand apart.
    const isAboutPlace = ABOUT_PLACE.test(ruleId) || (ruleId === "prefer-const" && !fix);
    const isOwnStatement = ruleId.endsWith("no-unused-expressions") && !origins.isInCall(range);
    if (
      isAboutPlace &&
      !isOwnStatement &&
      origins.copiedSourceOf(output) === null &&
      origins.isRearranged(output)
    )
      return true;
    if (ABOUT_USES.test(ruleId)) {
      const name = /'([^':]+):?'/.exec(message.message)?.[1];
      if (origins.hidesUseOf(name ?? this.#source.text.slice(range.start, range.end))) return true;
    }
    // As for `let $name`, where the rule points at the name and would change the `let`.
    return (
      fix !== undefined && origins.isFromCallAround(changeOf(fix, this.#expansion.text), range)
    );
  }

  /** A directive that ESLint found unused may be needed by the source, or by code that is dropped now. */
  #mayBeNeeded(comment: Range): boolean {
    const directive = this.#directives.find((known) => contains(known, comment));
    if (directive === undefined) return false;
    const { lineStarts, text } = this.#source;
    const line = {
      start: lineStarts[directive.line - 1],
      end: lineStarts[directive.line] ?? text.length,
    };
    return this.#usedDirectives.has(directive) || this.#origins.drops(line);
  }

  #suppressionsOf({ ruleId, suppressions }: Message, line: number): Message["suppressions"] {
    if (ruleId === null) return suppressions;
    const applying = this.#directives.filter((directive) => covers(directive, ruleId, line));
    for (const directive of applying) this.#usedDirectives.add(directive);
    if (applying.length === 0)
      return suppressions && hasBlockDirective(this.#source) ? suppressions : undefined;
    return applying.map(({ justification }) => ({ kind: "directive", justification }));
  }
}

function isOfDirective({ ruleId, message }: Message): boolean {
  return ruleId === null && message.startsWith("Unused eslint-disable directive");
}
