// A template is written in the dialect of its own file. This deals with what cannot stay as it is
// in the file where it lands.

import type { Module } from "../../model/module.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { code, generated, remove, removeListItems, rewrite } from "../../syntax/tree/edit.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import type { Scope } from "../../syntax/tree/scopes.ts";
import { isCommaList } from "../../syntax/tree/traits.ts";

const NEEDS_COMPILER = {
  enum: ["an enum", "a frozen object"],
  namespace: ["a namespace", "an object"],
  "parameter-property": ["a parameter property", "a field and an assignment"],
} as const;

export function landForeignSyntax(
  module: Module,
  node: Node,
  scope: Scope,
  within: Expansion,
): void {
  const { source, file } = module;
  switch (node.kind) {
    case "types":
      if (source.dialect.typescript) break;
      for (const child of node.children())
        if (child.kind === "type-declaration") module.erasedTypes.push({ node: child, scope });
      erase(node);
      break;
    case "type-assertion":
      if (source.dialect.jsx && source.dialect.typescript) rewriteAssertion(node);
      break;
    case "enum":
    case "namespace":
    case "parameter-property": {
      if (source.dialect.typescript) break;
      const [what, instead] = NEEDS_COMPILER[node.kind];
      throw refusal(
        node,
        within,
        `${what} cannot land in a JavaScript file, since it is more than a type`,
        `write ${instead} in the template, or call the macro from TypeScript`,
      );
    }
    case "jsx-element":
      if (source.path.endsWith("x") || file.hasJsx || node.token.source.path === source.path) break;
      throw refusal(
        node,
        within,
        `JSX cannot land in ${source.name}, a file without JSX`,
        "call the macro from a .tsx, .tsmx or .jsx file",
      );
    case "module-specifier": {
      const token = firstToken(node);
      const text = stringValue(token) ?? token.inside.at(0).text;
      if (token.source.path === source.path || !/^\.\.?(?:\/|$)/.test(text)) break;
      throw refusal(
        node,
        within,
        `the relative specifier \`${text}\` would name another module in ${source.name}`,
        "import it in the macro's own file, or load it in a function there, and use that name in the template",
      );
    }
    case "type-list":
      if (source.dialect.jsx) disambiguateTypeParameters(node);
      break;
  }
}

function refusal(node: Node, within: Expansion, message: string, help: string): CompileError {
  return new CompileError("bad-expansion", message, firstToken(node), { help, within });
}

function erase(types: Node): void {
  const parent = types.container;
  if (parent.kind === "export") remove(parent.container, parent);
  if (isCommaList(parent.role)) removeListItems([types]);
  else remove(parent, types);
}

/** In a file with JSX, `<T>x` would be an element. */
function rewriteAssertion(node: Node): void {
  const [types, operand] = node.children();
  const type = types.children()[0].children();
  rewrite(node, "generated", code(firstToken(node))`(${operand} as ${type})`);
}

/** In a file with JSX, `<T>(x) => x` would be one too. */
function disambiguateTypeParameters(list: Node): void {
  const [open, parameter, close] = list.parts;
  if (
    list.parts.length !== 3 ||
    list.container.parent?.kind !== "arrow" ||
    (parameter.kind !== "type-parameter" && parameter.kind !== "call")
  )
    return;
  list.setParts([open, parameter, generated(",", firstToken(open)), close]);
}
