// The predicates of conditional compilation.

import type { CfgValue } from "../../model/environment.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { nearest } from "../../syntax/nearest.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { splitAtCommas } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, isWord, type Token } from "../../syntax/tokens/token.ts";

const FORMS =
  'a predicate is `key`, `key = "value"`, `true`, `false`, `all(…)`, `any(…)` or `not(…)`';

/** Evaluates every part of a predicate, so that a slip shows under any settings. */
export class Predicates {
  readonly #run: Run;
  readonly #within: Expansion | null;

  constructor(run: Run, within: Expansion | null) {
    this.#run = run;
    this.#within = within;
  }

  /** `inside` must be one predicate. `place` is what it is the inside of. */
  holdsIn(inside: TokenStream, place: Token): boolean {
    const [only, extra] = splitAtCommas(inside);
    if (extra !== undefined) {
      throw this.#fault(
        "there is room for one predicate here",
        extra.at(0),
        place,
        "join several with `all(…)` or `any(…)`",
      );
    }
    if (only === undefined) throw this.#fault("a predicate is missing here", END, place);
    return this.holds(only, place);
  }

  holds(predicate: TokenStream, place: Token): boolean {
    const tokens = predicate.toArray().flatMap(opened);
    const [name = END, second = END, third = END] = tokens;
    if (!isWord(name))
      throw this.#fault(`expected a predicate, found ${describe(name)}`, name, place);
    const length = second.text === "(" ? 2 : second.text === "=" ? 3 : 1;
    if (tokens.length > length)
      throw this.#fault(
        `unexpected ${describe(tokens[length])} in a predicate`,
        tokens[length],
        place,
      );
    if (length === 2) return this.#combination(name, second);
    if (length === 1 && (name.text === "true" || name.text === "false"))
      return name.text === "true";

    const wanted = length === 3 ? stringValue(third) : undefined;
    if (wanted === null) {
      throw this.#fault(
        `expected a string, found ${describe(third)}`,
        third,
        second,
        `write the value in quotes: \`${name.text} = "${isWord(third) || third.kind === "number" ? third.text : "…"}"\``,
      );
    }
    const at = this.#within?.sourceCall ?? name;
    this.#run.observer?.asked?.({ kind: "cfg", name: name.text, at, written: name, wanted });
    const value = this.#valueOf(name);
    if (wanted === undefined || value === undefined) return value !== undefined && value !== false;
    return typeof value === "object" ? value.includes(wanted) : String(value) === wanted;
  }

  #combination(name: Token, group: Token): boolean {
    if (name.text === "not") return !this.holdsIn(group.inside, group);
    if (name.text !== "all" && name.text !== "any")
      throw this.#fault(`there is no predicate \`${name.text}(…)\``, name, name);
    const results = splitAtCommas(group.inside).map((part) => this.holds(part, group));
    return name.text === "all" ? !results.includes(false) : results.includes(true);
  }

  #valueOf(key: Token): CfgValue | undefined {
    const run = this.#run;
    const cfg = run.environment.cfg(run.module.source, key.source);
    if (Object.hasOwn(cfg, key.text)) return cfg[key.text];
    if (key.text === "feature") return undefined;
    const meant =
      key.text === "debug_assertions"
        ? "debug"
        : nearest(key.text, [...Object.keys(cfg), "feature"]);
    run.warnings.push(
      new CompileError(
        "unknown-cfg",
        `nothing sets the key \`${key.text}\`, so it counts as false`,
        key,
        {
          label: meant === null ? undefined : `did you mean \`${meant}\`?`,
          help: `if it is meant to be off, set it to \`false\` in the option \`cfg\``,
          within: this.#within,
        },
      ),
    );
    return undefined;
  }

  #fault(message: string, token: Token, fallback: Token, help = FORMS): CompileError {
    return new CompileError("bad-input", message, token === END ? fallback : token, {
      help,
      within: this.#within,
    });
  }
}

function opened(token: Token): Token[] {
  return token.kind === "opaque" ? token.inside.toArray().flatMap(opened) : [token];
}

/** Notes whether statements that a predicate drops would have made the file a module. */
export function noteDropped({ findings }: Run, tokens: readonly Token[]): void {
  findings.hasDroppedModuleSyntax ||= tokens.some((token, i) => {
    if (token.text === ":item")
      return token.inside.toArray().some(({ text }) => text === "export" || text === "import");
    const [before, after] = [tokens[i - 1]?.text, tokens[i + 1]?.text];
    const isKeyword = token.text === "export" || token.text === "import";
    return (
      isKeyword &&
      before !== "." &&
      before !== "?." &&
      after !== "(" &&
      after !== "." &&
      after !== ":"
    );
  });
}
