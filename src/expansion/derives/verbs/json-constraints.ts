// The checks of `#[validate(…)]` as keywords of JSON Schema.

import { isValidRegex } from "../../../syntax/tokens/literals.ts";
import { primitiveOf, type TypeDescription } from "../../types/description.ts";
import type { FieldCheck } from "../checks.ts";
import type { Json } from "../code.ts";

export type JsonSchema = { readonly [keyword: string]: Json };

/** What JSON Schema cannot say, such as `custom` or the flag `i`, is left out. */
export function constrained(
  schema: JsonSchema,
  check: FieldCheck,
  type: TypeDescription,
): JsonSchema {
  const isText = primitiveOf(type) === "string";
  if (check.kind === "integer" && type.kind === "number") return { ...schema, type: "integer" };
  if (check.kind === "pattern" && isText) {
    const { text } = check.regex;
    const pattern = text.slice(1, text.lastIndexOf("/"));
    if (/[imsvy]\w*$/.test(text.slice(text.lastIndexOf("/"))) || !isValidRegex(pattern, "u"))
      return schema;
    return schema["pattern"]
      ? { type: "string", allOf: [schema, { pattern }] }
      : { ...schema, pattern };
  }
  if (check.kind !== "range" && check.kind !== "length") return schema;
  const names =
    type.kind === "number"
      ? ["minimum", "maximum"]
      : isText
        ? ["minLength", "maxLength"]
        : schema["type"] === "array"
          ? ["minItems", "maxItems"]
          : [];
  const bounds = names.flatMap((name, i) => {
    const bound = [check.min, check.max][i];
    return bound === undefined ? [] : [[name, Number(bound)]];
  });
  return { ...schema, ...Object.fromEntries(bounds) };
}
