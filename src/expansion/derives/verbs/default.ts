import { TokenStream } from "../../../syntax/tokens/token-stream.ts";
import { firstToken } from "../../../syntax/tree/node.ts";
import { tokensOf } from "../../../syntax/tree/unparse.ts";
import { type Described, isLiteral, type TypeDescription } from "../../types/description.ts";
import { type Code, mentions } from "../code.ts";
import { Derivation } from "../derivation.ts";
import { declaredDefault } from "../options.ts";
import type { Property } from "../properties.ts";
import { constructorOf, valueOfUnit } from "./instances.ts";

const ZEROS = { string: "", number: 0, boolean: false, bigint: 0n };

function requiredIn({ elements, required, trailing = [] }: Described<"list">): TypeDescription[] {
  return [...elements.slice(0, required), ...trailing];
}

export class DefaultDerivation extends Derivation {
  readonly verb = "default";
  /** The derived type, which has a name here, so that the compiler can check its `#[default(…)]`s. */
  root: { readonly object: TypeDescription; readonly type: Code } | undefined;

  protected override get waysOut(): readonly string[] {
    return ["give the field `#[default(value)]`"];
  }

  argumentFor(type: TypeDescription): Code {
    return this.g.q`(): any => (${this.apply(type, [])})`;
  }

  override apply(type: TypeDescription, values: readonly Code[]): Code {
    const isBeside = type.kind === "reference" && this.companionFor(type);
    return (isBeside ? undefined : this.declaredFor(type)) ?? super.apply(type, values);
  }

  /** The `#[default(value)]` of a named type. */
  declaredFor(type: TypeDescription): Code | undefined {
    if (type.kind !== "reference" || type.declaration === undefined) return undefined;
    const { parts, site } = type.declaration;
    const value = declaredDefault(parts.flatMap(({ attributes }) => attributes));
    return value && this.g.linker.expression(value, site);
  }

  /** It is `undefined` for a property that is left out, or left to the constructor. */
  ofProperty(property: Property, owner: Described<"object">): Code | undefined {
    const { g } = this;
    const { field, initializer, declaredDefault: declared } = property;
    const { optional, site } = field;
    if (declared) {
      const value = g.linker.expression(declared.value, declared.site);
      if (this.root?.object !== owner || field.access) return value;
      return g.q`(${value}) satisfies ${this.root.type}[${g.constant(field.name)}]`;
    }
    if (initializer === undefined)
      return optional ? undefined : this.atField(property, (type) => this.apply(type, []));
    if (owner.class?.parameters) return undefined;
    const tokens = tokensOf([initializer]);
    if (mentions(tokens, { text: "this", mark: tokens[0].mark }))
      throw g.refusal(
        firstToken(initializer),
        "it uses `this`, and the constructor cannot be called",
      );
    return g.linker.expression(TokenStream.of(tokens), site);
  }

  protected helperFor(type: TypeDescription): Code {
    const { g } = this;
    return g.helper(this.verb, type, (name) =>
      g.declare(name, [], g.q`any`, this.bodyOfHelper(type, [])),
    );
  }

  protected inline(type: TypeDescription): Code | undefined {
    const { g } = this;
    switch (type.kind) {
      case "string":
      case "number":
      case "boolean":
      case "bigint":
        return g.constant(ZEROS[type.kind]);
      case "template":
        return g.constant(
          type.texts.map((text, i) => text + (type.holes[i] ? ZEROS[type.holes[i]] : "")).join(""),
        );
      case "literal":
      case "enum-member":
        return valueOfUnit(g, type);
      case "date":
        return g.q`new Date(0)`;
      case "unknown":
      case "any":
        return g.q`undefined`;
      case "list":
        return g.array(requiredIn(type).map((element) => this.apply(element, [])));
      case "non-primitive":
        return g.q`{}`;
      case "set":
        return g.q`new Set()`;
      case "map":
        return g.q`new Map()`;
      case "union":
        return this.apply(this.#defaultMember(type), []);
      case "object":
        return undefined;
      default:
        throw this.refusal(
          type.kind === "unresolved"
            ? type
            : { kind: "unresolved", reason: "it has no default", at: type.at },
        );
    }
  }

  protected union(union: Described<"union">): Code {
    return this.#returning(this.apply(this.#defaultMember(union), []));
  }

  override body(type: TypeDescription, values: readonly Code[]): Code {
    return type.kind === "object" || type.kind === "union"
      ? super.body(type, values)
      : this.#returning(this.apply(type, values));
  }

  protected object(object: Described<"object">): Code {
    const { g } = this;
    const { bases, properties, index } = this.partsOf(object);
    this.requireKeys(index);
    const entriesOf = (some: readonly Property[]): Code[] =>
      some.flatMap((property) => {
        const value = this.ofProperty(property, object);
        return value ? [g.entry(property.field.name, value)] : [];
      });
    const inherited = [
      ...bases.map((base) => g.q`...(${this.apply(base, [])} as object)`),
      ...entriesOf(properties.filter(({ field }) => field.base)),
    ];
    const own = entriesOf(properties.filter(({ field }) => !field.base));
    if (!object.class) return this.#returning(g.object([...inherited, ...own]));
    const [type, ...parameters] = constructorOf(g, object.class, this.verb);
    if (parameters.length === 0 || inherited.length === 0)
      return this.#returning(
        g.call("instantiate", type, g.object([...inherited, ...own]), ...parameters),
      );
    return this.#returning(
      g.q`fillIn(${g.call("instantiate", type, g.object(own), ...parameters)}, ${g.object(inherited)})`,
    );
  }

  /** A brand or an enum takes no plain literal. */
  #returning(value: Code): Code {
    return this.g.q`return ${value} as any;`;
  }

  #defaultMember(union: Described<"union">): TypeDescription {
    const { resolver } = this.g;
    const cases = resolver.membersOf(union, (named) => this.isSealed(named));
    const chosen =
      cases.find((type) => isLiteral(type, null) || isLiteral(type, undefined)) ??
      union.members.find(
        (type) =>
          type.kind === "enum-member" &&
          !type.standsAlone &&
          type.attributes.some(({ name }) => name.text === "default"),
      ) ??
      // One that holds the union itself might never end.
      union.members.find((type) => this.#ends(type, [resolver.idOf(union)])) ??
      union.members.at(0);
    if (chosen === undefined) throw this.g.refusal(union.at, "it has no values");
    return chosen;
  }

  #ends(type: TypeDescription, around: readonly number[]): boolean {
    const { resolver } = this.g;
    const open = resolver.open(type);
    if (around.includes(resolver.idOf(open))) return false;
    resolver.spend(10 * around.length);
    const ends = (part: TypeDescription): boolean =>
      this.#ends(part, [...around, resolver.idOf(open)]);
    if (open.kind === "union")
      return open.members.some((member) => member.kind === "literal") || open.members.some(ends);
    if (open.kind === "list") return requiredIn(open).every(ends);
    return (
      open.kind !== "object" ||
      open.fields.every((field) => field.optional || field.initializer || ends(field.type()))
    );
  }
}
