import { type Context, join, quote, type Token, type Tokens } from "../../proc/index.ts";
import { entry, member, optionalEntry } from "./code.ts";
import { Conversion } from "./conversion.ts";
import type { Shape, ShapeOf } from "./shape.ts";
import { branch } from "./unions.ts";

export class DebugDerivation extends Conversion {
  constructor(item: Tokens, context: Context) {
    super("debug", item, context);
  }

  write(): Tokens {
    return this.declareReturning(quote`string`);
  }

  protected parameterFor(type: Token): Tokens {
    return quote`(value: ${type}) => string = ${this.helper("debugAny")}`;
  }

  protected convert(shape: Shape, value: Tokens): Tokens {
    switch (shape.kind) {
      case "list":
        return quote`${this.helper("debugList")}(${this.convertItems(shape, value)})`;
      case "set":
        return quote`${this.helper("debugSet")}(${this.convertElements(shape, value)})`;
      case "map":
        return quote`${this.helper("debugMap")}(${this.convertPairs(shape, value)})`;
      case "struct":
        return this.#struct(shape, value);
      case "union":
        return branch(this, shape, value, (each) => this.convert(each, value));
      case "named":
        return this.delegate(shape, value);
      case "unsupported":
        return this.refuse(shape);
      default:
        return shape.kind === "constant" && shape.variant !== undefined
          ? quote`${shape.variant}`
          : quote`${this.helper("debugAny")}(${value})`;
    }
  }

  #struct(shape: ShapeOf<"struct">, value: Tokens): Tokens {
    const { bases, index } = this.convertUnlisted(shape, value);
    const entries = [
      ...bases.map((base) => quote`...${this.helper("fieldsIn")}(${base})`),
      ...shape.properties.map(({ key, shape: inner, optional }) => {
        const field = member(value, key);
        const text = this.convert(inner, field);
        return optional ? optionalEntry(key, field, text) : entry(key, text);
      }),
      ...index.map((others) => quote`...${others}`),
    ];
    return quote`${this.helper("debugStruct")}(${shape.name?.text ?? ""}, { ${join(entries, ",")} })`;
  }
}
