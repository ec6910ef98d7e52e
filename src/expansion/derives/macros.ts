// The standard derives, `is!` and `deserialize!`. Each first expands to a shell around `derived!()`:
//
//     export function cloneUser(value: User): User { derived!(); }
//
// That call waits until all others in the file are expanded. By then every type and every function
// beside one is declared, wherever it stands and whichever macro wrote it. A file that is only imported
// never gets that far, so two files may hold each other's types.

import type { BuiltInFunction } from "../../model/built-in.ts";
import type { CallContext } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { internalError } from "../../syntax/internal-error.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Described, TypeDescription } from "../types/description.ts";
import { targetOf } from "./properties.ts";
import { type Code, CodeWriter } from "./code.ts";
import { Generation } from "./generation.ts";
import { type DerivedItem, readItem, selfOf, splitTypeArgument } from "./item.ts";
import { CloneDerivation } from "./verbs/clone.ts";
import type { Conversion } from "./verbs/conversion.ts";
import { DebugDerivation } from "./verbs/debug.ts";
import { DefaultDerivation } from "./verbs/default.ts";
import { DeserializeDerivation } from "./verbs/deserialize.ts";
import { EqDerivation } from "./verbs/equals.ts";
import { Guard } from "./verbs/guard.ts";
import { jsonSchemasOf } from "./verbs/json-schema.ts";
import { SerializeDerivation } from "./verbs/serialize.ts";

type Postponed = (context: CallContext) => Code;

/** What `derived!()` is to write, by the expansion that holds it. */
const postponed = (): Map<Expansion, Postponed> => new Map();

export const derived: BuiltInFunction = (_input, { bang: { origin } }, context) => {
  const write =
    (origin && context.run.stateOf(postponed).get(origin)) ?? internalError("nothing is postponed");
  try {
    return TokenStream.of([...write(context)]);
  } catch (error) {
    if (!(error instanceof CompileError) || error.details.within) throw error;
    throw new CompileError(error.code, error.message, error.span, {
      ...error.details,
      within: origin,
    });
  }
};

/** What a derive's function takes and gives, for the derived type or for one of its parameters. */
interface DerivedSignature {
  readonly verb: string;
  readonly parameters: readonly string[];
  result(writer: CodeWriter, type: Code, item?: DerivedItem): Code;
  /** The function for a type parameter that is given none. `type` is its default. */
  fallback(g: Generation, type: TypeDescription | undefined): Code;
  body(
    g: Generation,
    self: Described<"reference">,
    values: readonly Code[],
    item: DerivedItem,
  ): Code;
}

function derive({ verb, parameters, result, fallback, body }: DerivedSignature): BuiltInFunction {
  return (input, expansion, outer) => {
    const writer = new CodeWriter(expansion);
    const { q } = writer;
    const item = readItem(input, writer, outer);
    const values = parameters.map((name) => writer.name(name));
    const listFor = (type: Code): Code[] =>
      values.map((value) => q`${value}: ${verb === "deserialize" ? q`unknown` : type}`);
    const given = item.parameters.map(({ text }) => writer.name(verb + text));
    const functions = item.parameters.map(
      (name, i) =>
        q`${given[i]}?: (${writer.join(listFor([name]), ",", false)}) => ${result(writer, [name])}`,
    );

    outer.run.stateOf(postponed).set(expansion, (context) => {
      const g = new Generation(expansion, context, item.name.text);
      const { self, defaults } = selfOf(g, item, outer);
      const code = body(g, self, values, item);
      const isServed = (type: TypeDescription): boolean =>
        new Generation(expansion, context).canWrite((trial) => fallback(trial, type));
      const fallbacks = defaults.map((type) =>
        fallback(g, type && isServed(type) ? type : undefined),
      );
      const all = g.lines([code, g.finish()]);
      const names = item.parameters.map(({ text }) => g.name(`for${text}`));
      const chosen = names.map(
        (name, i) => g.q`const ${name}: any = ${given[i]} ?? (${fallbacks[i]});`,
      );
      return g.lines([...chosen, g.using(names, all)]);
    });
    const name = item.name.respell("ident", verb + item.name.text);
    const list = writer.join([...listFor(item.type), ...functions], ",", false);
    return TokenStream.of(q`${item.exported} function ${[name, ...item.generics]}(${list}): ${result(writer, item.type, item)} {
      derived!();
    }`);
  };
}

function conversion(
  verb: string,
  create: (g: Generation) => Conversion,
  result: DerivedSignature["result"],
  parameters = ["value"],
): BuiltInFunction {
  return derive({
    verb,
    parameters,
    result,
    fallback: (g, type) => create(g).fallbackFor(type),
    body(g, self, values) {
      const names = values.length > 1 ? [g.name("left"), g.name("right")] : [g.name("self")];
      const untyped = names.map((name, i) => g.q`const ${name}: any = ${values[i]};`);
      return g.lines([...untyped, g.using(names, create(g).body(targetOf(g, self), names))]);
    },
  });
}

export const deriveDebug = conversion(
  "debug",
  (g) => new DebugDerivation(g),
  ({ q }) => q`string`,
);
export const deriveClone = conversion(
  "clone",
  (g) => new CloneDerivation(g),
  (_, type) => type,
);
export const deriveEq = conversion(
  "equals",
  (g) => new EqDerivation(g),
  ({ q }) => q`boolean`,
  ["a", "b"],
);
export const deriveSerialize = conversion(
  "serialize",
  (g) => new SerializeDerivation(g),
  ({ q }, _, item) => (item?.looksLikeObject ? q`{ [key: string]: unknown }` : q`unknown`),
);

export const deriveDefault = derive({
  verb: "default",
  parameters: [],
  result: (_, type) => type,
  fallback: (g) => g.name("noDefault"),
  body(g, self, _values, { type }) {
    const derivation = new DefaultDerivation(g);
    const object = targetOf(g, self);
    derivation.root = { object, type };
    const declared = derivation.declaredFor(self);
    return declared ? g.q`return ${declared};` : derivation.body(object, []);
  },
});

export const deriveDeserialize = derive({
  verb: "deserialize",
  parameters: ["data"],
  result: (_, type) => type,
  fallback: (g, type) =>
    type
      ? g.lambda((data) =>
          g.call("readIfDefault", data, new DeserializeDerivation(g).readerOf(type)),
        )
      : g.name("readAny"),
  body(g, self, [data], { type }) {
    const read = new DeserializeDerivation(g).helperFor(self);
    // An engine can inline this call, but not the one in `readAll`, which all types share.
    // The cast is for a type that is `never`, which `any` is not assignable to.
    return g.q`if (isReading()) return readAll(${read}, ${data});
      try { return ${read}(${data}) as ${type}; } catch (error) { throw failure(error); }`;
  },
});

export const deriveSchema: BuiltInFunction = (input, expansion, outer) => {
  const writer = new CodeWriter(expansion);
  const item = readItem(input, writer, outer);
  const name = item.name.respell("ident", `${item.name.text}Schema`);
  if (outer.run.target.kind === "import")
    return TokenStream.of(writer.q`${item.exported} const ${name} = {};`);
  outer.run.stateOf(postponed).set(expansion, (context) => {
    const g = new Generation(expansion, context, item.name.text);
    const { self } = selfOf(g, item, outer, []);
    const lacking = self.arguments.findIndex(({ kind }) => kind === "unresolved");
    if (lacking >= 0)
      throw g.refusal(
        item.parameters[lacking],
        "a type parameter has no default",
        `derive it for an alias with arguments, as in \`type Name = ${item.name.text}<…>\``,
      );
    const read = new DeserializeDerivation(g).readerOf(self);
    const { input, output } = jsonSchemasOf(g, self);
    const isSame = output === "same";
    const schema = g.call("standardSchema", read, input, ...(isSame ? [] : [output ?? g.q`null`]));
    const type = g.q`StandardSchema<${isSame ? item.name : g.q`unknown`}, ${item.name}>`;
    return g.lines([g.q`${item.exported} const ${name}: ${type} = ${schema};`, g.finish()]);
  });
  return TokenStream.of(writer.q`derived!();`);
};

/** `name!<T>(value)` calls the function that `write` gives. `typed` is the type of that. */
function withTypeArgument(
  write: (g: Generation, type: TypeDescription) => Code,
  call: (writer: CodeWriter, callee: Code, type: Code, value: Code) => Code,
): BuiltInFunction {
  return (input, expansion, outer) => {
    const writer = new CodeWriter(expansion);
    const { type, value } = splitTypeArgument(input, expansion, outer);
    outer.run.stateOf(postponed).set(expansion, (context) => {
      const g = new Generation(expansion, context);
      const callee = write(g, g.resolver.describe(type, expansion.call, g.resolver.siteOf(outer)));
      const local = g.finish();
      if (local.length === 0) return callee;
      return g.q`(() => {
        ${local}
        return ${callee};
      })()`;
    });
    return TokenStream.of([...call(writer, writer.q`derived!()`, type.toArray(), value.toArray())]);
  };
}

export const is = withTypeArgument(
  (g, type) => new Guard(g, "strict").entryFor(type),
  ({ q }, callee, type, value) => q`(${callee} as (value: unknown) => value is ${type})(${value})`,
);

export const deserialize = withTypeArgument(
  (g, type) => new DeserializeDerivation(g).readerOf(type),
  ({ q }, callee, type, value) => q`readAll<${type}>(${callee}, ${value})`,
);
