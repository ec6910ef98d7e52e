// What the derives have in common: the function that they declare, and the functions that it calls.

import {
  type Context,
  type Item,
  join,
  parseItem,
  quote,
  type Token,
  type Tokens,
} from "../../proc/index.ts";
import { readItem } from "./read-item.ts";
import type { Shape, ShapeOf } from "./shape.ts";

export abstract class Derivation {
  readonly item: Item;
  readonly shape: Shape;
  readonly context: Context;
  /** The `debug` of `debugUser`. It also names the file of run-time helpers. */
  readonly #verb: string;
  readonly #usedParameters = new Set<string>();
  readonly #helpers = new Map<string, Token>();

  constructor(verb: string, tokens: Tokens, context: Context) {
    this.#verb = verb;
    this.context = context;
    this.item = parseItem(tokens);
    this.shape = readItem(this.item, context);
  }

  /** The function to pass for a type argument. */
  protected abstract argumentFor(shape: Shape): Tokens;

  /** The type of the function for a type parameter, and its default. */
  protected abstract parameterFor(type: Token): Tokens;

  /** The derived type, with its own parameters as arguments. */
  protected get type(): Tokens {
    const { name, typeParameters } = this.item;
    return typeParameters.length === 0 ? [name] : quote`${name}<${join(typeParameters, ",")}>`;
  }

  protected declare(parameters: readonly Tokens[], result: Tokens, body: Tokens): Tokens {
    const { name, modifiers, generics, typeParameters } = this.item;
    const exported = modifiers.includes("export") ? quote`export` : [];
    const functions = typeParameters.map(
      (type) => quote`${this.#nameFor(type)}: ${this.parameterFor(type)}`,
    );
    // A function's type parameters have no variance.
    const invariant = generics.filter(
      ({ text }, i) =>
        !(
          ["in", "out"].includes(text) &&
          generics[i + 1].kind === "ident" &&
          generics[i + 1].text !== "extends"
        ),
    );
    return quote`${exported} function ${{ ...name, text: this.#verb + name.text }}${invariant}(${join([...parameters, ...functions], ",")}): ${result} {
      ${body}
    }`;
  }

  /** Calls the function of a type parameter, or the one that stands beside another type. */
  protected delegate({ path, arguments: shapes }: ShapeOf<"named">, ...values: Tokens[]): Tokens {
    const last = path.at(-1)!;
    const isParameter =
      path.length === 1 && this.item.typeParameters.some(({ text }) => text === last.text);
    const callee = isParameter
      ? this.functionOfParameter(last)
      : this.context.beside(path, this.#verb);
    const functions = shapes.map((shape) => this.argumentFor(shape));
    return quote`${callee}(${join([...values, ...functions], ",")})`;
  }

  protected functionOfParameter(use: Token): Token {
    this.#usedParameters.add(use.text);
    return this.#nameFor(use);
  }

  /** The underscore is for `noUnusedParameters`. */
  #nameFor(type: Token): Token {
    const prefix = this.#usedParameters.has(type.text) ? "" : "_";
    return { ...type, text: prefix + this.#verb + type.text };
  }

  helper(name: string, file = this.#verb): Token {
    if (!this.#helpers.has(name))
      this.#helpers.set(name, this.context.import(`./runtime/derived/${file}.js`, name));
    return this.#helpers.get(name)!;
  }

  refuse({ tokens, reason }: { tokens: Tokens; reason: string }): never {
    return this.context.error(
      tokens,
      `cannot derive \`${this.#verb}${this.item.name.text}\` for this: ${reason}`,
    );
  }
}
