import type { Described, TypeDescription } from "../../types/description.ts";
import type { Code } from "../code.ts";
import { Conversion } from "./conversion.ts";

export class DebugDerivation extends Conversion {
  readonly verb = "debug";

  protected override isTrivial(type: TypeDescription): boolean {
    return this.isScalar(type) && !this.membersOf(type).some(showsName);
  }

  protected inline(type: TypeDescription, [value]: readonly Code[]): Code | undefined {
    const { g } = this;
    switch (type.kind) {
      case "list":
        return g.q`debugList(${value}.map(${this.eachItem(type)}))`;
      case "set":
        return g.q`debugSet(Array.from(${value}, ${this.argumentFor(type.element)}))`;
      case "map":
        return g.call("debugMap", this.convertPairs(type, value));
      case "object":
      case "union":
        return this.isTrivial(type) ? this.dynamically(type, [value]) : undefined;
      default:
        return showsName(type) ? g.constant(type.name) : this.dynamically(type, [value]);
    }
  }

  protected override anyOf(members: readonly TypeDescription[], [value]: readonly Code[]): Code {
    return this.byWhatTheyRead(members, value);
  }

  protected object(object: Described<"object">, [value]: readonly Code[]): Code {
    const { g } = this;
    const { bases, properties, index } = this.partsOf(object);
    const fields = g.object([
      ...bases.map((base) => g.q`...fieldsIn(${this.apply(base, [value])})`),
      ...properties.map((property) => this.convertField(property, value)),
      ...(index ? [g.q`...${this.convertOthers(object, index, value)}`] : []),
    ]);
    const isRecord = object.isMapped && object.fields.every(({ owner }) => owner === undefined);
    const name = isRecord ? "" : (object.owner?.name.text ?? "");
    return g.q`return debugStruct(${g.constant(name)}, ${fields});`;
  }
}

function showsName(type: TypeDescription): type is Described<"enum-member"> {
  return type.kind === "enum-member" && !type.standsAlone;
}
