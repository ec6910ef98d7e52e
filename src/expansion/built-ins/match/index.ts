// `match!` and `matches!`. A call goes through these steps:
//
//     arms.ts, pattern-parser.ts    tokens to patterns
//     tests.ts                      a pattern to the tests that it makes
//     decisions.ts                  the tests of all arms to branches that share them
//     statements.ts, conditions.ts  branches to code
//     types.ts                      patterns to types, if the code is for a type checker

import type { BuiltInFunction } from "../../../model/built-in.ts";
import { isTypeChecked, type Run } from "../../../model/run.ts";
import { CompileError, type Warning } from "../../../syntax/compile-error.ts";
import { innermostTrees, makeOpaque } from "../../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../../syntax/tokens/origin.ts";
import { type Quote, quote } from "../../../syntax/tokens/quote.ts";
import { TokenMaker } from "../../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../../syntax/tokens/token-stream.ts";
import { BLOCK, isWord, type Token } from "../../../syntax/tokens/token.ts";
import { Node } from "../../../syntax/tree/node.ts";
import { resolveAttributes } from "../../attributes/built-in.ts";
import { type Arm, type ArmHead, isBlock, parseMatch, parseMatches } from "./arms.ts";
import { type Audience, ConditionWriter } from "./conditions.ts";
import { decide, type MatchRow, type ArmOutcome, outcomesIn } from "./decisions.ts";
import { areExclusive } from "./exclusion.ts";
import { boundNames, classesAsNames, looksLikeClass } from "./names.ts";
import { badPattern } from "./pattern-parser.ts";
import { lines, writeStatements } from "./statements.ts";
import { type Fit, type PatternBinding, SUBJECT, type Test, TestMaker } from "./tests.ts";
import { TypeWriter } from "./types.ts";

export const match: BuiltInFunction = (input, expansion, { run }) =>
  within(expansion, () => {
    const { subject, arms } = parseMatch(input, expansion.close, run.parser);
    const compiler = new MatchCompiler(subject, expansion, run);
    compiler.addArms(arms);
    return compiler.block(null);
  });

export const matches: BuiltInFunction = (input, expansion, { run }) =>
  within(expansion, () => {
    const { subject, head } = parseMatches(input, expansion.close, run.parser);
    // A checker is shown `a.b` as if it were a variable, so that it narrows that as an `if` would.
    const isNarrowed = run.target.kind === "checker" && isPropertyPath(subject.inside);
    const path = isNarrowed ? makeOpaque(":path", subject.inside, subject) : null;
    const compiler = new MatchCompiler(path ?? subject, expansion, run);
    const make = new TokenMaker(expansion);
    compiler.add(head, make.word("true"));
    return compiler.condition() ?? compiler.block(make.word("false"));
  });

/** The parser knows of no call, so its errors are told here which one they are in. */
function within(expansion: Expansion, compile: () => Token[]): TokenStream {
  try {
    return TokenStream.of(compile());
  } catch (error) {
    if (!(error instanceof CompileError) || error.details.within !== undefined) throw error;
    const { code, message, span, details } = error;
    throw new CompileError(code, message, span, { ...details, within: expansion });
  }
}

function isKept({ attributes }: Arm, expansion: Expansion, run: Run): boolean {
  if (attributes.length === 0) return true;
  const nodes = attributes.map((tokens) => new Node("attribute", [...tokens]));
  const left = resolveAttributes(run, new Node("attributed", nodes), expansion);
  if (left === null || left.length === 0) return left !== null;
  const help = "only `#[cfg(…)]` and `#[cfg_attr(…)]` can";
  throw badPattern(`\`#[${left[0].name.text}]\` cannot stand before an arm`, left[0].name, help);
}

interface CompiledArm {
  readonly head: ArmHead;
  readonly outcome: ArmOutcome;
  readonly fits: readonly Fit[];
}

class MatchCompiler {
  readonly #expansion: Expansion;
  readonly #run: Run;
  readonly #code: Quote;
  readonly #tests: TestMaker;
  readonly #conditions: ConditionWriter;
  readonly #types: TypeWriter | null;
  readonly #arms: CompiledArm[] = [];
  /** The variable that is tested, and the statement that declares it unless it is the caller's. */
  readonly #subject: Token;
  readonly #declaration: Token[];
  readonly #isArray: boolean;

  constructor(subject: Token, expansion: Expansion, run: Run) {
    const make = new TokenMaker(expansion);
    const code = quote(make);
    const isPath = subject.text === ":path";
    const only = isPath ? subject : subject.inside.length === 1 ? subject.inside.at(0) : null;
    // A variable is tested as it is, so that the arms see it narrowed.
    const isVariable = only !== null && (isPath || isName(only));
    this.#expansion = expansion;
    this.#run = run;
    this.#code = code;
    this.#isArray = only?.text === "[";
    this.#subject = isVariable ? only : make.word("subject");
    // With `satisfies`, each element keeps its own type.
    const value = this.#isArray ? code`${subject} satisfies [] | unknown[]` : [subject];
    this.#declaration = isVariable ? [] : code`const ${this.#subject} = ${value};`;
    this.#tests = new TestMaker(run.budget);
    this.#conditions = new ConditionWriter(make, code, this.#subject, audienceOf(run));
    this.#types = isTypeChecked(run) ? new TypeWriter(make, code, this.#subject) : null;
  }

  /** What follows an arm that takes every value is left out, so it does no harm if it is no arm. */
  addArms(arms: Iterable<Arm>): void {
    try {
      for (const arm of arms) {
        if (!isKept(arm, this.#expansion, this.#run)) continue;
        if (this.#isClosed) {
          const help =
            "a name binds: to compare, write `x if x === name`, and for a class, `Class {}`";
          const message = "the arm before this one takes every value";
          return this.#warn(
            new CompileError("unreachable-arm", message, arm.written.at(0), { help }),
          );
        }
        this.add(arm, arm.result);
      }
    } catch (error) {
      if (!this.#isClosed || !(error instanceof CompileError)) throw error;
      const message = "this is left out, since the arm before it takes every value";
      this.#warn(
        new CompileError("unreachable-arm", message, error.span, { label: error.message }),
      );
    }
  }

  get #isClosed(): boolean {
    const last = this.#arms.at(-1);
    return last?.head.guard === null && last.fits[0].tests.length === 0;
  }

  add(head: ArmHead, result: Token): void {
    const { pattern, guard } = head;
    if (boundNames(pattern).some(looksLikeClass)) {
      for (const warning of classesAsNames(pattern, guard ? [guard, result] : [result]))
        this.#warn(warning);
    }
    // A checker sees an arm once, with the types of all its alternatives.
    const splits = guard !== null && this.#run.target.kind !== "checker";
    const isOpen = (test: Test): boolean =>
      !this.#isArray || test.kind !== "array" || test.place !== SUBJECT;
    const fits = this.#tests
      .fitsOf(pattern, splits)
      .map(({ tests, bindings }) => ({ tests: tests.filter(isOpen), bindings }));
    this.#arms.push({ head, fits, outcome: { guard, result: this.#asExpression(result) } });
  }

  /** The one arm as a condition, which narrows a variable, if it needs no statement. */
  condition(): Token[] | null {
    const code = this.#code;
    const [{ head, fits }] = this.#arms;
    const [{ tests, bindings }] = fits;
    const usesNames = head.guard !== null && (bindings.length > 0 || fits.length > 1);
    if (this.#declaration.length > 0 || usesNames) return null;
    this.#conditions.checks.push(...this.#keyChecks().flatMap((check) => code`${check},`));
    const condition = this.#conditions.all(tests, head.guard && code`!!${head.guard}`);
    return this.#conditions.declarations.length > 0 ? null : condition;
  }

  /** `otherwise` is the result if no arm fits. Without one, that is an error. */
  block(otherwise: Token | null): Token[] {
    const code = this.#code;
    const rows = this.#arms.flatMap(({ fits, outcome }) =>
      fits.map(({ tests, bindings }): MatchRow => ({ tests, bindings, outcome })),
    );
    const last = { guard: null, result: otherwise ?? this.#failure() };
    rows.push({ tests: [], bindings: [], outcome: last });
    const decisions = decide(rows, this.#run.budget);
    this.#warnOfUnreachable(new Set(outcomesIn(decisions)));
    const statements = writeStatements(decisions, {
      expansion: this.#expansion,
      code,
      conditions: this.#conditions,
      savesTags: this.#run.target.kind !== "checker",
      valueOf: (binding) => this.#valueOf(binding),
    });
    const checks = this.#keyChecks().map((check) => code`${check};`);
    const [braces] = code`{
      ${lines([this.#declaration, ...this.#conditions.declarations, ...checks, statements])}
    }`;
    return [capture(asBlock(braces))];
  }

  #failure(): Token {
    const code = this.#code;
    const patterns = this.#arms.flatMap(({ head }) => (head.guard ? [] : [head.pattern]));
    const statement =
      this.#types === null
        ? code`throw unmatched(${this.#subject});`
        : code`throw unmatched<${this.#types.coverage(patterns)}>(${this.#subject});`;
    return makeOpaque(":stmt", TokenStream.of(statement), statement[0]);
  }

  #keyChecks(): Token[][] {
    const types = this.#types;
    return types === null ? [] : this.#arms.flatMap(({ head }) => types.keyChecks(head.pattern));
  }

  #valueOf(binding: PatternBinding): Token[] {
    const value = this.#conditions.valueOf(binding);
    if (this.#types === null) return value;
    const index = this.#arms.findIndex(({ fits }) => fits[0].bindings.includes(binding));
    const { head, fits } = this.#arms[index];
    const earlier = this.#arms
      .slice(0, index)
      .filter((arm) => arm.head.guard === null && !areExclusive(arm.fits[0].tests, fits[0].tests));
    if (!earlier.some((arm) => narrows(arm.fits[0].tests, binding))) return value;
    const patterns = earlier.map((arm) => arm.head.pattern);
    return this.#types.narrowed(value, binding.name, head.pattern, patterns);
  }

  #asExpression(result: Token): Token {
    const code = this.#code;
    let inner = result;
    while (inner.text === ":expr" && inner.inside.length === 1) inner = inner.inside.at(0);
    // At the start of a statement, a `block` capture would be taken for no value.
    if (inner.text === ":block") return capture(asBlock(innermostTrees(inner.inside).at(0)));
    if (result.text === ":expr" || result.trees === null) return result;
    if (result.text === "{" && !isBlock(result, this.#run.parser)) return capture(result);
    const [braces] = result.text === "{" ? [result] : code`{ ${result} }`;
    return capture(asBlock(braces));
  }

  #warnOfUnreachable(reached: ReadonlySet<ArmOutcome>): void {
    const message = "the arms before this one take every value that it fits";
    for (const { head, outcome } of this.#arms)
      if (!reached.has(outcome))
        this.#warn(new CompileError("unreachable-arm", message, head.written.at(0)));
  }

  #warn({ code, message, span, details }: Warning): void {
    const within = this.#expansion;
    this.#run.warnings.push(new CompileError(code, message, span, { ...details, within }));
  }
}

function audienceOf(run: Run): Audience {
  if (run.target.kind === "checker") return "checker";
  return run.module.source.dialect.typescript ? "typescript" : "javascript";
}

function isName({ kind, text }: Token): boolean {
  return text === "this" || (kind === "ident" && text !== "yield");
}

function isPropertyPath(trees: TokenStream): boolean {
  const [first, ...rest] = trees.toArray();
  return (
    isName(first) &&
    rest.length > 0 &&
    rest.every((token, i) => (i % 2 === 0 ? token.text === "." : isWord(token)))
  );
}

function asBlock(braces: Token): Token {
  return braces.withFlags(braces.flags | BLOCK);
}

function capture(braces: Token): Token {
  return makeOpaque(":expr", TokenStream.of([braces]), braces);
}

/** Whether failing one of the tests says something of the bound part, that TypeScript may miss. */
function narrows(tests: readonly Test[], binding: PatternBinding): boolean {
  return tests.some((test) => {
    if (test.kind === "either") return test.options.some((option) => narrows(option, binding));
    const { id } = test.place;
    return (
      id !== SUBJECT.id && binding.sources.some(({ place }) => place && id.startsWith(place.id))
    );
  });
}
