// Finds the stretches of a file that a formatter must leave as they are. A macro sees the tokens of
// its input, and `stringify!` even their spacing, so a comma or a quote there may change the result.

import { MacroError } from "../../diagnostics/diagnostic.ts";
import { diagnose } from "../../diagnostics/report.ts";
import type { Range } from "../../inspection/segments.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { callLengthAt } from "../../syntax/grammar/calls.ts";
import { read } from "../../syntax/lexer/reader.ts";
import { Budget, DEFAULT_LIMITS } from "../../syntax/limits.ts";
import { ParserDriver } from "../../syntax/parser/driver.ts";
import type { Source } from "../../syntax/source.ts";
import { forEachLevel, TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, hasBreak, isWord, Token } from "../../syntax/tokens/token.ts";
import { ownTokensOf } from "../../syntax/tree/accessors.ts";
import type { Role } from "../../syntax/tree/kinds.ts";
import { firstToken, lastToken, NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { exportAround } from "../../syntax/tree/queries.ts";
import { type CallInput, InputReader, rangeOf } from "./inputs.ts";
import { Names } from "./names.ts";

export interface Verbatim extends Range {
  /**
   * - `call`: stands where a name could.
   * - `open-call`: a call that is a statement or member, and has no terminator.
   * - `statement`: a whole statement or member of a class, with its terminator if it has one.
   * - `clauses`: a call that comes before the first `case` of a `switch`.
   * - `attribute`: one whose item may be formatted.
   */
  readonly kind: "call" | "open-call" | "statement" | "clauses" | "attribute";
  readonly position: Role | null;
  /** Set if it is a call whose input is formatted after all. */
  readonly input?: CallInput | null;
}

export interface Outline {
  /** In order. One lies within another only if that has an `input`. */
  readonly stretches: readonly Verbatim[];
  /** The offsets at which a statement ends only because an attribute comes next. */
  readonly semicolons: readonly number[];
  /** The offsets of the line breaks that are part of a token. */
  readonly literalBreaks: ReadonlySet<number>;
}

const VALUES = new Set("expression statements cases arguments array jsx-child".split(" "));
const STATEMENT_LISTS = new Set("statements block function-body namespace-body cases".split(" "));
const PARENTHESES = new Set(["parenthesized", "parenthesized-type", "target"]);
const NEEDS_NAME = new Set(["new", "decorator"]);
const CONTINUES = /^[([`+\-*/<]|^in(?:stanceof)?$/;

/** The attributes that do not look at their item's tokens. */
const BLIND = new Set(
  "cfg macro_export proc_macro proc_macro_attribute proc_macro_derive".split(" "),
);
/** Those that the standard derives read. These go by what an item means, not by how it is written. */
const HELPERS = new Set(["serde", "default"]);

/** @throws {MacroError} if macro syntax stands in code that is not valid. */
export function outlineOf(source: Source): Outline {
  try {
    const { trees } = read(source, DEFAULT_LIMITS);
    const outliner = new Outliner(source);
    const stretches = outliner.stretchesIn(trees);
    return { stretches, semicolons: outliner.semicolons, literalBreaks: literalBreaksIn(trees) };
  } catch (error) {
    throw error instanceof CompileError ? new MacroError([diagnose(error, "error")]) : error;
  }
}

class Outliner {
  readonly semicolons: number[] = [];
  readonly #source: Source;
  readonly #parser = new ParserDriver(new Budget(DEFAULT_LIMITS));
  readonly #names = new Names();
  readonly #found: Verbatim[] = [];
  /** Where a semicolon is inserted before a `#`. */
  readonly #beforeAttributes = new Set<number>();
  /** The items that only standard derives read. */
  readonly #derived: Range[] = [];

  constructor(source: Source) {
    this.#source = source;
  }

  stretchesIn(trees: TokenStream): Verbatim[] {
    const source = this.#source;
    const whole = new Token("group", "", 0, source, 0, 0, source.text.length).withTrees(trees);
    const root = Object.assign(new Node("statements", NO_PARTS, whole), {
      role: "statements",
      isUnparsed: true,
    });
    // What a node is depends on the names around it, and decides whether it has names inside.
    for (let level: Node[] = [root]; level.length > 0;)
      level = this.#undecidedIn(level).flatMap((node) => this.#decide(node));

    let end = 0;
    return this.#found
      .sort((a, b) => a.start - b.start || b.end - a.end)
      .filter((stretch) => {
        if (stretch.start < end) return false;
        if (!stretch.input) end = stretch.end;
        return true;
      });
  }

  /** Notes the names within the nodes, and gives the parts that may be macro syntax. */
  #undecidedIn(nodes: readonly Node[]): Node[] {
    const undecided: Node[] = [];
    const pending = nodes.toReversed();
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node.isUnparsed) this.#parser.openInPlace(node, false);
      if (node.kind === "binding") this.#names.noteBinding(node);
      if (node.kind === "semicolon" && node.token.text === "#")
        this.#beforeAttributes.add(node.token.gap);
      if (node.kind === "definition") {
        this.#names.noteDefinition(node.textAt(2));
        this.#keep(exportAround(node) ?? node, "statement");
      }
      if (["call", "attributed", "unknown", "non-null"].includes(node.kind)) undecided.push(node);
      if (node.kind === "attributed") continue;
      for (const child of node.children().toReversed()) pending.push(child);
    }
    return undecided;
  }

  /** Gives the ordinary code within the node that has yet to be looked at. */
  #decide(node: Node): Node[] {
    if (node.kind === "attributed") return this.#attributed(node);
    if (node.kind === "non-null") this.#guardedName(node);
    else if (node.kind === "unknown") this.#rejectMacrosIn(node);
    else {
      const assertion = this.#asAssertion(node);
      if (assertion !== null) return [assertion];
      this.#call(node);
      return this.#openInput(node);
    }
    return [];
  }

  #mayBeMacro(call: readonly Token[]): boolean {
    const opener = call.at(-1)!.text;
    return opener === "{" || this.#names.mayBeMacro(call[0].text, call.length > 3, opener);
  }

  #asAssertion(call: Node): Node | null {
    const tokens = call.parts as Token[];
    if (!VALUES.has(call.role!) || this.#mayBeMacro(tokens)) return null;
    const holder = new Node("embedded", []);
    holder.parent = call;
    const options = { startsWithAssertion: true };
    const failure = this.#parser.parse(holder, TokenStream.of([...tokens]), "expression", options);
    return failure === null && this.#parser.holds(holder.parts, 0) ? holder : null;
  }

  #call(call: Node): void {
    const parent = call.parent!;
    if (parent.kind === "call-statement") return this.#callStatement(parent, call);
    const hasCompany = call.role === "jsx-child" && parent.parts.length > 1;
    if (hasCompany) return this.#keepStatementAround(call);
    // In parentheses a call is one value, and without them it may be a list or statements.
    let node = call;
    while (PARENTHESES.has(node.parent!.kind) && node.parent!.parts.length === 1)
      node = node.parent!;
    this.#keep(node, "call", call.role);
  }

  /** Lets the input of the call that was just kept be formatted, if it may. Gives the code in it. */
  #openInput(call: Node): Node[] {
    const [name, , brackets, extra] = ownTokensOf(call);
    const kept = this.#found[this.#found.length - 1];
    const macro = extra === undefined ? this.#names.standardName(name.text) : undefined;
    const isCall = kept.start === name.start && (kept.kind === "call" || kept.kind === "open-call");
    // Prettier would put a call in parentheses after `new` or `@`.
    const isOperand = VALUES.has(call.role ?? "") && !NEEDS_NAME.has(call.container.kind);
    if (macro === undefined || !isCall || !isOperand) return [];
    const reader = new InputReader(this.#parser);
    const input = reader.read(macro, name, brackets);
    if (input === null) return [];
    this.#found[this.#found.length - 1] = { ...kept, input };
    return reader.code.map((code) => {
      const holder = new Node("embedded", [code]);
      holder.parent = call;
      return holder;
    });
  }

  #callStatement(statement: Node, call: Node): void {
    const { role } = call;
    const isMember = role === "class-body" || role === "type-members";
    if (!isMember && !this.#names.isStandard(call.textAt(0))) this.#noteStatements(call);
    const end = lastToken(statement);
    const isOpen = end === lastToken(call);
    const written = hasBreak(end) && !isOpen ? call : statement;
    if (role === "cases" && !followsCase(statement)) {
      const next = itemAfter(statement);
      const isApart = next === undefined || next.kind === "case" || next.kind === "call-statement";
      if (isApart && statement.parent!.kind === "cases") this.#keep(statement, "clauses");
      else this.#keepStatementAround(listOf(statement).parent!);
    } else if (call.textAt(-1) === "{" && role !== "type-members") this.#keep(written, "statement");
    else this.#keep(call, isOpen ? "open-call" : "call", role);
  }

  #attributed(node: Node): Node[] {
    const attributes = node.children().filter(({ kind }) => kind === "attribute");
    const items = node.children().slice(attributes.length);
    const insides = attributes.map(({ parts }) => (parts.at(-1) as Token).trees!.toArray());
    // Prettier would move an attribute past a union's `|` or a decorator, as it does a comment.
    const mayMove =
      node.container.kind === "union" ||
      (items.length > 0 &&
        rangeOf(items[0]).start < rangeOf(attributes[attributes.length - 1]).start);
    const isPlain = !mayMove && items[0]?.kind !== "empty";
    if (isPlain && insides.every((inside) => this.#isBlind(inside, node))) {
      for (const attribute of attributes) this.#keep(attribute, "attribute");
      const { gap } = firstToken(node);
      if (
        this.#beforeAttributes.has(gap) &&
        CONTINUES.test(items[0] ? firstToken(items[0]).text : "")
      )
        this.semicolons.push(gap);
      return items;
    }
    this.#noteStatements(node);
    if (node.parent!.kind === "class-body") this.#keep(node, "statement");
    else this.#keepStatementAround(items[0]?.kind === "case" ? node.parent!.parent! : node);
    return [];
  }

  /** Whether an attribute, given by its inside, makes the same of `item` once that is formatted. */
  #isBlind([name = END, input = END]: readonly Token[], item: Node): boolean {
    const range = rangeOf(item);
    if (HELPERS.has(name.text))
      return this.#derived.some(({ start, end }) => start <= range.start && range.end <= end);
    if (name.text !== "derive") return BLIND.has(name.text) && input.text !== ".";
    const derives = input.trees?.toArray().filter(({ text }) => text !== ",") ?? [];
    const areStandard = derives.every(({ text }) => this.#names.isStandard(text));
    if (areStandard) this.#derived.push(range);
    return areStandard;
  }

  /** `(vec)![0]` is how to index a variable that has a macro's name. */
  #guardedName(assertion: Node): void {
    const [operand] = assertion.children();
    const after = assertion.parent!.parts[1];
    if (operand.kind !== "parenthesized" || after === undefined) return;
    let inside = operand;
    while (inside.kind === "parenthesized" && inside.parts.length === 1)
      [inside] = inside.children();
    const isPath = inside.kind === "member";
    while (inside.kind === "member") [inside = operand] = inside.children();
    if (inside.kind !== "reference") return;
    if (this.#names.mayBeMacro(inside.token.text, isPath, firstToken(after).text))
      this.#keep(operand, "call", "expression");
  }

  /** Prettier may know syntax that the grammar does not, and would take a call in it for TypeScript. */
  #rejectMacrosIn(unknown: Node): void {
    const { expected, token } = this.#parser.unknown.get(unknown)!;
    forEachLevel(TokenStream.of([...(unknown.parts as Token[])]), (trees) => {
      for (let i = 0; i < trees.length; i++) {
        const [first, second] = [trees.at(i), trees.at(i + 1)];
        const length = callLengthAt(trees, i);
        const isMacro =
          length > 0
            ? this.#mayBeMacro(trees.slice(i, i + length).toArray())
            : (first.text === "#" && second.text === "[") ||
              (first.text === "macro_rules" && second.text === "!" && isWord(trees.at(i + 2)));
        if (!isMacro) continue;
        const message = `expected ${expected}, found ${describe(token)}`;
        throw new CompileError("syntax", message, token === END ? first : token);
      }
    });
  }

  #noteStatements(node: Node): void {
    const { start, end } = rangeOf(node);
    this.#names.noteStatements(this.#source.text.slice(start, end));
  }

  #keepStatementAround(node: Node): void {
    while (!STATEMENT_LISTS.has(node.parent!.kind)) node = node.parent!;
    const isLabel = node.kind === "case" || node.child("case") !== undefined;
    if (isLabel) this.#keepStatementAround(node.parent!.parent!);
    else this.#keep(node, "statement");
  }

  #keep(node: Node, kind: Verbatim["kind"], position: Role | null = null): void {
    this.#found.push({ ...rangeOf(node), kind, position });
  }
}

function listOf(statement: Node): Node {
  return statement.parent!.kind === "cases" ? statement.parent! : listOf(statement.parent!);
}

function followsCase(statement: Node): boolean {
  const { start } = rangeOf(statement);
  const label = listOf(statement)
    .children()
    .find((item) => item.kind === "case" || item.child("case"));
  return label !== undefined && rangeOf(label).start < start;
}

function itemAfter(statement: Node): Node | undefined {
  const items = statement.parent!.children();
  const next = items[items.indexOf(statement) + 1];
  return next?.child("case") ?? next;
}

function literalBreaksIn(file: TokenStream): Set<number> {
  const breaks = new Set<number>();
  forEachLevel(file, (trees) => {
    for (const { kind, source, start, end } of trees.toArray()) {
      if (kind !== "text" && kind !== "string") continue;
      for (const { index } of source.text.slice(start, end).matchAll(/\n/g))
        breaks.add(start + index);
    }
  });
  return breaks;
}
