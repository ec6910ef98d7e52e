// How derived code names an instance's class, or the one value of a type.

import type { ClassDescription, Described } from "../../types/description.ts";
import type { Code } from "../code.ts";
import type { Generation } from "../generation.ts";

/** The class, and then the fields to call its constructor with, if that can be called. */
export function constructorOf(g: Generation, description: ClassDescription, verb: string): Code[] {
  const { declaration, parameters, hasPrivateNames, form } = description;
  // One that derives this itself is a base, whose fields another class takes.
  const self = g.resolver.reference(declaration, [], declaration.name, declaration.site);
  if (form === "abstract" && !g.companionOf(self, verb))
    throw g.refusal(declaration.name, "the class is abstract", "write the union of its subclasses");
  if (parameters === undefined && hasPrivateNames) {
    throw g.refusal(
      declaration.name,
      "only its constructor can give an object its `#private` members, and that needs more than the fields",
      "make each of its parameters a property or optional, or use `private` in place of `#`",
    );
  }
  return [g.linker.valueOf(declaration), ...(parameters ? [g.constant(parameters)] : [])];
}

/** The enum itself is needed only for a computed member. It may be imported as a type, or be `const`. */
export function valueOfUnit(g: Generation, type: Described<"literal" | "enum-member">): Code {
  if (type.kind === "literal" || type.value !== undefined) return g.constant(type.value);
  return g.member(g.linker.valueOf(type.owner), type.name);
}
