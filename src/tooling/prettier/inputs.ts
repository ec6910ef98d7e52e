// Takes apart the input of a standard macro. We know what those do with their tokens, so the code in
// there may be formatted, except what they print as it is written: `dbg!(x)`, `assert!(condition)`.

import {
  type Arm,
  type ArmHead,
  isBlock,
  parseMatch,
  parseMatches,
} from "../../expansion/built-ins/match/arms.ts";
import { readAsObject } from "../../expansion/placement/braces.ts";
import type { Range } from "../../inspection/segments.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { ParserDriver } from "../../syntax/parser/driver.ts";
import { forEachLevel, TokenStream } from "../../syntax/tokens/token-stream.ts";
import { BLOCK, COMMENT, type Token } from "../../syntax/tokens/token.ts";
import { statementsIn } from "../../syntax/tree/edit.ts";
import type { Role } from "../../syntax/tree/kinds.ts";
import { descendants, firstToken, lastToken, type Node } from "../../syntax/tree/node.ts";

/** Code in an input. `text` stays as it is written. */
export interface InputCode extends Range {
  readonly kind: "expression" | "statement" | "text";
}

export interface InputPattern extends Range {
  readonly kind: "pattern";
  readonly attributes: readonly Range[];
  readonly tokens: readonly Token[];
  readonly guard: InputCode | null;
}

export interface InputArms extends Range {
  readonly kind: "arms";
  readonly arms: readonly { readonly pattern: InputPattern; readonly result: InputCode }[];
}

export type InputItem =
  | InputCode
  | InputPattern
  | InputArms
  /** `width = 8` after a format string. */
  | (Range & { readonly kind: "named"; readonly name: Token; readonly value: InputCode });

export interface CallInput {
  readonly shape: "arguments" | "array" | "repeat" | "block";
  /** The macro's name, with its `!`. */
  readonly callee: string;
  readonly items: readonly InputItem[];
}

/** The macros that take a format string, and how many arguments before it they print as written. */
const QUOTED_ARGUMENTS: ReadonlyMap<string, number> = new Map(
  [
    "format println eprintln panic todo unimplemented unreachable",
    "assert debug_assert",
    "assert_eq assert_ne debug_assert_eq debug_assert_ne",
  ].flatMap((names, count) => names.split(" ").map((name) => [name, count] as const)),
);

const JUMPS = new Set(["return", "throw", "break", "continue"]);

/** Reads one call. */
export class InputReader {
  /** The code that will be formatted, for the caller to look for macros in. */
  readonly code: Node[] = [];
  readonly #parser: ParserDriver;
  #isUnderstood = true;

  constructor(parser: ParserDriver) {
    this.#parser = parser;
  }

  /** `macro` is the name that the standard library exports. Gives `null` if the call must stay as it is. */
  read(macro: string, name: Token, input: Token): CallInput | null {
    try {
      const [shape, items] = this.#read(macro, input);
      return this.#isUnderstood && items.length > 0
        ? { shape, callee: `${name.text}!`, items }
        : null;
    } catch (error) {
      if (error instanceof CompileError) return null;
      throw error;
    }
  }

  #read(macro: string, input: Token): [CallInput["shape"], InputItem[]] {
    const { inside, closer, text } = input;
    const quoted = QUOTED_ARGUMENTS.get(macro);
    if (macro === "block" && text === "{") return ["block", [this.#block(input)]];
    if (macro === "vec" && text === "[") {
      const semicolon = inside.toArray().findIndex((token) => token.text === ";");
      if (semicolon < 0) return ["array", this.#list(inside, "array").map((n) => this.#item(n))];
      const sides = [inside.slice(0, semicolon), inside.slice(semicolon + 1)];
      return ["repeat", sides.map((side) => this.#operand(side))];
    }
    if (text !== "(") return ["arguments", []];
    if (macro === "match") {
      const { subject, braces, arms } = parseMatch(inside, closer, this.#parser);
      return ["arguments", [this.#operand(subject.inside), this.#arms(braces, [...arms])]];
    }
    if (macro === "matches") {
      const { subject, head } = parseMatches(inside, closer, this.#parser);
      return ["arguments", [this.#operand(subject.inside), this.#pattern(head, [])]];
    }
    const nodes = quoted === undefined ? [] : this.#list(inside, "arguments");
    return ["arguments", nodes.map((node, i) => this.#argument(node, i - (quoted ?? 0)))];
  }

  #list(inside: TokenStream, role: Role): Node[] {
    const list = this.#parser.read(inside, role);
    const items = list?.children() ?? [];
    const hasHole = list?.parts.some((_, i) => i % 2 === 0 && list.textAt(i) === ",");
    return hasHole || items.some(({ kind }) => kind === "attributed") ? [] : items;
  }

  /** `index` is 0 for the format string. */
  #argument(node: Node, index: number): InputItem {
    if (index < 0) return { kind: "text", ...rangeOf(node) };
    const [name, value] = node.children();
    if (node.kind !== "assignment" || name.kind !== "reference" || node.textAt(1) !== "=")
      return this.#item(node);
    return { kind: "named", name: name.token, value: this.#item(value), ...rangeOf(node) };
  }

  #item(node: Node): InputCode {
    this.code.push(node);
    return { kind: "expression", ...rangeOf(node) };
  }

  /** Parentheses count here: `match!((x), …)` tests a copy of `x`. */
  #operand(trees: TokenStream): InputCode {
    return this.#code(
      trees,
      trees.length === 1 && trees.at(0).text === "(" ? "text" : "expression",
    );
  }

  #code(trees: TokenStream, kind: InputCode["kind"]): InputCode {
    const node = this.#parser.read(trees, kind === "statement" ? "statements" : "expression");
    this.#isUnderstood &&= kind === "text" || node !== null;
    if (node !== null && kind !== "text") this.code.push(node);
    return { kind, start: trees.at(0).start, end: trees.at(trees.length - 1).end };
  }

  #arms({ start, end }: Token, arms: readonly Arm[]): InputArms {
    const each = arms.map((arm) => ({
      pattern: this.#pattern(arm, arm.attributes),
      result: this.#result(arm.result),
    }));
    return { kind: "arms", start, end, arms: each };
  }

  #pattern({ written, guard }: ArmHead, attributes: Arm["attributes"]): InputPattern {
    const tokens = written.toArray();
    const all = [...attributes.flat(), ...tokens];
    // A comment in a pattern would have no node to go with.
    forEachLevel(TokenStream.of(all), (level) => {
      for (const token of level.toArray()) {
        const flags = (token === all[0] ? 0 : token.flags) | (token.close?.flags ?? 0);
        this.#isUnderstood &&= (flags & COMMENT) === 0;
      }
    });
    return {
      kind: "pattern",
      start: all[0].start,
      end: all[all.length - 1].end,
      attributes: attributes.map(([{ start }, { end }]) => ({ start, end })),
      tokens,
      guard: guard && this.#code(guard.inside, "expression"),
    };
  }

  #result(result: Token): InputCode {
    if (result.text === ":expr") return this.#code(result.inside, "expression");
    if (result.text === ":stmt")
      return this.#code(result.inside, JUMPS.has(result.inside.at(0).text) ? "statement" : "text");
    if (isBlock(result, this.#parser)) return this.#block(result);
    return this.#code(TokenStream.of([result]), "expression");
  }

  /** Prettier would take an object at the end for a block, and may leave `{ a: 1; }` or `{ ; }` an object. */
  #block(braces: Token): InputCode {
    const trees = TokenStream.of([braces.withFlags(braces.flags | BLOCK)]);
    const [block] = this.#parser.read(trees, "statements")?.children() ?? [];
    const mayBeObject = (node: Node): boolean =>
      node.kind === "block" &&
      node !== block &&
      (node.container.kind === "block" || node.container.kind === "cases") &&
      readAsObject(node.token, this.#parser) !== null;
    const [first] = block === undefined ? [] : statementsIn(block);
    const isSafe =
      first !== undefined &&
      first.kind !== "labelled" &&
      ![...descendants([block])].some(mayBeObject);
    return this.#code(trees, isSafe ? "statement" : "text");
  }
}

export function rangeOf(node: Node): Range {
  return { start: firstToken(node).start, end: lastToken(node).end };
}
