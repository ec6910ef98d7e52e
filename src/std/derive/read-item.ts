// From a declaration to the shape of its values.

import { type Context, type Item, parseType, quote } from "../../proc/index.ts";
import { serdeOf } from "./attributes.ts";
import { type Owner, readFields, readType, unsupported } from "./read-type.ts";
import type { Shape } from "./shape.ts";

export function readItem(item: Item, context: Context): Shape {
  const owner = { name: item.name, serde: serdeOf(item.attributes, "type", context) };
  if (typeof owner.serde.default === "object")
    context.error(item.name, "on a type, `#[serde(default)]` takes no function");
  const bases = item.bases.map((base) => readType(parseType(base), context));
  switch (item.kind) {
    case "type":
      return readType(parseType(item.type), context, owner);
    case "enum":
      return readEnum(item, owner, context);
    case "interface": {
      if (item.methods.length > 0)
        return unsupported("a method is not data", [item.methods[0].name]);
      const shape = readType(parseType([item.body!]), context, owner);
      return shape.kind === "struct" ? { ...shape, bases } : shape;
    }
    case "class":
      return {
        ...readFields(item.fields, [item.name], context, owner),
        bases,
        class: { name: item.name, parameters: constructorKeys(item) },
      };
    default:
      return context.error(item.name, "expected a class, an interface, a type or an enum");
  }
}

function readEnum({ name, variants }: Item, { serde }: Owner, context: Context): Shape {
  const members = variants.map(({ name: key, initializer, attributes }): Shape => {
    const variant = String(key!.value ?? key!.text);
    const serialized =
      serdeOf(attributes, "variant", context).rename ?? serde.rename_all?.(variant);
    const written = serialized ?? (initializer.length === 1 ? initializer[0].value : undefined);
    return {
      kind: "constant",
      value: key!.kind === "ident" ? quote`${name}.${key}` : quote`${name}[${key}]`,
      serialized,
      label: JSON.stringify(written) ?? `${name.text}.${variant}`,
      variant,
      tokens: [key!],
    };
  });
  return { kind: "union", members, tokens: [name] };
}

/** A constructor can be called if it needs nothing but the fields that it declares. */
function constructorKeys({ methods, fields, bases }: Item): string[] | undefined {
  const own = methods.findLast(({ name }) => name.text === "constructor");
  if (own === undefined) return bases.length === 0 ? [] : undefined;
  const firstPlain = own.parameters.findIndex(
    ({ name, modifiers }) =>
      modifiers.length === 0 || !fields.some((field) => field.name.text === name.text),
  );
  const count = firstPlain < 0 ? own.parameters.length : firstPlain;
  const needsMore = own.parameters
    .slice(count)
    .some(({ optional, initializer }) => !optional && initializer.length === 0);
  return needsMore ? undefined : own.parameters.slice(0, count).map(({ name }) => name.text);
}
