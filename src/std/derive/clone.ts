import { type Context, join, quote, type Token, type Tokens } from "../../proc/index.ts";
import { entry, member, optionalEntry } from "./code.ts";
import { Conversion } from "./conversion.ts";
import { isScalar, type Shape, type ShapeOf } from "./shape.ts";
import { branch } from "./unions.ts";

export class CloneDerivation extends Conversion {
  constructor(item: Tokens, context: Context) {
    super("clone", item, context);
  }

  write(): Tokens {
    return this.declareReturning(this.type);
  }

  protected parameterFor(type: Token): Tokens {
    return quote`(value: ${type}) => ${type} = ${this.helper("cloneAny")}`;
  }

  protected convert(shape: Shape, value: Tokens): Tokens {
    if (isScalar(shape)) return value;
    switch (shape.kind) {
      case "list":
        return this.convertItems(shape, value);
      case "set":
        return quote`new Set(${this.convertElements(shape, value)})`;
      case "map":
        return quote`new Map(${this.convertPairs(shape, value)})`;
      case "struct":
        return this.#struct(shape, value);
      case "union":
        return quote`(${branch(this, shape, value, (each) => this.convert(each, value))} as any)`;
      case "named":
        return this.delegate(shape, value);
      case "unsupported":
        return this.refuse(shape);
      default:
        return quote`${this.helper("cloneAny")}(${value})`;
    }
  }

  /** A shallow copy, in which whatever could be shared is replaced. */
  #struct(shape: ShapeOf<"struct">, value: Tokens): Tokens {
    const { bases, index } = this.convertUnlisted(shape, value);
    const entries = shape.properties
      .filter((property) => !isScalar(property.shape))
      .map(({ key, shape: inner, optional }) => {
        const field = member(value, key);
        const copy = this.convert(inner, field);
        return optional ? optionalEntry(key, field, copy) : entry(key, copy);
      });
    const parts = [...bases, ...index, quote`{ ${join(entries, ",")} }`];
    return shape.class || parts.length > 1
      ? quote`${this.helper("copyWith")}(${value}, ${join(parts, ",")})`
      : quote`{ ${join([quote`...${value}`, ...entries], ",")} }`;
  }
}
