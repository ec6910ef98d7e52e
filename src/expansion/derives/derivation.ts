// What the derives have in common: the way from a type to the code for it.

import type { CompileError } from "../../syntax/compile-error.ts";
import {
  type Described,
  type IndexDescription,
  primitiveOf,
  type TypeDescription,
} from "../types/description.ts";
import { wholeObject } from "../types/operators.ts";
import type { Code } from "./code.ts";
import type { Generation } from "./generation.ts";
import type { Companion } from "./linker.ts";
import { keepsFormatOf, propertiesOf, type Property, targetOf } from "./properties.ts";

/** An object type, as the part that its bases' functions see to, and the rest. */
export interface ObjectParts {
  readonly bases: readonly TypeDescription[];
  readonly properties: readonly Property[];
  readonly index: IndexDescription | undefined;
}

/** A derived generic type gets code for its very arguments, unless they keep growing. */
const MAX_SPECIALIZED_DEPTH = 4;

export abstract class Derivation {
  /** The `debug` of `debugUser`. */
  abstract readonly verb: string;
  protected readonly g: Generation;

  constructor(generation: Generation) {
    this.g = generation;
  }

  /** An expression for values of the type. */
  apply(type: TypeDescription, values: readonly Code[]): Code {
    const { g } = this;
    if (type.kind === "parameter") {
      g.noteLocalName();
      return this.callCompanion(g.name(`for${type.name}`), values, []);
    }
    if (type.kind !== "reference")
      return this.inline(type, values) ?? this.callHelper(type, values);
    const companion = this.companionFor(type);
    if (companion !== undefined)
      return this.callCompanion(
        companion.callee(),
        values,
        type.arguments.map((each) => this.argumentFor(each)),
      );
    const target = targetOf(g, type);
    const open = g.resolver.open(type);
    if (
      open.kind === "unresolved" &&
      (target.kind !== "reference" || !this.#leadsToCompanion(target))
    )
      throw this.refusal(open, type.arguments.length === 0 ? type : undefined);
    const isSmall = !["object", "union", "list", "set", "map"].includes(target.kind);
    return isSmall || this.isTrivial(target)
      ? this.apply(target, values)
      : this.callHelper(type, values);
  }

  /** The statements of a function for the type, which is no name. */
  body(type: TypeDescription, values: readonly Code[]): Code {
    const { g } = this;
    if (type.kind === "object") return this.object(type, values);
    if (type.kind === "union" && !this.isTrivial(type)) return this.union(type, values);
    return g.q`return ${this.apply(type, values)};`;
  }

  /** The function to pass for a type argument. */
  abstract argumentFor(type: TypeDescription): Code;

  /** `undefined` if it takes a function of its own. */
  protected abstract inline(type: TypeDescription, values: readonly Code[]): Code | undefined;
  protected abstract object(type: Described<"object">, values: readonly Code[]): Code;
  protected abstract union(type: Described<"union">, values: readonly Code[]): Code;
  protected abstract helperFor(type: TypeDescription): Code;

  /** Whether there is so little to do for it that no function is worth it. */
  protected isTrivial(_type: TypeDescription): boolean {
    return false;
  }

  protected callHelper(type: TypeDescription, values: readonly Code[]): Code {
    return this.g.call(this.helperFor(type), ...values);
  }

  protected callCompanion(callee: Code, values: readonly Code[], functions: readonly Code[]): Code {
    return this.g.call(callee, ...values, ...functions);
  }

  protected bodyOfHelper(type: TypeDescription, values: readonly Code[]): Code {
    return this.body(type.kind === "reference" ? targetOf(this.g, type) : type, values);
  }

  /** The function beside a type, if that is to be called. */
  protected companionFor(type: Described<"reference">): Companion | undefined {
    const companion = this.g.companionOf(type, this.verb);
    if (!companion?.isDerived || type.arguments.length === 0) return companion;
    if (
      type.site.depth > MAX_SPECIALIZED_DEPTH ||
      type.arguments.some(({ kind }) => kind === "parameter")
    )
      return companion;
    // Another file's may use what only that can see. But no function can tell `A` from `B` in `A | B`.
    const target = type.target();
    const parts =
      target.kind === "union" ? target.members : target.kind === "object" ? target.bases : [target];
    return companion.isOwn || parts.some((part) => type.arguments.includes(part))
      ? undefined
      : companion;
  }

  /** Whether only the function beside it may deal with its values. */
  isSealed(type: TypeDescription): boolean {
    const companion = type.kind === "reference" ? this.companionFor(type) : undefined;
    return companion !== undefined && !(companion.isDerived && companion.isOwn);
  }

  protected isByHand(type: TypeDescription): boolean {
    return type.kind === "reference" && this.companionFor(type)?.isDerived === false;
  }

  /** The members of a union. Those that are no unions keep their names, and with that their functions. */
  membersOf(type: TypeDescription): TypeDescription[] {
    const { resolver } = this.g;
    return resolver.membersOf(type, (named) => {
      if (this.isSealed(named)) return true;
      const open = resolver.open(named);
      return open.kind !== "union" && primitiveOf(open) === undefined;
    });
  }

  /** Whether its values hold nothing that could be shared. */
  protected isScalar(type: TypeDescription): boolean {
    return this.membersOf(type).every((member) => primitiveOf(member) !== undefined);
  }

  partsOf(object: Described<"object">): ObjectParts {
    const { g } = this;
    const all = propertiesOf(g, object);
    const bases = object.bases.filter((base) => this.#delegatesTo(base, all));
    for (const base of bases)
      if (base.kind !== "parameter" && !this.#leadsToCompanion(base)) throw this.#unmergeable(base);
    const isOwn = ({ base }: { readonly base?: TypeDescription | undefined }): boolean =>
      base === undefined || !bases.includes(base);
    const [index, another] = object.indexes.filter(isOwn);
    if (another !== undefined)
      throw g.refusal(another.key.at, "it has more than one index signature");
    if (object.class?.form === "ambient")
      throw this.refusal(
        {
          kind: "unresolved",
          reason: "the class is only declared, so what it holds is not known",
          at: object.at,
        },
        object.class.declaration,
      );
    return { bases, index, properties: all.filter(({ field }) => isOwn(field)) };
  }

  /** For whoever must make a value of a record. */
  requireKeys(index: IndexDescription | undefined): void {
    const key = index && !index.optional ? this.g.resolver.open(index.key) : undefined;
    if (key === undefined || ["string", "number", "symbol", "template"].includes(key.kind)) return;
    const help = "list them, or write `Partial<Record<…>>`";
    throw this.g.refusal(key.at, "it cannot see which keys the record must have", help);
  }

  /** Writes code for one field. */
  atField<T>({ field }: Property, write: (type: TypeDescription) => T): T {
    return this.g.within(field, () => {
      if (field.access === "unreachable")
        throw this.g.refusal(
          field.at,
          field.name.startsWith("#")
            ? "a function beside the class cannot reach a private name"
            : "its key is computed",
        );
      return write(field.type());
    });
  }

  /** `named` is what a function could be written for. */
  protected refusal(
    type: TypeDescription,
    named?: { readonly name: { readonly text: string } },
    waysOut = this.waysOut,
  ): CompileError {
    const reason =
      type.kind === "unresolved"
        ? type.reason
        : type.kind === "function"
          ? "a function or a method is not data"
          : "it has no form in JSON";
    const beside = `write a function \`${this.verb}${named?.name.text ?? "Name"}\` beside ${named ? "the type" : "an alias `Name` for the type"}`;
    return this.g.refusal(type.at, reason, [...waysOut, beside].join(", or "));
  }

  protected get waysOut(): readonly string[] {
    return [];
  }

  /** A base's own function is called where the fields cannot be seen, or where it may do more than they say. */
  #delegatesTo(base: TypeDescription, properties: readonly Property[]): boolean {
    const { g } = this;
    const object = wholeObject(g.resolver, g.resolver.open(base));
    if (object.kind !== "object") return true;
    const companion = base.kind === "reference" ? this.companionFor(base) : undefined;
    if (companion === undefined || !companion.isDerived) return companion !== undefined;
    if (companion.isOwn && !object.class) return false;
    return !this.verb.endsWith("serialize") || keepsFormatOf(g, base, object, properties);
  }

  #leadsToCompanion(type: TypeDescription): boolean {
    const seen = new Set<number>();
    for (
      ;
      type.kind === "reference" && !seen.has(this.g.resolver.idOf(type));
      type = type.target()
    ) {
      if (this.companionFor(type) !== undefined) return true;
      seen.add(this.g.resolver.idOf(type));
    }
    // An object type that is here has a base of its own that cannot be seen, and says so in its turn.
    return type.kind === "object";
  }

  #unmergeable(base: TypeDescription): CompileError {
    const open = this.g.resolver.open(base);
    const reason = "it extends a type that is more than its fields";
    const cause: TypeDescription =
      open.kind === "unresolved" ? open : { kind: "unresolved", reason, at: base.at };
    return this.refusal(cause, base.kind === "reference" ? base : undefined, []);
  }
}
