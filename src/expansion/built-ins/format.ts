// Compiles a format string and its arguments to a template literal. `format!` in the standard
// library takes the arguments apart, and hands each on as `[name] value` or `[] value`.

import type { BuiltInFunction } from "../../model/built-in.ts";
import { macroOf } from "../../model/macro.ts";
import { CompileError, type Span } from "../../syntax/compile-error.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { bare, innermostTrees } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { SPACE, type Token, wordKind } from "../../syntax/tokens/token.ts";
import {
  FormatStringError,
  parseFormatString,
  type Placeholder,
  type Selector,
} from "./format-string.ts";

interface Argument {
  readonly name: string | null;
  readonly value: Token;
}

/** A placeholder with its arguments found. */
interface Use {
  readonly placeholder: Placeholder;
  readonly value: Argument;
  readonly width: Argument | number | undefined;
  readonly precision: Argument | number | undefined;
}

export const formatArguments: BuiltInFunction = (input, expansion, context) => {
  const literal = innermostTrees(context.expandEagerly(input.slice(0, 1), expansion));
  const text = literal.length === 1 ? stringValue(literal.at(0)) : null;
  if (text === null) {
    throw new CompileError("bad-input", "a format string must be a string literal", input.at(0), {
      help: 'to print a value, put `"{}"` before it',
      within: expansion,
    });
  }
  context.run.budget.spendOnText(text);
  const given: Argument[] = [];
  for (let i = 1; i < input.length; i += 2) {
    given.push({ name: input.at(i).inside.at(0).text || null, value: input.at(i + 1) });
  }
  return new FormatCompiler(literal.at(0), text, given, expansion).compile();
};

class FormatCompiler {
  readonly #literal: Token;
  readonly #text: string;
  readonly #given: readonly Argument[];
  readonly #expansion: Expansion;
  readonly #make: TokenMaker;
  /** The constants that hold arguments which cannot be evaluated where they are used. */
  readonly #saved = new Map<Argument, Token>();
  #next = 0;

  constructor(literal: Token, text: string, given: readonly Argument[], expansion: Expansion) {
    this.#literal = literal;
    this.#text = text;
    this.#given = given;
    this.#expansion = expansion;
    this.#make = new TokenMaker(expansion);
  }

  compile(): TokenStream {
    const make = this.#make;
    const pieces = this.#parse().map((piece) =>
      typeof piece === "string" ? piece : this.#useOf(piece),
    );
    const used = pieces.flatMap((piece) => (typeof piece === "string" ? [] : argumentsOf(piece)));
    this.#checkArguments(used);
    const statements = this.#needsSaving(used)
      ? this.#given.flatMap((argument, i) => this.#save(argument, i))
      : [];
    const parts = pieces.map((piece) =>
      typeof piece === "string"
        ? make.token("text", escape(piece))
        : make.tree("${", this.#formatted(piece)),
    );
    return TokenStream.of([...statements, make.tree("`", parts).withSpacing(SPACE)]);
  }

  #parse(): (string | Placeholder)[] {
    try {
      return parseFormatString(this.#text);
    } catch (error) {
      if (!(error instanceof FormatStringError)) throw error;
      throw this.#fault(error.message, this.#spanOf(error), error.help);
    }
  }

  #useOf(placeholder: Placeholder): Use {
    const count = (wanted: number | Selector | undefined): Use["width"] =>
      typeof wanted === "object" ? this.#select(wanted, placeholder) : wanted;
    // `.*` takes its argument before the value does.
    const precision = count(placeholder.precision);
    return {
      placeholder,
      precision,
      width: count(placeholder.width),
      value: this.#select(placeholder.argument, placeholder),
    };
  }

  #select(selector: Selector, placeholder: Placeholder): Argument {
    const given = this.#given;
    if (selector.kind === "name")
      return (
        given.find(({ name }) => name === selector.name) ??
        this.#variable(selector.name, placeholder)
      );
    const index = selector.kind === "next" ? this.#next++ : selector.index;
    if (index < given.length) return given[index];
    const there =
      given.length === 0
        ? "are none"
        : given.length === 1
          ? "is only 1"
          : `are only ${given.length}`;
    const help =
      selector.kind === "next"
        ? "add an argument, or write `{{}}` for the braces themselves"
        : "arguments are counted from 0";
    throw this.#fault(
      `this placeholder needs ${index + 1} argument${index === 0 ? "" : "s"}, but there ${there}`,
      this.#spanOf(placeholder),
      help,
    );
  }

  /** `{name}` without such an argument is a variable of whoever wrote the string. */
  #variable(name: string, placeholder: Placeholder): Argument {
    if (wordKind(name) === "keyword" && name !== "this") {
      throw this.#fault(
        `there is no argument \`${name}\`, and no variable can have that name`,
        this.#spanOf(placeholder),
        `add the argument \`${name} = …\``,
      );
    }
    const value = this.#literal.respell(wordKind(name), name);
    // A string from `concat!` counts as written by whoever wrote that call.
    if (value.mark !== null && macroOf(value.mark)?.kind !== "rules")
      value.mark = value.mark.expansion.call.mark;
    return { name, value };
  }

  #checkArguments(used: readonly Argument[]): void {
    this.#given.forEach((argument, i) => {
      const { name, value } = argument;
      const earlier = this.#given.slice(0, i).filter((other) => other.name !== null);
      if (name === null && earlier.length > 0)
        throw this.#fault(
          "this argument has no name, but follows one that has",
          value,
          "put the named arguments last",
        );
      if (earlier.some((other) => other.name === name))
        throw this.#fault(`two arguments are named \`${name}\``, value, "remove one of them");
      if (!used.includes(argument)) {
        throw this.#fault(
          "the format string never uses this argument",
          value,
          `add \`{${name ?? ""}}\` to it, or remove the argument`,
        );
      }
    });
  }

  /** Each argument is evaluated once and in order, whatever the string does with it. */
  #needsSaving(used: readonly Argument[]): boolean {
    const given = this.#given;
    if (given.every(({ value }) => bare(value).trees === null)) return false;
    const uses = used.filter((argument) => given.includes(argument));
    return uses.length !== given.length || uses.some((argument, i) => argument !== given[i]);
  }

  #save(argument: Argument, index: number): Token[] {
    const make = this.#make;
    const name = make.word(`argument${index}`);
    this.#saved.set(argument, name);
    const tokens = [make.word("const"), name, make.punct("="), argument.value];
    return [...tokens.map((token) => token.withSpacing(SPACE)), make.punct(";")];
  }

  #valueOf(argument: Argument): Token {
    return (this.#saved.get(argument) ?? argument.value).withSpacing(0);
  }

  #formatted({ placeholder, value, width, precision }: Use): Token[] {
    const make = this.#make;
    const { fill, align, sign, alternate, zeros, type } = placeholder;
    const settings = Object.entries({
      type,
      alternate,
      sign,
      zeros,
      fill,
      align,
      width,
      precision,
    });
    const properties = settings.flatMap(([key, setting]) => {
      if (setting === undefined || setting === false || setting === "") return [];
      const token =
        typeof setting === "object"
          ? this.#valueOf(setting)
          : typeof setting === "string"
            ? make.string(setting)
            : typeof setting === "number"
              ? make.token("number", String(setting))
              : make.word("true");
      return [
        make.punct(","),
        make.word(key).withSpacing(SPACE),
        make.punct(":"),
        token.withSpacing(SPACE),
      ];
    });
    if (properties.length === 0) return [this.#valueOf(value)];
    const spec = make.tree("{", properties.slice(1)).withSpacing(SPACE);
    return [
      make.word(type.endsWith("?") ? "inspect" : "display"),
      make.tree("(", [this.#valueOf(value), make.punct(","), spec]),
    ];
  }

  /** The stretch of the literal, if no escape before its end blurs where that is. */
  #spanOf({ start, end }: { readonly start: number; readonly end: number }): Span {
    const { source, origin, start: quote } = this.#literal;
    const isExact = source.text.startsWith(this.#text.slice(0, end), quote + 1);
    return isExact
      ? { source, origin, start: quote + 1 + start, end: quote + 1 + end }
      : this.#literal;
  }

  #fault(message: string, span: Span, help: string): CompileError {
    return new CompileError("bad-input", message, span, { help, within: this.#expansion });
  }
}

/** In the order in which the generated code evaluates them. */
function argumentsOf({ value, width, precision }: Use): Argument[] {
  return [value, width, precision].filter((part) => typeof part === "object");
}

/** Text for a template literal that stays on one line. */
function escape(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|`|\$(?=\{)|[\u2028\u2029]/g, (found) => {
      if (found === '\\"') return '"';
      if (found.length === 2) return found;
      return found === "`" || found === "$"
        ? `\\${found}`
        : `\\u${found.charCodeAt(0).toString(16)}`;
    });
}
