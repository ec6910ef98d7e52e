// Writes the imports that an expansion needs, with one statement for each module.

import type { Run } from "../../model/run.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { isIdentifierName, stringLiteral } from "../../syntax/tokens/literals.ts";
import {
  append,
  generated,
  insertAfter,
  isRemoved,
  lastDirectiveIn,
  prepend,
  rewrite,
} from "../../syntax/tree/edit.ts";
import { isNode, type Node } from "../../syntax/tree/node.ts";
import { importOf } from "../../syntax/tree/queries.ts";
import type { Binding, Import } from "../../syntax/tree/scopes.ts";
import { renaming } from "./aliases.ts";
import { type AddedName, type Links, moduleKeyOf } from "./links.ts";

/** `unneeded` are the imports that are left out, such as those that only `comptime!` uses. */
export function writeAddedImports(
  { module, target }: Run,
  links: Links,
  unneeded: readonly Binding[],
): void {
  const { root, source } = module;
  const byModule = new Map<string, AddedName[]>();
  for (const name of links.added)
    if (!unneeded.includes(name.binding))
      getOrInsert(byModule, moduleKeyOf(name), () => []).push(name);

  /** The statements to write, by the import in whose place they go. */
  const written = new Map<Node | null, string[]>();
  const write = (anchor: Node | null, text: string): number =>
    getOrInsert(written, anchor, () => []).push(text);
  const planned = [...byModule].map(([key, names]) => {
    // A checker is shown the author's own statements as they are.
    const own = target.kind === "checker" ? [] : (links.statements.get(key) ?? []);
    const { left, joined } = joinOwnStatement(names, own);
    return { names, left, place: joined ?? names[0].anchor };
  });
  for (const from of droppedForEffects(links, planned))
    write(from.statement, `import ${stringLiteral(from.specifier)};`);
  for (const { names, left } of planned)
    for (const text of statementsFor(left, source.dialect.typescript)) write(names[0].anchor, text);

  const prologueEnd = lastDirectiveIn(root);
  for (const [anchor, statements] of written) {
    const text = statements.join("\n");
    if (target.kind === "checker") append(root, `\n${text}\n`);
    else if (anchor === null || (prologueEnd !== null && comesBefore(anchor, prologueEnd, root)))
      prepend(root, `${text}\n`);
    else if (isRemoved(anchor)) rewrite(anchor, "generated", [generated(text, anchor.token)]);
    else insertAfter(anchor.container.kind === "types" ? anchor.container : anchor, `\n${text}`);
  }
}

/** The names that are added from one module, and the import at which that is loaded. */
interface PlannedImport {
  readonly names: readonly AddedName[];
  readonly place: Node | null;
}

/** The dropped imports of macros whose modules must still run, and that nothing else loads in time. */
function droppedForEffects({ effects }: Links, planned: readonly PlannedImport[]): Import[] {
  const statements = new Map(
    [...effects]
      .flatMap((binding) => importOf(binding) ?? [])
      .map((from) => [from.statement, from]),
  );
  return [...statements.values()].filter(
    ({ statement, specifier }) =>
      !loadsModule(statement) &&
      !planned.some(
        ({ names, place }) =>
          names.some((name) => !name.isTypeOnly && name.specifier === specifier) &&
          (place === null || isLoadedAsEarly(place, statement)),
      ),
  );
}

/** Whether no other module is loaded between `statement` and `place`. */
function isLoadedAsEarly(place: Node, statement: Node): boolean {
  const all = statement.container.children();
  const between = all.slice(all.indexOf(statement) + 1, Math.max(0, all.indexOf(place)));
  return between.every((node) => node.kind === "types" || isRemoved(node));
}

/** `dropImports` may have removed it, or made it an `import type`. */
function loadsModule(statement: Node): boolean {
  return (
    statement.kind === "import" &&
    statement.container.kind !== "types" &&
    !isNode(statement.parts[0])
  );
}

/** Adds what it can to a statement that the author wrote. Returns that one, and the names that are left. */
function joinOwnStatement(
  names: readonly AddedName[],
  own: readonly Binding[],
): { readonly left: readonly AddedName[]; readonly joined?: Node } {
  const listed = names.filter(({ name }) => name !== "*");
  const statement = own
    .map((binding) => importOf(binding)?.statement)
    .find((each) => each && loadsModule(each) && !each.has("*"));
  if (statement === undefined || listed.length === 0) return { left: names };
  const items = listed.map(itemFor).join(", ");
  const last = statement
    .child("import-list")
    ?.children()
    .findLast((item) => !isRemoved(item));
  if (last !== undefined) insertAfter(last, `, ${items}`);
  else if (statement.child("import-list") === undefined)
    insertAfter(statement.children()[0], `, { ${items} }`);
  else return { left: names };
  return { left: names.filter(({ name }) => name === "*"), joined: statement };
}

function statementsFor(names: readonly AddedName[], isTyped: boolean): string[] {
  const statement = (clause: string, all: readonly AddedName[]): string => {
    const [{ specifier, attributes }] = all;
    const isType = isTyped && all.every(({ isTypeOnly }) => isTypeOnly);
    return `import ${isType ? "type " : ""}${clause} from ${stringLiteral(specifier)}${isType ? "" : attributes};`;
  };
  const stars = names
    .filter(({ name }) => name === "*")
    .map((star) => statement(`* as ${star.binding.name}`, [star]));
  const listed = names.filter(({ name }) => name !== "*");
  if (listed.length === 0) return stars;
  const main = listed.find(({ name, isTypeOnly }) => name === "default" && !isTypeOnly);
  const areTypes = listed.every(({ isTypeOnly }) => isTypeOnly);
  const items = listed
    .filter((each) => each !== main)
    .map((each) => itemFor(areTypes ? { ...each, isTypeOnly: false } : each));
  const clause = [main?.binding.name, items.length > 0 && `{ ${items.join(", ")} }`]
    .filter(Boolean)
    .join(", ");
  return [...stars, statement(clause, listed)];
}

function itemFor({ name, binding, isTypeOnly }: AddedName): string {
  return (
    (isTypeOnly ? "type " : "") +
    renaming(isIdentifierName(name) ? name : stringLiteral(name), binding.name)
  );
}

function comesBefore(first: Node, second: Node, root: Node): boolean {
  const indexOf = (node: Node): number => {
    while (node.container !== root) node = node.container;
    return root.parts.indexOf(node);
  };
  return indexOf(first) < indexOf(second);
}
