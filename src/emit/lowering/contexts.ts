// TypeScript types a literal by where it stands: `{ kind: "a" }` is a `Shape` in `draw(…)`, but its
// `kind` is a `string` in `value = …`. So for a type checker, what is put in a temporary is told
// the type that its own place expects:
//
//     value = { kind: "a" } satisfies <the first parameter of typeof draw> | {} | null | …;
//     draw(value);
//
// That is only a hint, which any value satisfies. The value is still checked where it is used.

import type { Module } from "../../model/module.ts";
import { isLogical } from "../../syntax/grammar/operators.ts";
import { stringLiteral, stringValue } from "../../syntax/tokens/literals.ts";
import { headOf, leftOf, operandOf } from "../../syntax/tree/accessors.ts";
import type { CodeTag } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, lastToken, type Node, type Part, unwrap } from "../../syntax/tree/node.ts";
import { operatorOf, ownerOf } from "../../syntax/tree/queries.ts";
import { resolveUse } from "../names/references.ts";
import { innerOperand } from "./operands.ts";

const PASSES_ON = kinds("embedded", "parenthesized", "non-null", "jsx-value");
const LITERALS = kinds("object", "array", "arrow", "function", "template");

const OVERLOADS = (signature: (list: string) => string): string =>
  `{ ${["A", "B", "C", "D"].map((list) => signature(`(...list: infer ${list}): any;`)).join(" ")} }`;

/** The parts are shared with the tree. Whoever puts them in a node must give them their parents back. */
type TypeCode = Part[] | null;

export class ContextFinder {
  readonly #module: Module;
  readonly code: CodeTag;
  readonly #ofAssignment: (assignment: Node) => TypeCode | undefined;

  /** `ofAssignment` gives the context of an assignment to a temporary. */
  constructor(
    module: Module,
    code: CodeTag,
    ofAssignment: (assignment: Node) => TypeCode | undefined,
  ) {
    this.#module = module;
    this.code = code;
    this.#ofAssignment = ofAssignment;
  }

  /** The type that the place of an expression expects, as far as its syntax tells. */
  of(node: Node): TypeCode {
    const parent = node.container;
    const isFirst = parent.children()[0] === node;
    const attribute = node.kind === "jsx-value" ? parent.parts.indexOf(node) - 2 : -1;
    if (attribute > 0) return this.#prop(parent, parent.textAt(attribute));
    if (PASSES_ON.has(parent.kind)) return this.of(parent);
    switch (parent.kind) {
      case "conditional":
        return isFirst ? null : this.of(parent);
      case "binary":
        return isLogical(operatorOf(parent)) ? this.of(parent) : null;
      case "sequence":
        return operandOf(parent) === node ? this.of(parent) : null;
      case "unary":
        return parent.has("await") ? this.of(parent) : null;
      case "cast":
        // One without a type of its own is a hint.
        return parent.child("types") ? annotationOf(parent) : this.of(parent);
      case "declarator":
        return annotationOf(parent);
      case "assignment": {
        const ofTemporary = this.#ofAssignment(parent);
        return ofTemporary === undefined ? this.#target(innerOperand(leftOf(parent))) : ofTemporary;
      }
      case "arguments":
        return this.#part(this.#parameters(parent.container), indexOf(node));
      case "array":
        return this.#part(this.of(parent), indexOf(node));
      case "property": {
        const key = firstToken(parent);
        if (parent.child("computed-key")) return this.#part(this.of(parent.container), "string");
        return this.#part(this.of(parent.container), stringLiteral(stringValue(key) ?? key.text));
      }
      case "spread":
        return parent.container.kind === "arguments" ? null : this.of(parent.container);
      case "return":
      case "arrow":
        return this.#result(parent);
      default:
        return null;
    }
  }

  #part(whole: TypeCode, key: string): TypeCode {
    const part = `W extends unknown ? ${key} extends keyof W ? W[${key}] : never : never`;
    return whole && this.code`(${whole}) extends infer W ? ${part} : never`;
  }

  #returned(type: TypeCode): TypeCode {
    const result = "F extends (...list: never) => infer R ? R : never";
    return type && this.code`(${type}) extends infer F ? ${result} : never`;
  }

  #parameters(call: Node): TypeCode {
    if (call.kind !== "invocation" && call.kind !== "new") return null;
    const callee = this.#query(call.children()[0]);
    const typeArguments = call.child("types") ?? [];
    return this.#parametersOf(callee && this.code`${callee}${typeArguments}`, call.kind === "new");
  }

  #parametersOf(callee: TypeCode, isNew: boolean): TypeCode {
    const signatures = OVERLOADS((signature) => (isNew ? `new ${signature}` : signature));
    const lists = `F extends ${signatures} ? A | B | C | D : never`;
    return callee && this.code`(${callee}) extends infer F ? ${lists} : never`;
  }

  #prop(element: Node, name: string): TypeCode {
    const [tag] = element.children();
    const component = tag.kind === "jsx-name" ? tag.child("reference") : undefined;
    if (tag.kind === "jsx-name" && component === undefined) return null;
    const type = tag.kind === "generated" ? this.code`typeof ${[tag]}` : this.#query(component);
    return this.#part(this.#part(this.#parametersOf(type, false), "0"), stringLiteral(name));
  }

  /** In a function's type, `typeof x` is what `x` is declared as, and not what it is narrowed to. */
  #target(target: Node): TypeCode {
    if (target.kind === "member") {
      const key = target.child("index") ? "keyof W" : stringLiteral(lastToken(target).text);
      if (target.child("private-reference")) return this.#declared(target);
      return this.#part(this.#query(headOf(target)), key);
    }
    const binding = target.kind === "reference" && resolveUse(this.#module, target)?.binding;
    const owner = binding ? ownerOf(binding.declarations[0]) : null;
    // Such a variable has the type of whatever it was last given.
    if (owner?.kind === "declarator" && owner.parts.length === 1) return null;
    return this.#declared(target);
  }

  #declared(target: Node): TypeCode {
    const type = this.#query(target);
    return this.#returned(type && this.code`() => ${type}`);
  }

  #result(statement: Node): TypeCode {
    let owner: Node | null = statement;
    while (owner !== null && owner.kind !== "callable" && owner.kind !== "arrow")
      owner = owner.parent;
    if (owner === null) return null;
    const whole = owner.kind === "arrow" ? owner : owner.container;
    if (whole.has("*")) return null;
    const isValue = whole.kind === "arrow" || whole.kind === "function";
    const type = annotationOf(owner) ?? (isValue ? this.#returned(this.of(whole)) : null);
    return type && whole.has("async") ? this.code`Awaited<${type}>` : type;
  }

  /** `typeof a.b`, if the expression is such a path. */
  #query(expression: Node | undefined): TypeCode {
    if (expression === undefined) return null;
    let names = "";
    let root = innerOperand(expression);
    for (; root.kind === "member" && root.has("."); root = innerOperand(headOf(root))) {
      const isPrivate = root.child("private-reference") !== undefined;
      names = `.${isPrivate ? "#" : ""}${lastToken(root).text.replace("#", "")}${names}`;
    }
    // A helper of a template may not be a name in the end.
    const isName =
      root.kind === "reference"
        ? !resolveUse(this.#module, root)?.route.length
        : root.kind === "literal" && (root.has("this") || firstToken(root).kind === "generated");
    return isName ? this.code`typeof ${[root]}${names}` : null;
  }
}

/** Whether the type of the expression may depend on its place. A call's does by way of its arguments. */
export function takesHint(expression: Node): boolean {
  const node = unwrap(expression);
  if (LITERALS.has(node.kind)) return true;
  if (node.kind === "invocation" || node.kind === "new")
    return node.child("arguments")?.children().some(takesHint) ?? false;
  const passesOn =
    node.kind === "parenthesized" ||
    node.kind === "conditional" ||
    (node.kind === "binary" && isLogical(operatorOf(node)));
  return passesOn && node.children().some(takesHint);
}

/** The type after the `:` or `as` of a declarator, a function or a cast. */
function annotationOf(owner: Node): TypeCode {
  const types = owner.children().findLast(({ kind }) => kind === "types");
  const [type] = types?.children() ?? [];
  if (type === undefined || type.kind === "type-list" || type.kind === "type-predicate")
    return null;
  return firstToken(type).text === "const" ? null : [type];
}

function indexOf(item: Node): string {
  return String(item.container.children().indexOf(item));
}
