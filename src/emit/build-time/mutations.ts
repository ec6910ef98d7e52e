// Finds where a file changes what one of its constants holds, as `squares.push(n)` does. `comptime!`
// runs only the declaration, and would see the array empty.

import { getOrInsert } from "../../syntax/maps.ts";
import { headOf, patternOf, rightOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { descendants, firstToken, lastToken, type Node, unwrap } from "../../syntax/tree/node.ts";
import { anonymousFunctionIn, isAssigned } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import { ownersOf } from "./needs.ts";

const CHANGING_METHOD =
  /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|append|delete|clear|set(?:[A-Z]\w*)?)$/;
/** Of `Object` and `Reflect`. They change their first argument. */
const CHANGING_FUNCTION =
  /^(?:assign|defineProperty|defineProperties|deleteProperty|set|setPrototypeOf)$/;
const SAME_VALUE = kinds("embedded", "parenthesized", "non-null", "cast");

export class Mutations {
  readonly #bindings: ReadonlyMap<Node, Binding>;
  readonly #uses = new Map<Binding, Node[]>();
  readonly #found = new Map<Binding, readonly Node[]>();
  /** The names of the file's methods that change their `this`. */
  readonly #methods = new Set<string>();

  /** `bindings` says what each use of a name means. */
  constructor(bindings: ReadonlyMap<Node, Binding>, root: Node) {
    this.#bindings = bindings;
    for (const [use, binding] of bindings) getOrInsert(this.#uses, binding, () => []).push(use);
    for (const node of descendants([root])) {
      if (node.kind !== "literal" || firstToken(node).text !== "this" || !this.#changes(node))
        continue;
      let callable = node;
      while (callable.kind !== "callable" && callable.parent !== null) callable = callable.parent;
      const head = callable.parent?.parts.at(callable.parent.parts.indexOf(callable) - 1);
      if (head !== undefined) this.#methods.add(lastToken(head).text);
    }
  }

  /** The uses through which it is changed. */
  of(binding: Binding): readonly Node[] {
    const known = this.#found.get(binding);
    if (known !== undefined) return known;
    // A function may pass its parameter to itself.
    this.#found.set(binding, []);
    const found = this.#uses.get(binding)?.filter((use) => this.#changes(use)) ?? [];
    this.#found.set(binding, found);
    return found;
  }

  #changes(use: Node): boolean {
    let path = use;
    let isMember = false;
    for (let outer = path.container; outer.parts[0] === path; outer = path.container) {
      if (outer.kind !== "member" && !SAME_VALUE.has(outer.kind)) break;
      isMember ||= outer.kind === "member";
      path = outer;
    }
    const outer = path.container;
    if (isMember && (isAssigned(path) || outer.has("delete"))) return true;
    if (outer.kind === "invocation")
      return isMember && this.#callChanges(outer, lastToken(path).text);
    if (outer.kind === "declarator") return this.#isChanged(patternOf(outer));
    if (outer.kind === "for-head" && outer.has("of")) return this.#isChanged(outer.children()[0]);
    if (outer.kind !== "arguments") return false;
    const callee = unwrap(headOf(outer.container));
    const index = outer.children().indexOf(path);
    if (["Object", "Reflect"].includes(firstToken(callee).text))
      return index === 0 && CHANGING_FUNCTION.test(lastToken(callee).text);
    const parameter = this.#parametersOf(callee)[index];
    return parameter !== undefined && this.#isChanged(parameter);
  }

  /** Whether calling a method changes its object, or the elements of that. */
  #callChanges(call: Node, method: string): boolean {
    if (CHANGING_METHOD.test(method) || this.#methods.has(method)) return true;
    const callback = method === "forEach" ? call.child("arguments")?.children()[0] : undefined;
    const element = callback && this.#parametersOf(unwrap(callback))[0];
    return element !== undefined && this.#isChanged(element);
  }

  /** Whether what any name in the pattern holds is changed. */
  #isChanged(pattern: Node): boolean {
    return [...descendants([pattern])].some(
      ({ kind, binding }) => kind === "binding" && binding !== null && this.of(binding).length > 0,
    );
  }

  /** If it is a function, or names one of this file. */
  #parametersOf(callee: Node): Node[] {
    const binding = this.#bindings.get(callee);
    const [owner] = binding === undefined ? [callee] : ownersOf(binding);
    const value =
      owner?.kind === "declarator" && owner.has("=") ? anonymousFunctionIn(rightOf(owner)) : owner;
    const callable = value?.child("callable") ?? value;
    return (
      (callable?.child("parameters") ?? callable)
        ?.children()
        .filter(({ kind }) => kind === "parameter") ?? []
    );
  }
}
