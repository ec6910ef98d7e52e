// A Standard Schema, with its JSON Schema. https://standardschema.dev describes both.

import type { Fields } from "./objects.ts";
import { caught, enter, pathTo, type DataProblem, type DataReader, state } from "./problems.ts";

export interface SchemaIssue {
  readonly message: string;
  readonly path: readonly PropertyKey[];
}

export type SchemaResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] };

export interface StandardSchema<Input, Output> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
    readonly validate: (data: unknown) => SchemaResult<Output>;
    readonly jsonSchema: Record<
      "input" | "output",
      (options: { readonly target: string }) => Fields
    >;
  };
}

/** Gives a type's JSON Schema, of draft 2020-12. `refer` gives the `$ref` to another type. */
type DefineInJson = (refer: (name: string, other: DefineInJson) => string) => Fields;

/** `output` is `null` if JSON cannot hold it. */
/* @__NO_SIDE_EFFECTS__ */
export function standardSchema<Input, Output>(
  read: DataReader,
  input: DefineInJson,
  output: DefineInJson | null = input,
): StandardSchema<Input, Output> {
  return {
    "~standard": {
      version: 1,
      vendor: "macro-rules",
      validate: (data) => validate(read, data),
      jsonSchema: {
        input: ({ target }) => forTarget(withDefinitions(input), target),
        output({ target }) {
          if (output === null)
            throw new TypeError(
              "JSON Schema cannot describe the output, which holds a value that JSON lacks",
            );
          return forTarget(withDefinitions(output), target);
        },
      },
    },
  };
}

function validate<T>(read: DataReader, data: unknown): SchemaResult<T> {
  // A function that was written by hand may use a schema in the middle of another.
  const outer = { ...state };
  const start = pathTo(undefined).length;
  const problems: DataProblem[] = (state.problems = []);
  try {
    enter(undefined);
    const value = read(data) as T;
    if (problems.length === 0) return { value };
  } catch (error) {
    problems.push(caught(error, outer.depth));
  } finally {
    Object.assign(state, outer);
  }
  return {
    issues: problems.map(({ complaint, path }) => ({
      message: complaint,
      path: path.slice(start),
    })),
  };
}

function withDefinitions(root: DefineInJson): Fields {
  const pointers = new Map([[root, "#"]]);
  const others = new Map<string, DefineInJson>();
  const refer = (wanted: string, other: DefineInJson): string => {
    let pointer = pointers.get(other);
    if (pointer === undefined) {
      let name = wanted;
      for (let i = 2; others.has(name); i++) name = wanted + i;
      others.set(name, other);
      pointers.set(other, (pointer = `#/$defs/${name}`));
    }
    return pointer;
  };
  const schema = root(refer);
  // The iterator also comes to those that are added on the way.
  const definitions = Array.from(others, ([name, other]) => [name, other(refer)]);
  return others.size > 0 ? { ...schema, $defs: Object.fromEntries(definitions) } : schema;
}

function forTarget(schema: Fields, target: string): Fields {
  if (target === "draft-2020-12")
    return { $schema: "https://json-schema.org/draft/2020-12/schema", ...schema };
  if (target !== "draft-07")
    throw new TypeError(`the target must be "draft-2020-12" or "draft-07", not "${target}"`);
  const { $defs, ...older } = JSON.parse(JSON.stringify(schema), asDraft7);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    ...older,
    ...($defs && { definitions: $defs }),
  };
}

/** A property may have a keyword's name, but its schema is never text or an array. */
function asDraft7(
  key: string,
  value: { prefixItems?: unknown; items?: unknown } | string | null,
): unknown {
  if (typeof value === "string")
    return key === "$ref" ? value.replace("$defs", "definitions") : value;
  if (value === null || !Array.isArray(value.prefixItems)) return value;
  const { prefixItems, items, ...rest } = value;
  return { ...rest, items: prefixItems, additionalItems: items };
}
