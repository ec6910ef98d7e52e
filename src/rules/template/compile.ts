// Compiles a template to the elements that `transcribe.ts` writes out. The work is in telling
// which `$` is the macro's: it is also a letter, jQuery, and the `$` of a nested definition.

import { CompileError, type Warning } from "../../syntax/compile-error.ts";
import {
  COMMA_LIST,
  END,
  isBracket,
  isWord,
  type Token,
  touches,
} from "../../syntax/tokens/token.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import {
  endOfPiece,
  piece,
  removeSuffix,
  repetitionSuffix,
  type RepetitionSuffix,
} from "../dollars.ts";
import type { Element, Repetition } from "./elements.ts";
import type { Metavariable } from "../matcher/compile.ts";
import { compileMetafunction, looksLikeMetafunction } from "./metafunctions.ts";
import { forgottenDollars, misspelledCapture } from "./lints.ts";

export interface Template {
  readonly elements: readonly Element[];
  /** Whether it holds `${expand(…)}`. */
  readonly expandsEarly: boolean;
}

/** What is around a stretch of a template. */
export interface Surroundings {
  /** The number of repetitions. */
  readonly depth: number;
  readonly inDefinition: boolean;
}

export function compileTemplate(
  trees: TokenStream,
  variables: ReadonlyMap<string, Metavariable>,
  warnings: Warning[],
): Template {
  const compiler = new TemplateCompiler(variables, warnings);
  const elements = compiler.sequence(trees, { depth: 0, inDefinition: false });
  for (const warning of forgottenDollars(elements, variables)) warnings.push(warning);
  return { elements, expandsEarly: compiler.expandsEarly };
}

/** How deep the captures in some trees repeat. */
interface Reach {
  /** The depth of the deepest. */
  readonly deepest: number;
  /** The same, less the repetitions in those trees that could take it. */
  readonly unmet: number;
}

export class TemplateCompiler {
  readonly variables: ReadonlyMap<string, Metavariable>;
  expandsEarly = false;
  readonly #warnings: Warning[];
  /** The dollars that `$$` has left for a nested definition. */
  readonly #escaped = new Set<Token>();
  readonly #reaches = new Map<TokenStream, Reach>();

  constructor(variables: ReadonlyMap<string, Metavariable>, warnings: Warning[]) {
    this.variables = variables;
    this.#warnings = warnings;
  }

  sequence(trees: TokenStream, around: Surroundings): Element[] {
    const tokens = this.#cut(trees, around.inDefinition);
    const elements: Element[] = [];
    for (let i = 0; i < tokens.length; i++) {
      if (this.#endsWithOwnDollar(tokens, i, around)) tokens.splice(i, 1, ...cutOffLast(tokens[i]));
      const token = tokens[i];
      const next = tokens[i + 1] ?? END;
      const special = this.#isDollar(token) ? this.#afterDollar(tokens, i, around) : null;
      if (special !== null) {
        elements.push(special);
        i++;
      } else if (token.text === "$crate" && next.text === "::") {
        elements.push({ kind: "nothing", token, variable: null });
        i++;
      } else if (token.trees === null) {
        const word = this.#word(token, around);
        const isLoneParameter = next.text === "=>" && this.#variableOf(token)?.fragment === "param";
        elements.push(isLoneParameter ? parenthesized(word) : word);
      } else {
        elements.push(
          this.#tree(
            token,
            isDefinitionBody(elements, token) ? { ...around, inDefinition: true } : around,
          ),
        );
      }
    }
    return elements;
  }

  #isDollar(token: Token): boolean {
    return token.text === "$" && token.kind === "ident" && !this.#escaped.has(token);
  }

  /** As in `user$(.$key)*` and `Box${type_args($g)}`, which mean nothing if the `$` is a letter. */
  #endsWithOwnDollar(tokens: readonly Token[], index: number, { depth }: Surroundings): boolean {
    const { kind, text } = tokens[index];
    const next = tokens[index + 1] ?? END;
    if (kind !== "ident" || !/[^$]\$$/.test(text) || !touches(next)) return false;
    if (next.text === "{") return looksLikeMetafunction(next.inside, this.variables);
    return (
      next.text === "(" &&
      repetitionSuffix(tokens, index + 2) !== null &&
      this.#reach(next.inside).unmet > depth
    );
  }

  #variableOf(token: Token): Metavariable | undefined {
    return token.kind === "ident" && !this.#escaped.has(token)
      ? this.variables.get(token.text)
      : undefined;
  }

  #word(token: Token, { inDefinition }: Surroundings): Element {
    const variable = this.#variableOf(token);
    if (variable !== undefined) return { kind: "capture", token, variable };
    const mayBeSlip = token.kind === "ident" && token.text.includes("$") && !inDefinition;
    const slip = mayBeSlip ? misspelledCapture(token, this.variables) : null;
    if (slip !== null) this.#warnings.push(slip);
    return { kind: "token", token };
  }

  #tree(token: Token, around: Surroundings): Element {
    if (token.kind === "opaque") return verbatim(token);
    if (token.text === "${" && looksLikeMetafunction(token.inside, this.variables)) {
      const message =
        "in a template literal `${` is JavaScript's, so this calls a function at run time";
      const help = "write `${${" + token.inside.at(0).text + "(…)}}` for the macro's own";
      this.#warnings.push(new CompileError("short-metavariable", message, token, { help }));
    }
    const elements = this.sequence(token.inside, around);
    const isList = elements.some(
      (element) => element.kind === "repetition" && element.separator[0]?.token.text === ",",
    );
    return {
      kind: "tree",
      token: isList ? token.withFlags(token.flags | COMMA_LIST) : token,
      elements,
    };
  }

  /** A repetition or a metafunction, which takes the tree after the `$`; `null` for a plain `$`. */
  #afterDollar(tokens: Token[], index: number, around: Surroundings): Element | null {
    const dollar = tokens[index];
    const next = tokens[index + 1] ?? END;
    if (next.text === "{") return compileMetafunction(this, dollar, next, around);
    if (next.text !== "(") {
      const variable = isWord(next) ? this.variables.get(`$${next.text}`) : undefined;
      return variable === undefined ? null : { kind: "capture", token: dollar, variable };
    }
    const suffix = repetitionSuffix(tokens, index + 2);
    if (suffix === null) return null;
    const isTouched =
      !around.inDefinition &&
      touches(tokens[index + 2]) &&
      touches(tokens[index + 2 + suffix.separator.length]);
    const { deepest, unmet } = this.#reach(next.inside);
    if (unmet <= around.depth && !isTouched) return null;
    removeSuffix(tokens, index + 2, suffix);
    if (deepest <= around.depth) return { kind: "empty-repetition", token: dollar };
    const repetition = this.#repetition(dollar, next, suffix, around);
    return repetition.drivers.length > 0 ? repetition : { kind: "empty-repetition", token: dollar };
  }

  #repetition(
    token: Token,
    group: Token,
    suffix: RepetitionSuffix,
    around: Surroundings,
  ): Repetition {
    const { depth } = around;
    const elements = this.sequence(group.inside, { ...around, depth: depth + 1 });
    const separator = this.sequence(TokenStream.of([...suffix.separator]), around);
    const drivers = new Set<Metavariable>();
    collectDrivers(elements, depth, drivers);
    return {
      kind: "repetition",
      token,
      close: group.closer,
      elements,
      separator,
      operator: suffix.operator,
      drivers: [...drivers],
    };
  }

  #reach(trees: TokenStream): Reach {
    let reach = this.#reaches.get(trees);
    if (reach !== undefined) return reach;
    const tokens = this.#cut(trees, true);
    let deepest = 0;
    let unmet = 0;
    tokens.forEach((token, i) => {
      const isAfterDollar = i > 0 && this.#isDollar(tokens[i - 1]);
      if (token.trees === null || token.kind === "opaque") {
        const variable = isAfterDollar
          ? this.variables.get(`$${token.text}`)
          : this.#variableOf(token);
        deepest = Math.max(deepest, variable?.depth ?? 0);
        unmet = Math.max(unmet, variable?.depth ?? 0);
        return;
      }
      const inner = this.#reach(token.trees);
      const counts = Number(
        isAfterDollar && token.text === "{" && token.trees.at(0).text === "count",
      );
      const repeats = Number(
        isAfterDollar && token.text === "(" && repetitionSuffix(tokens, i + 1) !== null,
      );
      deepest = Math.max(deepest, inner.deepest - counts);
      unmet = Math.max(unmet, inner.unmet - counts - repeats);
    });
    this.#reaches.set(trees, (reach = { deepest, unmet }));
    return reach;
  }

  /** Cuts identifiers where a capture ends, as in `$a$b` and `$f$(…)*`, and reads `$$`. */
  #cut(trees: TokenStream, inDefinition: boolean): Token[] {
    const tokens: Token[] = [];
    for (const token of trees.toArray()) {
      const { kind, text } = token;
      if (kind !== "ident" || text[0] !== "$") {
        tokens.push(token);
        continue;
      }
      for (let from = 0, to = 0; from < text.length; from = to) {
        const pairs = inDefinition ? /^(?:\$\$)*/.exec(text.slice(from))![0].length : 0;
        to = endOfPiece(text, pairs > 0 ? from + pairs - 1 : from);
        if (!inDefinition && !this.variables.has(text.slice(from, to))) to = text.length;
        tokens.push(piece(token, from, to, text.slice(from + pairs / 2, to)));
        if (pairs > 0) this.#escaped.add(tokens.at(-1)!);
      }
    }
    return tokens;
  }
}

function cutOffLast(word: Token): Token[] {
  const { length } = word.text;
  return [piece(word, 0, length - 1), piece(word, length - 1, length)];
}

/** A capture that an outer macro put into this template. A `$` in it is only a letter. */
function verbatim(token: Token): Element {
  if (token.trees === null) return { kind: "token", token };
  return { kind: "tree", token, elements: token.trees.toArray().map(verbatim) };
}

/** `a: T => a` is no arrow function, so `$parameter => …` gets its parentheses here. */
function parenthesized(element: Element): Element {
  const token = element.token.respell("group", "(");
  token.close = element.token.respell("punct", ")").withFlags(0);
  return { kind: "tree", token, elements: [{ ...element, token: element.token.withFlags(0) }] };
}

function isDefinitionBody(before: readonly Element[], token: Token): boolean {
  return (
    isBracket(token) &&
    before.at(-3)?.token.text === "macro_rules" &&
    before.at(-2)!.token.text === "!"
  );
}

/** The captures that still repeat at `depth`, and so give a repetition its rounds. */
function collectDrivers(
  elements: readonly Element[],
  depth: number,
  drivers: Set<Metavariable>,
): void {
  for (const element of elements) {
    if ("elements" in element) collectDrivers(element.elements, depth, drivers);
    if (!("variable" in element) || element.variable === null) continue;
    if (element.variable.depth > depth + Number(element.kind === "count"))
      drivers.add(element.variable);
  }
}
