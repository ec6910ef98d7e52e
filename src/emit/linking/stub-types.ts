// The namespace beside a stub, through which types reach its helpers.

import { isIdentifierName } from "../../syntax/tokens/literals.ts";
import { descendants, firstToken } from "../../syntax/tree/node.ts";
import { importOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "../names/fresh.ts";
import { print } from "../print/printer.ts";
import { Writer } from "../print/writer.ts";
import { renaming } from "./aliases.ts";
import { helperKey, splitTypeOf, typeKey } from "./helper-keys.ts";
import type { StubPlan } from "./stub-plans.ts";

export class StubTypes {
  readonly #fresh: FreshNames;
  /** Gives the name under which a whole module is imported. */
  readonly #importAll: (specifier: string) => string;

  constructor(fresh: FreshNames, importAll: (specifier: string) => string) {
    this.#fresh = fresh;
    this.#importAll = importAll;
  }

  /** The statements that declare it. `head` is what stands before its braces. */
  write(head: string, { helpers }: StubPlan): string[] {
    const before: string[] = [];
    const plain: string[] = [];
    const others: string[] = [];
    for (const [binding, kind] of helpers) {
      const from = importOf(binding);
      const key = helperKey(binding);
      // An import of a type gets no plain export: oxc would keep it, and it would fail to link.
      if (kind === "value" || from === null || from.isTypeOnly)
        plain.push(renaming(binding.name, key));
      else if (kind === "type" || !isIdentifierName(from.name))
        others.push(`export type { ${renaming(binding.name, key)} };`);
      else others.push(`export import ${key} = ${this.#importAll(from.specifier)}.${from.name};`);

      if (splitTypeOf(binding) === undefined) continue;
      const name = this.#fresh.numbered(binding.name);
      before.push(typeAlias(name, binding));
      plain.push(renaming(name, typeKey(binding)));
    }
    const exports = plain.length === 0 ? others : [`export { ${plain.join(", ")} };`, ...others];
    return [...before, `${head} { ${exports.join(" ")} }`];
  }
}

function typeAlias(name: string, binding: Binding): string {
  const generics = splitTypeOf(binding)!.need("generic-scope").child("types");
  const list = generics?.child("type-list");
  if (list === undefined || firstToken(list).text !== "<") return `type ${name} = ${binding.name};`;
  const writer = new Writer(firstToken(list), false);
  print(list, writer);
  // A constraint may declare names of its own, in a scope of its own.
  const declared = [...descendants([list])].filter(({ kind }) => kind === "binding");
  const own = declared.filter(({ scope }) => scope === declared[0].scope);
  const names = own.map((parameter) => parameter.binding!.name);
  return `type ${name}${writer.text} = ${binding.name}<${names.join(", ")}>;`;
}
