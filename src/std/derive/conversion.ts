// A derive whose function makes something of one value: Debug, Clone and Serialize.

import { quote, type Tokens } from "../../proc/index.ts";
import { keysOf, lambda, mapItem } from "./code.ts";
import { Derivation } from "./derivation.ts";
import type { Shape, ShapeOf } from "./shape.ts";
import { checkFit, ifFitting } from "./unions.ts";

export abstract class Conversion extends Derivation {
  protected abstract convert(shape: Shape, value: Tokens): Tokens;

  protected declareReturning(result: Tokens): Tokens {
    const self = quote`self`;
    const value = quote`value`;
    return this.declare(
      [quote`${value}: ${this.type}`],
      result,
      quote`const ${self}: any = ${value};
      ${checkFit(this, this.shape, self)};
      return ${this.convert(this.shape, self)};`,
    );
  }

  protected argumentFor(shape: Shape): Tokens {
    return lambda((value) => ifFitting(this, shape, [value], this.convert(shape, value)));
  }

  protected functionFor(shape: Shape): Tokens {
    return lambda((value) => this.convert(shape, value));
  }

  protected convertItems(shape: ShapeOf<"list">, value: Tokens): Tokens {
    return quote`${value}.map(${mapItem(shape, (element, item) => this.convert(element, item))})`;
  }

  protected convertElements({ element }: ShapeOf<"set">, value: Tokens): Tokens {
    return quote`Array.from(${value}, ${this.functionFor(element)})`;
  }

  protected convertPairs(shape: ShapeOf<"map">, value: Tokens): Tokens {
    return quote`${this.helper("mapPairs", "objects")}(${value}, ${this.functionFor(shape.key)}, ${this.functionFor(shape.value)})`;
  }

  /** Objects with the properties that a struct does not list itself: its bases' and its index's. */
  protected convertUnlisted(
    shape: ShapeOf<"struct">,
    value: Tokens,
  ): { bases: Tokens[]; index: Tokens[] } {
    const { bases, index } = shape;
    return {
      bases: bases.map((base) => this.convert(base, value)),
      index: index
        ? [
            quote`${this.helper("mapOthers", "objects")}(${value}, ${keysOf(shape)}, ${this.functionFor(index.value)})`,
          ]
        : [],
    };
  }
}
