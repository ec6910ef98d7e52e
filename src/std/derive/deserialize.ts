import { type Context, join, quote, type Token, type Tokens } from "../../proc/index.ts";
import { type Branch, byPosition, conditional, lambda } from "./code.ts";
import { DefaultDerivation } from "./default.ts";
import { Derivation } from "./derivation.ts";
import { StructReader } from "./deserialize-struct.ts";
import { arrayOf, isConstant, isPrimitive, mayRecurse, type Shape, type ShapeOf } from "./shape.ts";
import { membersOf, test } from "./unions.ts";

const READERS = {
  string: "readString",
  number: "readNumber",
  boolean: "readBoolean",
  bigint: "readBigint",
};

/** Defaults for a function that is given no `defaultT`. */
class Fallbacks extends DefaultDerivation {
  protected override functionOfParameter(use: Token): never {
    return this.context.error(
      use,
      "a type parameter has no default; give the field one with `#[default(…)]`",
    );
  }
}

export class DeserializeDerivation extends Derivation {
  readonly defaults: DefaultDerivation;

  constructor(item: Tokens, context: Context) {
    super("deserialize", item, context);
    this.defaults = new Fallbacks(item, context);
  }

  write(): Tokens {
    const [data, input] = [quote`data`, quote`input`];
    const result = quote`return ${this.read(this.shape, input)} as any;`;
    return this.declare(
      [quote`${data}: unknown`],
      this.type,
      quote`const ${input}: any = ${data};
      try {
        ${mayRecurse(this.shape) ? this.#countingDepth(result) : result}
      } catch (error) {
        throw ${this.helper("report", "mismatch")}(error);
      }`,
    );
  }

  #countingDepth(statement: Tokens): Tokens {
    return quote`const depth = ${this.helper("enter", "mismatch")}();
      try { ${statement} } finally { ${this.helper("leave", "mismatch")}(depth); }`;
  }

  protected parameterFor(type: Token): Tokens {
    return quote`(data: unknown) => ${type} = ${this.helper("readAny")}`;
  }

  argumentFor(shape: Shape): Tokens {
    return lambda((data) => this.read(shape, data));
  }

  read(shape: Shape, data: Tokens): Tokens {
    switch (shape.kind) {
      case "primitive":
        return quote`${this.helper(READERS[shape.name])}(${data})`;
      case "constant":
        return conditional([this.#scalar(shape, data)], this.#fail("wrongConstant", [shape], data));
      case "date":
        return quote`${this.helper("readDate")}(${data})`;
      case "unknown":
        return data;
      case "list":
        return this.#list(shape, data);
      case "set":
        return quote`new Set(${this.#list(arrayOf(shape.element, shape.tokens), data)})`;
      case "map": {
        const { key, value, tokens } = shape;
        const pair: Shape = { kind: "list", elements: [key, value], required: 2, tokens };
        return quote`new Map(${this.#list(arrayOf(pair, tokens), data)})`;
      }
      case "struct":
        return new StructReader(this, shape).read(data);
      case "union":
        return this.#union(shape, data);
      case "named":
        return this.delegate(shape, data);
      default:
        return this.refuse(shape);
    }
  }

  /** The loop is written out, since an engine cannot specialize one that all arrays share. */
  #list(shape: ShapeOf<"list">, data: Tokens): Tokens {
    const { required, elements, rest } = shape;
    const [position, item] = [quote`position`, quote`item`];
    const bounds =
      rest && required === 0 ? [] : quote`, ${required}, ${rest ? Infinity : elements.length}`;
    return quote`((items: any[]) => {
      const list = new Array(items.length);
      let ${position} = 0;
      try {
        for (; ${position} < list.length; ${position}++) {
          const ${item} = items[${position}];
          list[${position}] = ${byPosition(shape, position, (element) => this.read(element, item)) ?? item};
        }
        return list;
      } catch (error) {
        throw ${this.helper("within", "mismatch")}(error, ${position});
      }
    })(${this.helper("readArray")}(${data}${bounds}))`;
  }

  #fail(helper: string, expected: readonly Shape[], data: Tokens): Tokens {
    const labels = expected.flatMap((shape) =>
      shape.kind === "constant" ? shape.label : shape.kind === "primitive" ? `a ${shape.name}` : [],
    );
    return quote`${this.helper(helper, "mismatch")}(${labels.join(" or ") || "nothing"}, ${data})`;
  }

  #scalar(shape: Shape, data: Tokens): Branch {
    if (shape.kind !== "constant") return [test(shape, data), data];
    // In an array, JSON writes `undefined` as `null`.
    if (isConstant(shape, "undefined")) return [quote`${data} == null`, shape.value];
    return [quote`${data} === ${shape.serialized ?? shape.value}`, shape.value];
  }

  #union(union: ShapeOf<"union">, data: Tokens): Tokens {
    const { scalars, tagged, others } = membersOf(union);
    // A bigint or a date is written as text, so it must get its turn before any string.
    const textual = union.members.filter(
      (shape) => shape.kind === "date" || isPrimitive(shape, "bigint"),
    );
    const postponed = scalars.filter((shape) => textual.length > 0 && isPrimitive(shape, "string"));
    const tried = [...new Set([...textual, ...postponed, ...others])];
    const tested = scalars
      .filter((shape) => !tried.includes(shape))
      .toSorted((a, b) => Number(isConstant(a, "undefined")) - Number(isConstant(b, "undefined")));

    const tagKey = tagged[0]?.tag.serializedKey;
    const tag = quote`${this.helper("tagOf")}(${data}, ${tagKey})`;
    const byTag = tagged.map(({ shape, tag: own }): Branch => [
      this.#scalar(own.shape, tag)[0],
      this.read(shape, data),
    ]);
    const labels = tagged.map((each) => each.tag.shape.label).join(" or ");
    const readers = tried.map((shape) => this.argumentFor(shape));
    const otherwise =
      tried.length > 1
        ? quote`${this.helper("readUntagged", "untagged")}(${data}, [${join(readers, ",")}])`
        : tried.length === 1
          ? this.read(tried[0], data)
          : tagged.length > 0
            ? quote`${this.helper("wrongTag")}(${data}, ${tagKey}, ${labels})`
            : this.#fail("mismatch", scalars, data);
    return conditional([...tested.map((shape) => this.#scalar(shape, data)), ...byTag], otherwise);
  }
}
