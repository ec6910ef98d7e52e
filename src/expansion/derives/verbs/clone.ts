import type { Described, TypeDescription } from "../../types/description.ts";
import type { Code } from "../code.ts";
import { Conversion } from "./conversion.ts";
import { constructorOf } from "./instances.ts";

export class CloneDerivation extends Conversion {
  readonly verb = "clone";

  protected override isTrivial(type: TypeDescription): boolean {
    return this.isScalar(type);
  }

  protected inline(type: TypeDescription, [value]: readonly Code[]): Code | undefined {
    const { g } = this;
    if (this.isScalar(type)) return value;
    switch (type.kind) {
      case "list":
        return g.q`${value}.map(${this.eachItem(type)})`;
      case "set":
        return g.q`new Set<any>(Array.from(${value}, ${this.argumentFor(type.element)}))`;
      case "map":
        return g.q`new Map<any, any>(${this.convertPairs(type, value)})`;
      case "object":
      case "union":
        return undefined;
      default:
        return this.dynamically(type, [value]);
    }
  }

  /** A shallow copy, in which whatever could be shared is replaced. */
  protected object(object: Described<"object">, [value]: readonly Code[]): Code {
    const { g } = this;
    const { bases, properties, index } = this.partsOf(object);
    const entries = properties
      .filter((property) => !this.atField(property, (type) => this.isScalar(type)))
      .map((property) => this.convertField(property, value));
    const parts = [
      ...bases.map((base) => this.apply(base, [value])),
      ...(index ? [this.convertOthers(object, index, value)] : []),
    ];
    if (!object.class && parts.length === 0)
      return g.q`return ${g.object([g.q`...${value}`, ...entries])};`;
    const copy = g.call("copyWith", value, ...parts, g.object(entries));
    if (!object.class?.hasPrivateNames)
      return g.q`return ${object.class?.freezesItself ? g.q`Object.freeze(${copy})` : copy};`;
    // Only the constructor can give the copy the class's private methods.
    const [type, ...parameters] = constructorOf(g, object.class, this.verb);
    return g.q`return ${g.call("instantiate", type, copy, ...parameters)};`;
  }
}
