import { type Context, quote, type Token, type Tokens } from "../../proc/index.ts";
import {
  all,
  arrow,
  type Branch,
  conditional,
  eachItem,
  keysOf,
  member,
  parameter,
} from "./code.ts";
import { Derivation } from "./derivation.ts";
import { isScalar, type Shape, type ShapeOf } from "./shape.ts";
import { attempts, checkFit, ifFitting, testsFor } from "./unions.ts";

export class EqDerivation extends Derivation {
  constructor(item: Tokens, context: Context) {
    super("equals", item, context);
  }

  write(): Tokens {
    const [a, b, left, right] = [quote`a`, quote`b`, quote`left`, quote`right`];
    return this.declare(
      [quote`${a}: ${this.type}`, quote`${b}: ${this.type}`],
      quote`boolean`,
      quote`const ${left}: any = ${a}, ${right}: any = ${b};
      ${checkFit(this, this.shape, left, right)};
      return ${this.#compare(this.shape, left, right)};`,
    );
  }

  protected parameterFor(type: Token): Tokens {
    return quote`(a: ${type}, b: ${type}) => boolean = ${this.helper("equalsAny")}`;
  }

  protected argumentFor(shape: Shape): Tokens {
    const [a, b] = [parameter("a"), parameter("b")];
    return arrow([a, b], ifFitting(this, shape, [a, b], this.#compare(shape, a, b)));
  }

  #functionFor(shape: Shape): Tokens {
    const [a, b] = [parameter("a"), parameter("b")];
    return arrow([a, b], this.#compare(shape, a, b));
  }

  #compare(shape: Shape, a: Tokens, b: Tokens): Tokens {
    if (isScalar(shape)) return quote`${this.helper("isSame")}(${a}, ${b})`;
    switch (shape.kind) {
      case "list": {
        const [x, y] = [parameter("a"), parameter("b")];
        const compare = eachItem(shape, [x, y], (element) => this.#compare(element, x, y));
        return quote`${this.helper("equalLists")}(${a}, ${b}, ${compare})`;
      }
      case "set":
        return quote`${this.helper("equalEntries")}(${a}, ${b}, ${this.#functionFor(shape.element)})`;
      case "map":
        return quote`${this.helper("equalEntries")}(${a}, ${b}, ${this.#functionFor(shape.key)}, ${this.#functionFor(shape.value)})`;
      case "struct":
        return this.#struct(shape, a, b);
      case "union":
        return this.#union(shape, a, b);
      case "named":
        return this.delegate(shape, a, b);
      case "unsupported":
        return this.refuse(shape);
      default:
        return quote`${this.helper("equalsAny")}(${a}, ${b})`;
    }
  }

  #struct(shape: ShapeOf<"struct">, a: Tokens, b: Tokens): Tokens {
    const { bases, properties, index } = shape;
    return all([
      ...bases.map((base) => this.#compare(base, a, b)),
      ...properties.map(({ key, shape: inner, optional }) => {
        const [x, y] = [member(a, key), member(b, key)];
        const equal = this.#compare(inner, x, y);
        return optional && !isScalar(inner)
          ? quote`(${x} === undefined || ${y} === undefined ? ${x} === ${y} : ${equal})`
          : equal;
      }),
      index
        ? quote`${this.helper("equalOthers")}(${a}, ${b}, ${keysOf(shape)}, ${this.#functionFor(index.value)})`
        : [],
    ]);
  }

  #union(union: ShapeOf<"union">, a: Tokens, b: Tokens): Tokens {
    const compare = (shape: Shape): Tokens => this.#compare(shape, a, b);
    const { known, others } = testsFor(union);
    return conditional(
      known.map(({ shape, is }): Branch => [
        quote`${is(a)} || ${is(b)}`,
        isScalar(shape) ? compare(shape) : all([is(a), is(b), compare(shape)]),
      ]),
      others.length === 1
        ? compare(others[0])
        : quote`${this.helper("equalMembers")}(${a}, ${b}, ${attempts(this, others, [a, b], compare)})`,
    );
  }
}
