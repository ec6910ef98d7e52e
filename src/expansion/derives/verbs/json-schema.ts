// The functions that give a schema's JSON Schemas. Each type gets one, which all schemas of the file
// share, and the `$defs` are put together when the program asks for them:
//
//     function inputSchemaOfUser(refer: any): any {
//       return { type: "object", properties: { home: { $ref: refer("Address", inputSchemaOfAddress) } } };
//     }

import { getOrInsert } from "../../../syntax/maps.ts";
import type { TypeDescription } from "../../types/description.ts";
import type { Code } from "../code.ts";
import type { Generation } from "../generation.ts";
import { defineInJson, type JsonDefinition, type JsonSide } from "./json-definition.ts";

/** With its schema as text, by which the two sides are compared. */
type KnownDefinition = JsonDefinition & { readonly text: string };

const knownDefinitions = (): Record<JsonSide, Map<number, KnownDefinition>> => ({
  input: new Map(),
  output: new Map(),
});

/** `output` is `"same"` if the values look just like the data, and `null` if they hold what JSON lacks. */
export function jsonSchemasOf(
  g: Generation,
  type: TypeDescription,
): { readonly input: Code; readonly output: Code | "same" | null } {
  const input = functionFor(g, type, "input");
  const data = definitionsFrom(g, type, "input");
  if (data.some(({ isLossy }) => isLossy)) return { input, output: null };
  const values = definitionsFrom(g, type, "output");
  if (values.some(({ isLossy }) => isLossy)) return { input, output: null };
  const isSame = data.every(({ text }, i) => text === values[i]?.text);
  return { input, output: isSame ? "same" : functionFor(g, type, "output") };
}

function functionFor(g: Generation, type: TypeDescription, side: JsonSide): Code {
  return g.helper(`${side}SchemaOf`, type, (name) => {
    const { schema, references } = definitionOf(g, type, side);
    const refer = g.name("refer");
    const value = g.constant(schema, (key, item) => {
      const other = key === "$ref" ? references.get(item) : undefined;
      return other && g.call(refer, g.constant(other.name), functionFor(g, other.type, side));
    });
    const parameters = references.size > 0 ? [g.q`${refer}: any`] : [];
    return g.declare(name, parameters, g.q`any`, g.q`return ${value};`);
  });
}

/** That of `root`, and of all the types that it leads to. */
function definitionsFrom(g: Generation, root: TypeDescription, side: JsonSide): KnownDefinition[] {
  const definitions = new Set([definitionOf(g, root, side)]);
  for (const { references } of definitions)
    for (const { type } of references.values()) definitions.add(definitionOf(g, type, side));
  return [...definitions];
}

function definitionOf(g: Generation, type: TypeDescription, side: JsonSide): KnownDefinition {
  return getOrInsert(g.stateOf(knownDefinitions)[side], g.resolver.idOf(type), () => {
    const definition = defineInJson(g, type, side);
    return { ...definition, text: JSON.stringify(definition.schema) };
  });
}
