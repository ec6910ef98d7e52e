// How a template's helpers are reached from another file: through the stub of the macro, which
// the file imports anyway. `docs/stubs.md` describes the format.

import { meaningOfUse } from "../../expansion/collect/declare.ts";
import type { Hop, Module, Route } from "../../model/module.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { quote } from "../../syntax/tokens/literals.ts";
import {
  append,
  code,
  expandShorthand,
  generated,
  prepend,
  rewrite,
  standIn,
} from "../../syntax/tree/edit.ts";
import { firstToken, Node, outermost } from "../../syntax/tree/node.ts";
import { importOf, isExportedByName, ownerOf } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";
import { isChainLink } from "../../syntax/tree/traits.ts";
import type { FreshNames } from "../names/fresh.ts";
import type { HelperUse } from "../names/references.ts";
import { respellName } from "../names/rename.ts";

/** The first argument of a call that asks a stub for a helper. Built libraries hold it. */
export const STUB_FORMAT = "macro-rules/1";

/** The name that stubs know a top-level binding by. Private ones may share their text. */
export function helperKey(binding: Binding): string {
  const { text } = binding.token;
  if (!binding.isPrivate) {
    const isBesideVariable =
      binding.kind === "import" && binding.scope.names!.get(text)!.length > 1;
    return isBesideVariable ? `${text}$import` : text;
  }
  const namesakes = [...binding.scope.names!.values()]
    .flat()
    .filter((other) => other.isPrivate && other.token.text === text);
  return `${text}$${[...new Set(namesakes)].indexOf(binding) + 1}`;
}

/**
 * The declaration of a type that shares its name with a value, if only one of them is exported.
 * TypeScript then re-exports just the value, so the type needs a key of its own.
 */
export function splitTypeOf({ declarations }: Binding): Node | undefined {
  const exported = declarations.filter(isExportedByName);
  if (exported.length === 0 || exported.length === declarations.length) return undefined;
  return declarations.map(ownerOf).find(({ kind }) => kind === "type-declaration");
}

export function typeKey(binding: Binding): string {
  return `${helperKey(binding)}$type`;
}

export function isAssignableHelper({ kind }: Binding): boolean {
  return kind === "let" || kind === "var";
}

export function writeHelperUses(
  module: Module,
  uses: readonly HelperUse[],
  fresh: FreshNames,
): void {
  /** Getters for where only a path may stand: a JSX tag or a decorator. */
  const getters = new Map<Binding, { readonly name: string; readonly value: string }>();
  const keys = new Map<Binding, string>();
  const aliases = new Map<Binding, string>();
  let holder = "";
  for (const use of uses) {
    const { node, binding, route } = use;
    if (!keys.has(binding)) keys.set(binding, helperKey(binding));
    const key = keys.get(binding)!;
    if (node.kind === "export-reference" && node.container.kind !== "export")
      throw cannotExport(use);
    if (!use.isInType && importOf(route[0].binding)?.isTypeOnly) throw importedAsType(use);
    if (!use.isInType && use.module.definitions.procedures.size > 0) throw existsAtBuildTime(use);
    if (use.isAssigned && !isAssignableHelper(binding)) throw cannotAssign(use);
    if (use.isOnlyChecked && node.kind !== "type-reference") {
      if (!aliases.has(binding)) aliases.set(binding, declareAlias(module, use, key, fresh));
      respellName(node, aliases.get(binding)!);
    } else if (use.isInType) {
      const isSplit = meaningOfUse(node) === Meaning.type && splitTypeOf(binding) !== undefined;
      respellName(node, `${typePath(route)}.${isSplit ? typeKey(binding) : key}`);
    } else if (use.isAssigned) {
      respellName(node, `${ask(stubExpression(route), `=${key}`)}.value`);
    } else if (module.source.dialect.typescript && isAssertionStatement(use)) {
      // TypeScript follows `asserts` and `never` only for a callee that is a name with a written type.
      const statement = outermost(outermost(node).container).container;
      const name = fresh.numbered(key);
      const declaration = `const ${name}: typeof ${typePath(route)}.${key} = ${ask(stubExpression(route), key)};`;
      respellName(node, name);
      standIn(statement.container, statement, "generated").setParts(
        code(node.token)`{\n${declaration}\n${statement}\n}`,
      );
    } else if (needsPath(node)) {
      holder ||= fresh.numbered("helpers");
      if (!getters.has(binding))
        getters.set(binding, { name: fresh.numbered(key), value: ask(stubExpression(route), key) });
      respellName(node, `${holder}.${getters.get(binding)!.name}`);
    } else {
      expandShorthand(node);
      rewrite(node, "embedded", [
        new Node("invocation", [generated(ask(stubExpression(route), key), node.token)]),
      ]);
    }
  }
  const properties = [...getters.values()].map(
    ({ name, value }) => `get ${name}() { return ${value}; }`,
  );
  if (holder !== "") prepend(module.root, `const ${holder} = { ${properties.join(", ")} };\n`);
}

/** TypeScript narrows a name, and follows its `asserts` and `unique symbol`, but not a call's. */
function declareAlias(
  { root }: Module,
  { binding, route }: HelperUse,
  key: string,
  fresh: FreshNames,
): string {
  const name = fresh.numbered(key);
  const path = `${typePath(route)}.${key}`;
  // `erasableSyntaxOnly` forbids the second form.
  const declaration = isAssignableHelper(binding)
    ? `declare let ${name}: typeof ${path};`
    : `// @ts-ignore\nimport ${name} = ${path};`;
  append(root, `\n${declaration}\n`);
  return name;
}

function ask(stub: string, key: string): string {
  return `${stub}(${quote(STUB_FORMAT)}, ${quote(key)})`;
}

function stubExpression([first, ...rest]: Route): string {
  return rest.reduce(
    (stub, hop) => withMembers(ask(stub, helperKey(hop.binding)), hop),
    withMembers(first.binding.name, first),
  );
}

function typePath([first, ...rest]: Route): string {
  return rest.reduce(
    (path, hop) => withMembers(`${path}.${helperKey(hop.binding)}`, hop),
    withMembers(first.binding.name, first),
  );
}

function withMembers(expression: string, { members }: Hop): string {
  return [expression, ...members].join(".");
}

function isAssertionStatement({ node, binding }: HelperUse): boolean {
  const call = outermost(node).container;
  if (call.kind !== "invocation" || outermost(call).container.kind !== "expression-statement")
    return false;
  const result = ownerOf(binding.declarations[0])
    .child("callable")
    ?.children()
    .findLast(({ kind }) => kind === "types");
  return (
    result?.textAt(0) === ":" && ["asserts", "never"].includes(firstToken(result.parts[1]).text)
  );
}

function needsPath(name: Node): boolean {
  let top = outermost(name);
  while (isChainLink(top.container) && top.container.parts[0] === top)
    top = outermost(top.container);
  return top.container.kind === "jsx-name" || top.container.kind === "decorator";
}

function existsAtBuildTime({ node, binding }: HelperUse): CompileError {
  return new CompileError(
    "bad-expansion",
    `\`${node.token.text}\` is part of build-time code, so it does not exist at run time`,
    node.token,
    {
      notes: [{ message: "it is declared here", span: binding.token }],
      help: "insert its value into `quote`, or move it to another file and ask for it with `context.import`",
    },
  );
}

function importedAsType({ node, route }: HelperUse): CompileError {
  const { token } = route[0].binding;
  return new CompileError(
    "bad-expansion",
    `this needs \`${node.token.text}\` at run time, but its macro is imported as a type`,
    node.token,
    {
      notes: [{ message: "it is imported here", span: token }],
      help: "remove the `type` from that import",
    },
  );
}

function cannotAssign({ node, binding }: HelperUse): CompileError {
  return new CompileError(
    "bad-expansion",
    `\`${node.token.text}\` is assigned to from another file, but is no \`let\``,
    node.token,
    {
      notes: [{ message: "it is declared here", span: binding.token }],
    },
  );
}

function cannotExport({ node }: HelperUse): CompileError {
  const { text } = node.token;
  return new CompileError(
    "bad-expansion",
    `\`${text}\` belongs to the macro's file, so the caller's cannot export it`,
    node.token,
    {
      help: `export a declaration instead, as in \`export const name = ${text};\``,
    },
  );
}
