import type { Described, TypeDescription } from "../../types/description.ts";
import type { Branch, Code } from "../code.ts";
import { Conversion, type Recognized } from "./conversion.ts";

export class EqDerivation extends Conversion {
  readonly verb = "equals";
  override readonly parameters = ["a", "b"];

  protected override isTrivial(type: TypeDescription): boolean {
    return this.isScalar(type);
  }

  protected inline(type: TypeDescription, values: readonly Code[]): Code | undefined {
    const { g } = this;
    if (this.isScalar(type)) return g.call("isSame", ...values);
    switch (type.kind) {
      case "list":
        return g.call("equalLists", ...values, this.eachItem(type));
      case "set":
        return g.call("equalEntries", ...values, this.argumentFor(type.element));
      case "map":
        return g.call(
          "equalEntries",
          ...values,
          this.argumentFor(type.key),
          this.argumentFor(type.value),
        );
      case "object":
      case "union":
        return undefined;
      default:
        return this.dynamically(type, values);
    }
  }

  protected object(object: Described<"object">, values: readonly Code[]): Code {
    const { g } = this;
    const { bases, properties, index } = this.partsOf(object);
    const fields = properties.map((property) =>
      this.atField(property, (type) => {
        const [a, b] = values.map((value) => g.member(value, property.field.name));
        const equal = this.apply(type, [a, b]);
        if (!property.field.optional || this.isScalar(type)) return equal;
        return g.q`(${a} === undefined || ${b} === undefined ? ${a} === ${b} : ${equal})`;
      }),
    );
    const listed = g.constant(object.fields.map(({ name }) => name));
    const others = index
      ? g.call("equalOthers", ...values, listed, this.argumentFor(index.value()))
      : [];
    return g.q`return ${g.test(g.all([...bases.map((base) => this.apply(base, values)), ...fields, others]))};`;
  }

  protected override branch({ type, is }: Recognized, values: readonly Code[]): Branch {
    const { g } = this;
    const equal = this.apply(type, values);
    return [
      g.some(values.map(is)),
      this.isScalar(type) ? equal : g.all([...values.map(is), equal]),
    ];
  }
}
