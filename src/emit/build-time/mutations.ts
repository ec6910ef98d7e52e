// Finds where a file changes what one of its constants holds, as `squares.push(n)` does. `comptime!`
// runs only the declaration, and would see the array empty.

import { getOrInsert } from "../../syntax/maps.ts";
import { headOf, patternOf, rightOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, lastToken, type Node, unwrap } from "../../syntax/tree/node.ts";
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

  /** `bindings` says what each use of a name means. */
  constructor(bindings: ReadonlyMap<Node, Binding>) {
    this.#bindings = bindings;
    for (const [use, binding] of bindings) getOrInsert(this.#uses, binding, () => []).push(use);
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
    if (outer.kind === "invocation") return isMember && CHANGING_METHOD.test(lastToken(path).text);
    if (outer.kind === "declarator") return this.#isChanged(patternOf(outer));
    if (outer.kind !== "arguments") return false;
    const callee = unwrap(headOf(outer.container));
    const index = outer.children().indexOf(path);
    if (["Object", "Reflect"].includes(firstToken(callee).text))
      return index === 0 && CHANGING_FUNCTION.test(lastToken(callee).text);
    const parameter = this.#parametersOf(callee)[index];
    return parameter?.kind === "parameter" && this.#isChanged(patternOf(parameter));
  }

  #isChanged({ binding }: Node): boolean {
    return binding !== null && this.of(binding).length > 0;
  }

  /** If it names a function of this file. */
  #parametersOf(callee: Node): Node[] {
    const binding = this.#bindings.get(callee);
    const [owner] = binding === undefined ? [] : ownersOf(binding);
    const value = owner?.kind === "declarator" ? anonymousFunctionIn(rightOf(owner)) : owner;
    return (value?.child("callable") ?? value)?.child("parameters")?.children() ?? [];
  }
}
