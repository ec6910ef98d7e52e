import { type Context, join, quote, type Token, type Tokens } from "../../proc/index.ts";
import { entry, member, optionalEntry } from "./code.ts";
import { Conversion } from "./conversion.ts";
import { isScalar, type Shape, type ShapeOf } from "./shape.ts";
import { branch } from "./unions.ts";

export class SerializeDerivation extends Conversion {
  constructor(item: Tokens, context: Context) {
    super("serialize", item, context);
  }

  write(): Tokens {
    return this.declareReturning(
      this.shape.kind === "struct" ? quote`{ [key: string]: unknown }` : quote`unknown`,
    );
  }

  protected parameterFor(type: Token): Tokens {
    return quote`(value: ${type}) => unknown = ${this.helper("serializeAny")}`;
  }

  protected convert(shape: Shape, value: Tokens): Tokens {
    switch (shape.kind) {
      case "primitive":
        return shape.name === "bigint" ? quote`String(${value})` : value;
      case "constant":
        return shape.serialized === undefined ? value : quote`${shape.serialized}`;
      case "date":
        return quote`${value}.toISOString()`;
      case "unknown":
        return quote`${this.helper("serializeAny")}(${value})`;
      case "list":
        return this.convertItems(shape, value);
      case "set":
        return this.convertElements(shape, value);
      case "map":
        return this.convertPairs(shape, value);
      case "struct":
        return this.#struct(shape, value);
      case "union":
        return shape.members.every((each) => isScalar(each) && this.convert(each, value) === value)
          ? value
          : branch(this, shape, value, (each) => this.convert(each, value));
      case "named":
        return this.delegate(shape, value);
      default:
        return this.refuse(shape);
    }
  }

  #struct(shape: ShapeOf<"struct">, value: Tokens): Tokens {
    const { bases, index } = this.convertUnlisted(shape, value);
    const entries = [
      ...bases.map((base) => quote`...(${base} as object)`),
      ...shape.properties
        .filter(({ isSkipped }) => !isSkipped)
        .map(({ key, serializedKey, shape: inner, optional }) => {
          const field = member(value, key);
          const data = this.convert(inner, field);
          return optional ? optionalEntry(serializedKey, field, data) : entry(serializedKey, data);
        }),
      ...index.map((others) => quote`...${others}`),
    ];
    return quote`{ ${join(entries, ",")} }`;
  }
}
