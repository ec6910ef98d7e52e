// Random functions with value blocks, each written twice: with macros, and as a reference that
// needs no lowering. In the reference every function and block is a generator, so that it can be
// suspended anywhere, and every `return`, `break` and `continue` is an exception.

import type { Random } from "./random.ts";

export type FunctionKind = "plain" | "async" | "generator";

interface Code {
  readonly ours: string;
  readonly reference: string;
}

interface Context {
  readonly depth: number;
  readonly kind: FunctionKind;
  /** The jumps that may be written here, and where each lands. */
  readonly jumps: Readonly<Record<string, string | undefined>>;
  /** In a default or an initializer, where a block may not be left, await or yield. */
  readonly isSealed: boolean;
}

/** `thing` is an object of the world, which can be called, constructed, spread and so on. */
type Sort = "any" | "thing";

export const MACROS = `
macro_rules! braced { ($($t:tt)*) => {{ $($t)* }} }
macro_rules! bare { ($($s:stmt)*) => { $($s)* } }
macro_rules! captured { ($b:block) => { $b } }
macro_rules! via { ($x:expr, $s:stmt) => {{ const a = $x; $s; a }} }
`;

function js(strings: TemplateStringsArray, ...parts: (Code | string | number)[]): Code {
  const side = (name: keyof Code) =>
    String.raw({ raw: strings }, ...parts.map((part) => part[name] ?? part));
  return { ours: side("ours"), reference: side("reference") };
}

function differing(ours: Code, reference: Code): Code {
  return { ours: ours.ours, reference: reference.reference };
}

/** In the reference, `code` catches the jumps to `target`. */
function landing(target: string, code: Code): Code {
  return differing(code, js`try { ${code} } catch (exit) { land(exit, "${target}"); }`);
}

export class ProgramWriter {
  readonly #random: Random;
  #count = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  /** Declares a function `main`. */
  program(kind: FunctionKind, depth: number): Code {
    const context = { depth, kind, jumps: {}, isSealed: false };
    const body = js`let a = 1, b = 0, o = thing("o"); watch(() => [a, b, o]);
      ${this.#statement(context)} return "end";`;
    const head = { plain: "function", async: "async function", generator: "function*" }[kind];
    return differing(
      js`${head} main() { ${body} }`,
      js`function main(...args) { return drive.${kind}(function* () { ${body} }.call(this)); }`,
    );
  }

  #choose(forms: (false | (() => Code))[]): Code {
    return this.#random.pick(forms.filter((form) => form !== false))();
  }

  /** Shorthands for the parts of a construct, one level further down. */
  #partsIn(outer: Context) {
    const context = { ...outer, depth: outer.depth - 1 - this.#random.below(2) };
    return {
      context,
      value: () => this.#expression(context, "any", false),
      operand: () => this.#expression(context, "any", true),
      thing: () => this.#expression(context, "thing", true),
      sealed: () =>
        this.#expression({ ...context, kind: "plain", jumps: {}, isSealed: true }, "any", false),
      statement: () => this.#statement(context),
    };
  }

  #expression(context: Context, sort: Sort, isOperand: boolean): Code {
    if (context.depth < 0 || this.#random.oneIn(6)) return this.#leaf(sort);
    if (context.depth === 0 || this.#random.oneIn(4)) return this.#block(context, sort);
    if (sort === "thing" || this.#random.oneIn(3)) return this.#primary(context, sort);
    const code = this.#operation(context);
    return isOperand ? js`(${code})` : code;
  }

  #leaf(sort: Sort): Code {
    const id = ++this.#count;
    const things = [js`o`, js`this`, js`o.p`, js`thing(${id})`];
    const others = [js`a`, js`b`, js`(a++)`, js`${id}`, js`any(${id})`, js`any(${id})`];
    const first = differing(js`arguments[0]`, js`args[0]`);
    const leaf = this.#random.pick(sort === "thing" ? things : [...things, ...others]);
    return this.#random.oneIn(20) ? first : leaf;
  }

  #primary(outer: Context, sort: Sort): Code {
    const { value, thing } = this.#partsIn(outer);
    const list = () =>
      this.#choose([
        value,
        () => js`${value()}, ${value()}`,
        () => js`...${thing()}, ${value()}`,
        () => js`${value()}, ...${thing()}`,
      ]);
    const key = () => js`key(${value()})`;
    const word = () => this.#random.word("delete super");
    const isAny = sort === "any";
    return this.#choose([
      () => js`${thing()}.p`,
      () => js`${thing()}[${key()}]`,
      () => js`${thing()}(${list()})`,
      () => js`${thing()}.p(${list()})`,
      // A property may be named like an operator.
      () => js`${thing()}.${word()}.${word()}(${list()})`,
      () => js`${thing()}[${key()}](${list()})`,
      () => js`(${thing()}.p)(${list()})`,
      () => js`(${thing()}.p as any)!<any>(${list()})`,
      () => js`(0, ${thing()}.p)(${list()})`,
      () => js`new (${thing()})(${list()})`,
      () => js`new o.p(${list()})`,
      () => js`${thing()}\`a\${${value()}}b\${${value()}}\``,
      () => js`${thing()}.p\`\${${value()}}\``,
      () => js`(o = ${thing()})`,
      isAny && (() => js`${thing()}.maybe?.p(${list()})`),
      isAny && (() => js`${thing()}.maybe?.(${list()})`),
      isAny && (() => js`${thing()}?.maybe?.[${key()}].maybe?.(${list()}).p`),
      isAny && (() => js`(${thing()}?.p)(${list()})`),
      isAny && (() => js`${thing()}(${value()})?.maybe?.p`),
      isAny && (() => js`\`a\${${value()}}b\${${value()}}\``),
      isAny && (() => js`[${list()}, , ${value()}]`),
      isAny && (() => js`({ a, x: ${value()}, [${key()}]: ${value()} })`),
      isAny && (() => js`({ [${key()}]: ${value()}, m() {} })`),
      isAny && (() => js`({ ...${thing()}, y: ${value()} })`),
      isAny && (() => js`(<i x={${value()}} {...${thing()}}>{${value()}}</i>)`),
      isAny && (() => js`(<o.p x={${value()}}><b>{${value()}}</b> {${value()}}</o.p>)`),
      isAny && (() => this.#arrowCall(outer)),
    ]);
  }

  #operation(outer: Context): Code {
    const { value, operand, thing, sealed } = this.#partsIn(outer);
    const word = (words: string) => this.#random.word(words);
    const member = () =>
      this.#choose([() => js`${thing()}.maybe`, () => js`${thing()}[key(${value()})]`]);
    const target = () => (this.#random.oneIn(2) ? js`${word("a b")}` : member());
    const suspension = (keyword: string, argument: Code) =>
      differing(js`${keyword} ${argument}`, js`yield ${argument}`);
    return this.#choose([
      () => js`${operand()} ${word("+ - * ** < >= == === >>> &")} ${operand()}`,
      () => js`${operand()} + ${operand()} * ${operand()} - ${operand()}`,
      () => js`${operand()} ${word("&& || ??")} ${operand()}`,
      () => js`${operand()} ${word("&& ||")} ${operand()} ${word("&& ||")} ${operand()}`,
      () => js`${operand()} ${word("in instanceof")} ${thing()}`,
      () => js`${operand()} ? ${value()} : ${value()}`,
      () => js`${word("! - typeof void")} ${operand()}`,
      () => js`(${value()}, ${value()}, ${value()})`,
      () => js`${target()} = ${value()}`,
      () => js`${target()} ${word("+= -= **= >>=")} ${value()}`,
      () => js`${target()} ${word("&&= ||= ??=")} ${value()}`,
      // V8 refuses a bare destructuring assignment after some arguments.
      () => js`typeof ([a, b = ${sealed()}] = [${value()}])`,
      () => js`typeof ({ p: a, maybe: o.p } = ${thing()})`,
      () => js`${member()}++`,
      () => js`delete ${member()}`,
      () => js`delete ${thing()}.maybe?.[key(${value()})]`,
      () => js`new (class { x = ${this.#inClass(outer)}; })().x`,
      outer.kind === "async" && (() => suspension("await", operand())),
      outer.kind === "generator" && (() => suspension("yield", value())),
      outer.kind === "generator" && (() => js`yield* ${thing()}`),
    ]);
  }

  /** `this` and `arguments` mean something else in a class, so its block is a fixed one. */
  #inClass({ depth }: Context): Code {
    const body = js`const n = any(${depth}); log(typeof this);`;
    return differing(js`braced!(${body} n)`, js`(() => { ${body} return n; })()`);
  }

  #arrowCall(outer: Context): Code {
    const kind = outer.kind === "async" && this.#random.oneIn(2) ? "async" : "plain";
    const { value } = this.#partsIn({ ...outer, kind, jumps: {}, isSealed: false });
    const body = value();
    // Its neighbours are evaluated before its body, and their blocks are hoisted without its own.
    const [before, after] = [this.#partsIn(outer).value(), this.#partsIn(outer).value()];
    const isAsync = kind === "async";
    const driven = js`drive.${kind}(function* () { return ${body}; }.call(this))`;
    return differing(
      js`(${isAsync ? "await " : ""}[${before}, ${isAsync ? "async " : ""}() => ${body}, ${after}][1]())`,
      js`(${isAsync ? "yield " : ""}[${before}, () => ${driven}, ${after}][1]())`,
    );
  }

  #block(outer: Context, sort: Sort): Code {
    const context = { ...outer, depth: outer.depth - 1 };
    const inPlace = (body: Code) => js`(yield* function* () { ${body} }.call(this))`;
    if (this.#random.oneIn(4)) {
      const [value, effect] = [this.#expression(context, sort, false), this.#effect(context)];
      return differing(
        js`via!(${value}, ${effect})`,
        inPlace(js`const kept = ${value}; ${effect} return kept;`),
      );
    }
    const first = this.#random.oneIn(3) ? this.#statement(context) : this.#effect(context);
    const body = js`log(${++this.#count}); ${first} ${this.#tail(context, sort)}`;
    const calls = [js`braced!(${body})`, js`bare![${body}]`, js`captured!({ ${body} })`];
    return differing(this.#random.pick(calls), inPlace(body));
  }

  /** A block's last statement. The reference returns its value. */
  #tail(outer: Context, sort: Sort): Code {
    if (outer.depth < 0 || !this.#random.oneIn(3)) {
      const value = this.#expression(outer, sort, false);
      return differing(js`${value};`, js`return ${value};`);
    }
    const { context, value } = this.#partsIn(outer);
    const braces = (inner = context) => js`{ log(${++this.#count}); ${this.#tail(inner, sort)} }`;
    const simple = () => this.#tail({ ...context, depth: -1 }, sort);
    return this.#choose([
      braces,
      () => js`if (${value()}) ${simple()} else ${braces()}`,
      () => js`try { mayThrow(); ${this.#tail(context, sort)} } ${this.#handler(braces())}`,
      () => js`try ${braces()} finally { ${this.#effect(context)} }`,
      () => js`switch (key(${value()})) { case "p": ${simple()} break; default: ${simple()} }`,
      sort === "any" && (() => js`if (${value()}) ${braces()}`),
      sort === "any" &&
        (() => js`switch (key(${value()})) { case "p": log(0); case "q": ${simple()} }`),
      sort === "any" && (() => js`const unused${++this.#count} = ${value()};`),
    ]);
  }

  #handler(body: Code): Code {
    return differing(js`catch ${body}`, js`catch (exit) { passOn(exit); ${body} }`);
  }

  /** A statement that a block's neighbours can notice: a change, a jump or a suspension. */
  #effect({ kind, jumps, isSealed }: Context): Code {
    const id = ++this.#count;
    const [jump, target] = this.#random.pick([
      ["return", "return"],
      ...Object.entries(jumps).filter(([, place]) => place !== undefined),
    ]);
    const leaving = differing(
      js`${jump}${jump === "return" ? ` ${id}` : ""};`,
      js`throw new Exit("${target}", ${id});`,
    );
    const change = this.#random.pick([js`a = ${id};`, js`b++;`, js`o = thing(${id});`]);
    return this.#choose([
      () => change,
      !isSealed && (() => js`if (rarely()) ${leaving} else ${change}`),
      !isSealed && (() => js`{ ${change} if (rarely()) ${leaving} }`),
      kind === "async" && (() => differing(js`b = await ${id};`, js`b = yield ${id};`)),
      kind === "generator" && (() => js`b = yield ${id};`),
    ]);
  }

  /** One statement, which may be the body of another. */
  #statement(outer: Context): Code {
    if (outer.depth < 0) return this.#effect(outer);
    const { context, value, operand, thing, sealed, statement } = this.#partsIn(outer);
    const whole = () => this.#expression(outer, "any", false);
    const id = ++this.#count;
    const within = (jumps: object) => this.#statement(withJumps(context, jumps));
    const keyword = this.#random.word("const let");
    const returning = (result: Code) =>
      differing(js`return ${result};`, js`throw new Exit("return", ${result});`);
    return this.#choose([
      () => js`log(${whole()});`,
      () => js`log(${whole()});`,
      () => js`b = ${whole()};`,
      () => js`(${whole()});`,
      () => js`any(${id}) ${this.#random.word("&& || ??")} ${operand()};`,
      () => js`${this.#random.word("b o.maybe")} ${this.#random.word("&&= ||= ??=")} ${value()};`,
      () => js`any(${id}) ? ${value()} : ${value()};`,
      () => js`{ if (${operand()} && ${operand()}) ${statement()} }`,
      () => js`{ ${statement()} ${statement()} }`,
      () =>
        js`{ ${keyword} x${id} = ${value()}, y = ${value()}, z = [x${id}, ${value()}]; log(y, z); }`,
      () =>
        js`{ ${keyword} { p, no = ${sealed()} } = ${thing()}, [q] = ${thing()}; log(p, no, q); }`,
      () => js`{ var v${id} = ${value()}, w${id} = ${value()}; log(v${id}, w${id}); }`,
      () => js`{ if (${value()}) ${statement()} }`,
      () =>
        js`if (${value()}) { ${statement()} } else if (${value()}) { ${statement()} } else ${statement()}`,
      () => js`try { ${statement()} mayThrow(); } ${this.#handler(js`{ ${statement()} }`)}`,
      () => js`try { ${statement()} } finally { ${statement()} }`,
      () => js`try { throw ${value()}; } ${this.#handler(js`{ log(${id}); }`)}`,
      !outer.isSealed && (() => returning(whole())),
      () => landing(`${id}`, js`l${id}: { ${within({ [`break l${id}`]: `${id}` })} }`),
      () =>
        landing(
          `${id}`,
          js`switch (key(${value()})) { case key(${sealed()}): ${within({ break: `${id}` })} default: ${within({ break: `${id}` })} }`,
        ),
      () => this.#loop(outer),
      () => this.#loop(outer),
      () => this.#loop(outer),
    ]);
  }

  #loop(outer: Context): Code {
    const id = ++this.#count;
    const [end, next] = [`after ${id}`, `next ${id}`];
    // Only a jump with a label may leave the head.
    const inHead = withJumps(outer, {
      break: undefined,
      continue: undefined,
      [`break l${id}`]: end,
    });
    const { context, value, operand, thing } = this.#partsIn(inHead);
    const inBody = withJumps(context, { break: end, continue: next, [`continue l${id}`]: next });
    const body = (first = "") =>
      js`{ if (isTired()) break; ${first} ${landing(next, this.#statement(inBody))} }`;
    const loop = this.#choose([
      () => js`while (${value()}) ${body()}`,
      () => js`while (${operand()} && ${operand()}) ${body()}`,
      () => js`do ${body()} while (${value()});`,
      () => js`for (b = (${value()}); ${value()}; ${value()}) ${body()}`,
      () => js`for (;; ${value()}) ${body()}`,
      () =>
        js`for (let i = 0, j = ${operand()}; (${value()}, i < 2); i++, ${value()}) ${body("watch(() => [i, j]);")}`,
      () => js`for (const item of ${thing()}) ${body("log(item);")}`,
      () => js`for (a in ${thing()}) ${body()}`,
    ]);
    return landing(end, js`l${id}: ${loop}`);
  }
}

function withJumps(context: Context, jumps: object): Context {
  return { ...context, jumps: { ...context.jumps, ...jumps } };
}
