// The writing of one derived function, or of one `is!`, and of the helpers that it needs. A helper is
// written once for each type and file, at the end of the file. One that uses a local name, such as a
// class inside a function or the function for a type parameter, stays with the code that needs it.

import type { CallContext } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { appendStatements } from "../../syntax/tree/edit.ts";
import { collect } from "../collect/collector.ts";
import type { Described, TypeDescription, FieldDescription } from "../types/description.ts";
import { TypeResolver } from "../types/resolver.ts";
import { type Code, CodeWriter, mentions } from "./code.ts";
import { type Companion, ValueLinker } from "./linker.ts";
import { capitalized } from "./options.ts";

/** What the derives of one file share. It changes only once a generation can no longer be suspended. */
interface SharedHelpers {
  readonly resolver: TypeResolver;
  readonly names: Map<string, Token>;
  readonly warned: Set<Token>;
  /** Of the step at hand. */
  context: CallContext;
}

/** Where in the types the writing is. It names helpers, and places errors. */
interface Trail {
  readonly name: string;
  /** The innermost field that is written in this file. */
  readonly field?: Token | undefined;
}

interface DerivedHelper {
  readonly name: Token;
  readonly trail: Trail;
  readonly write: (name: Code) => Code;
  readonly callers: Set<DerivedHelper>;
  code: Code;
}

const MAX_NAME_LENGTH = 48;
const shared = (): { helpers?: SharedHelpers } => ({});

export class Generation extends CodeWriter {
  readonly resolver: TypeResolver;
  readonly linker: ValueLinker;
  readonly #expansion: Expansion;
  readonly #context: CallContext;
  readonly #shared: SharedHelpers;
  readonly #helpers = new Map<string, DerivedHelper>();
  readonly #unwritten: DerivedHelper[] = [];
  readonly #local = new Set<DerivedHelper>();
  readonly #companions = new Map<string, Companion | undefined>();
  readonly #warnings = new Map<Token, string>();
  #current: DerivedHelper | undefined;
  #trail: Trail;

  /** `expansion` is the call that the author wrote, and `name` that of its type. */
  constructor(expansion: Expansion, context: CallContext, name = "") {
    super(expansion);
    this.#trail = { name };
    this.#expansion = expansion;
    this.#context = context;
    this.#shared = context.run.stateOf(shared).helpers ??= sharedBy(context);
    this.#shared.context = context;
    this.resolver = this.#shared.resolver;
    this.linker = new ValueLinker(this.resolver, this, expansion, context);
  }

  /** See `Run.stateOf`. */
  stateOf<State extends object>(create: () => State): State {
    return this.#context.run.stateOf(create);
  }

  companionOf(type: Described<"reference">, verb: string): Companion | undefined {
    if (type.isUtility) return undefined;
    const key = `${verb} ${this.resolver.idOf(type)}`;
    if (!this.#companions.has(key)) this.#companions.set(key, this.linker.companionOf(type, verb));
    return this.#companions.get(key);
  }

  /** The name of the function that `write` declares. It is called later, so no chain of types is too long. */
  helper(verb: string, type: TypeDescription, write: (name: Code) => Code, variety = ""): Code {
    const key = `${verb}${variety} ${this.resolver.idOf(type)}`;
    return this.#helper(key, verb, () => this.#nameOf(type), write);
  }

  /** The call of a function at the end of the file, which gives the value of `code`. */
  atTop(code: Code): Code {
    const key = `outer ${this.#shared.names.size} ${this.#helpers.size}`;
    const write = (name: Code): Code =>
      this.declare(name, [], this.q`any`, this.q`return ${code};`);
    return this.call(this.#helper(key, "outer", () => this.#trail.name, write));
  }

  #helper(key: string, verb: string, noun: () => string, write: (name: Code) => Code): Code {
    const known = this.#shared.names.get(key);
    if (known !== undefined) return [known];
    const helper = getOrInsert(this.#helpers, key, () => {
      const trail = { ...this.#trail, name: noun().slice(-MAX_NAME_LENGTH) };
      // With a mark of its own it may share its text with any other name.
      const name = new TokenMaker(this.#expansion).word(verb + (trail.name || "Value"));
      const made = { name, trail, write, callers: new Set<DerivedHelper>(), code: [] };
      this.#unwritten.push(made);
      return made;
    });
    if (this.#current !== undefined) helper.callers.add(this.#current);
    return [helper.name];
  }

  declare(name: Code, parameters: readonly Code[], result: Code, body: Code): Code {
    const { q } = this;
    return q`function ${name}(${this.join(parameters, ",", false)}): ${result} {
      ${this.using(parameters, body)}
    }`;
  }

  /** `body`, with a mention of each parameter that it has no use for, for `noUnusedParameters`. */
  using(parameters: readonly Code[], body: Code): Code {
    const unused = parameters.filter(([name]) => !mentions(body, name));
    return this.lines([...unused.map(([name]) => this.q`void ${name};`), body]);
  }

  noteLocalName(): void {
    if (this.#current !== undefined) this.#local.add(this.#current);
  }

  within<T>(place: FieldDescription, write: () => T): T {
    const outer = this.#trail;
    const name = outer.name + capitalized(place.name.replace(/[^\w$]/g, ""));
    this.#trail = { name, field: this.#isOwn(place.at) ? place.at : outer.field };
    try {
      return write();
    } finally {
      this.#trail = outer;
    }
  }

  /** The error is at the author's own field, with a note if the cause is elsewhere. */
  refusal(at: Token, reason: string, help?: string): CompileError {
    const { field = this.#isOwn(at) ? at : this.#expansion.sourceCall } = this.#trail;
    const { source } = field;
    const isThere =
      at.source === source && source.lineIndexAt(at.start) === source.lineIndexAt(field.start);
    return new CompileError(
      "bad-input",
      `${this.#expansion.label} cannot handle this: ${reason}`,
      isThere ? at : field,
      {
        notes: isThere ? [] : [{ message: "because of this", span: at }],
        help,
      },
    );
  }

  warnOfAmbiguity(at: Token, message: string): void {
    if (this.#isOwn(at)) this.#warnings.set(at, message);
    else this.#warnings.set(this.#trail.field ?? this.#expansion.sourceCall, message);
  }

  /** Whether all that `write` needs can be written. Nothing of it is kept. */
  canWrite(write: (generation: Generation) => Code): boolean {
    try {
      write(this);
      this.#writeHelpers();
      return true;
    } catch (error) {
      if (error instanceof CompileError) return false;
      throw error;
    }
  }

  /** Writes the helpers, and puts them at the end of the file. Returns those that must stay. */
  finish(): Code {
    this.#writeHelpers();
    for (const { callers } of this.#local) for (const caller of callers) this.#local.add(caller);

    const { run } = this.#context;
    const lasting = [...this.#helpers].filter(([, helper]) => !this.#local.has(helper));
    for (const [key, { name }] of lasting) this.#shared.names.set(key, name);
    if (lasting.length > 0) {
      const trees = TokenStream.of([...this.lines(lasting.map(([, { code }]) => code))]);
      const node = appendStatements(run.module.root, this.#expansion);
      const failure = run.parser.parse(node, trees, "statements");
      if (failure !== null) throw this.refusal(failure.token, `expected ${failure.expected}`);
      run.walk.postponed.push(...collect(run, node, run.module.declarations.root, this.#expansion));
    }
    for (const [at, message] of this.#warnings) {
      if (this.#shared.warned.has(at)) continue;
      this.#shared.warned.add(at);
      const help =
        'put the members in objects with a tag, or give the field `#[serde(with = "…")]`';
      run.warnings.push(new CompileError("ambiguous-union", message, at, { help }));
    }
    return this.lines([...this.#local].map(({ code }) => code));
  }

  #writeHelpers(): void {
    for (let next = this.#unwritten.pop(); next !== undefined; next = this.#unwritten.pop()) {
      this.#current = next;
      this.#trail = next.trail;
      next.code = next.write([next.name]);
    }
  }

  #nameOf(type: TypeDescription): string {
    if (type.kind !== "reference") return this.#trail.name;
    const named = type.arguments.map((each) => (each.kind === "reference" ? each.name.text : ""));
    return [type.declaration?.name.text ?? type.name.text, ...named].map(capitalized).join("");
  }

  #isOwn({ source }: Token): boolean {
    return source === this.#context.run.module.source;
  }
}

function sharedBy(context: CallContext): SharedHelpers {
  const resolver = new TypeResolver({
    ...context,
    expandAside: (...call) => helpers.context.expandAside(...call),
  });
  const helpers: SharedHelpers = { resolver, names: new Map(), warned: new Set(), context };
  return helpers;
}
