import { type Context, join, quote, type Token, type Tokens } from "../../proc/index.ts";
import { declaredDefault, isDefault } from "./attributes.ts";
import { entry } from "./code.ts";
import { Derivation } from "./derivation.ts";
import {
  hasHiddenKeys,
  HIDDEN_KEYS,
  isConstant,
  type Property,
  type Shape,
  type ShapeOf,
} from "./shape.ts";

const ZEROS = { string: "", number: 0, boolean: false, bigint: 0n };

export class DefaultDerivation extends Derivation {
  constructor(item: Tokens, context: Context) {
    super("default", item, context);
  }

  write(): Tokens {
    const { attributes, variants } = this.item;
    const marked = variants.findIndex((variant) => variant.attributes.some(isDefault));
    const shape = (this.shape.kind === "union" && this.shape.members[marked]) || this.shape;
    const value = declaredDefault(attributes, this.context) ?? this.#value(shape);
    return this.declare([], this.type, quote`return ${value};`);
  }

  protected parameterFor(type: Token): Tokens {
    return quote`() => ${type} = ${this.helper("noDefault")}`;
  }

  protected argumentFor(shape: Shape): Tokens {
    return quote`(): ${shape.tokens} => (${this.#value(shape)})`;
  }

  /** It is `undefined` for a property that is left out, or left to the constructor. */
  ofProperty(property: Property, owner: ShapeOf<"struct">): Tokens | undefined {
    const { initializer, isInitialized, optional, shape } = property;
    if (isInitialized && owner.class?.parameters) return undefined;
    if (isInitialized && mentions(initializer!, "this"))
      this.refuse({
        tokens: initializer!,
        reason: "it uses `this`, and the constructor cannot be called",
      });
    return initializer ?? (optional ? undefined : this.#value(shape));
  }

  /** An instance with these fields, if the struct is a class. */
  instantiate(shape: ShapeOf<"struct">, fields: Tokens): Tokens {
    if (shape.class === undefined) return fields;
    const { name, parameters } = shape.class;
    const keys = parameters ? quote`, [${join(parameters, ",")}]` : [];
    return quote`${this.helper("instantiate", "objects")}<${this.type}>(${name}, ${fields}${keys})`;
  }

  #value(shape: Shape): Tokens {
    switch (shape.kind) {
      case "primitive":
        // More than a keyword is a branded type.
        return quote`${ZEROS[shape.name]}${shape.tokens.length > 1 ? quote` as ${shape.tokens}` : []}`;
      case "constant":
        return shape.value;
      case "date":
        return quote`new Date(0)`;
      case "unknown":
        return quote`undefined`;
      case "list":
        return quote`[${join(
          shape.elements.slice(0, shape.required).map((element) => this.#value(element)),
          ",",
        )}]`;
      case "set":
        return quote`new Set()`;
      case "map":
        return quote`new Map()`;
      case "struct":
        return this.#struct(shape);
      case "union":
        return this.#value(this.#defaultMember(shape));
      case "named":
        return this.delegate(shape);
      default:
        return this.refuse({
          ...shape,
          reason: "it has no default; give it one with `#[default(…)]`",
        });
    }
  }

  #defaultMember({ members, tokens }: ShapeOf<"union">): Shape {
    return (
      members.find((shape) => isConstant(shape, "null") || isConstant(shape, "undefined")) ??
      // One that holds the type itself might never end.
      members.find(
        (shape) => shape.kind === "constant" || !mentions(shape.tokens, this.item.name.text),
      ) ??
      members[0] ??
      this.refuse({ tokens, reason: "it has no values" })
    );
  }

  #struct(shape: ShapeOf<"struct">): Tokens {
    if (hasHiddenKeys(shape)) this.refuse({ ...shape, reason: HIDDEN_KEYS });
    const bases = shape.bases.map((base) => quote`...${this.#value(base)}`);
    const entries = shape.properties.map((property) => {
      const value = this.ofProperty(property, shape);
      return value ? entry(property.key, value) : [];
    });
    const object = (parts: Tokens[]): Tokens => quote`{ ${join(parts, ",")} }`;
    return shape.class?.parameters && bases.length > 0
      ? quote`${this.helper("fillIn")}(${this.instantiate(shape, object(entries))}, ${object(bases)})`
      : this.instantiate(shape, object([...bases, ...entries]));
  }
}

function mentions(tokens: Tokens, word: string): boolean {
  return tokens.some((token) =>
    token.tokens ? mentions(token.tokens, word) : token.text === word,
  );
}
