// Which operands give the same value later as now. Those stay where they are when a block is
// hoisted past them, and so keep their contextual types and their narrowing.

import type { Run } from "../../model/run.ts";
import { headOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { type Node, unwrap } from "../../syntax/tree/node.ts";
import { isAssigned, isExported, operatorOf } from "../../syntax/tree/queries.ts";
import { resolveUse } from "../names/references.ts";

/** Globals that no program assigns to, and whose methods none replaces in mid-expression. */
const BUILT_IN_GLOBALS = new Set(
  `Array BigInt Boolean Date Error JSON Map Math NaN Infinity Number Object Promise RangeError Reflect
  RegExp Set String Symbol TypeError URL WeakMap WeakSet arguments console eval globalThis isFinite
  isNaN parseFloat parseInt require structuredClone undefined`.split(/\s+/),
);

const PURE_OPERATORS = new Set(["===", "!==", "&&", "||", "!", "typeof"]);
const SIMPLE_OPERANDS = kinds("reference", "literal", "member");
const CONSTANTS = kinds("literal", "private-brand", "arrow", "function");

export class Stability {
  readonly #run: Run;
  readonly #hoists: boolean;
  readonly #assigned = new Set<string>();
  /** How many of the file's references have been looked at. */
  #seen = 0;

  /** It must be made before lowering changes the tree. `hoists`: whether any block will be hoisted. */
  constructor(run: Run, hoists: boolean) {
    this.#run = run;
    this.#hoists = hoists;
    this.#noteAssignments();
  }

  isStable(node: Node): boolean {
    if (this.isPathForChecker(node)) return true;
    if (node.kind !== "reference") return CONSTANTS.has(node.kind) || isPlainClass(node);
    const resolved = resolveUse(this.#run.module, node);
    if (resolved === null) return this.isBuiltIn(node);
    const { kind } = resolved.binding;
    if (kind === "const" || kind === "using") return true;
    // Any code may assign to `N.count`, which is the `count` of `namespace N { export let count }`.
    if (kind === "let" && resolved.binding.scope.depth > 0 && isExported(resolved.binding))
      return false;
    // An import is live, and a `var` may be declared again.
    if (kind === "import" || kind === "var" || (kind === "let" && resolved.route.length > 0))
      return false;
    return (
      !this.#mayBeAssigned(node.token.text) &&
      !(
        kind === "let" &&
        resolved.binding.scope.depth === 0 &&
        this.#run.module.exports.definitions.size > 0
      )
    );
  }

  /** A type checker runs no getter, and follows narrowing and assertions only along a path that stays. */
  isPathForChecker(node: Node): boolean {
    if (!(this.#run.target.kind === "checker")) return false;
    let root = unwrap(node);
    while (root.kind === "member" && root.child("index") === undefined) root = unwrap(headOf(root));
    if (root.kind === "literal") return root.has("this");
    return root.kind === "reference" && !this.#mayBeAssigned(root.token.text);
  }

  /** Whether it is a name or `a.b.c`, whose first name is an import or stable. */
  isConstantPath(node: Node): boolean {
    let root = unwrap(node);
    while (root.kind === "member" && root.has(".")) root = unwrap(headOf(root));
    if (root.kind !== "reference") return false;
    return this.isStable(root) || resolveUse(this.#run.module, root)?.binding.kind === "import";
  }

  /** Whether it may be evaluated twice: strict comparisons and the like, of what is stable. */
  isPure(node: Node): boolean {
    const operator = node.kind === "binary" || node.kind === "unary" ? operatorOf(node) : null;
    if (operator === null && node.kind !== "parenthesized" && node.kind !== "embedded") {
      return SIMPLE_OPERANDS.has(node.kind) && this.isStable(node);
    }
    const comparesWithNull =
      (operator === "==" || operator === "!=") && node.children().some((side) => side.has("null"));
    return (
      (operator === null || comparesWithNull || PURE_OPERATORS.has(operator)) &&
      node.children().every((child) => this.isPure(child))
    );
  }

  /** Whether it is a global such as `Math`, whose methods nobody replaces either. */
  isBuiltIn(node: Node): boolean {
    const { text } = node.token;
    const isConstant = BUILT_IN_GLOBALS.has(text) && !this.#mayBeAssigned(text);
    return node.kind === "reference" && isConstant && resolveUse(this.#run.module, node) === null;
  }

  #mayBeAssigned(name: string): boolean {
    this.#run.module.lazyRegions.openMentionsOf(name);
    this.#noteAssignments();
    return this.#assigned.has(name) || this.#run.findings.unreadNames.has(name);
  }

  #noteAssignments(): void {
    const { references } = this.#run.findings;
    for (; this.#hoists && this.#seen < references.length; this.#seen++) {
      const use = references[this.#seen];
      if (use.kind === "reference" && isAssigned(use)) this.#assigned.add(use.token.text);
    }
  }
}

/** Whether making the class runs no code. */
function isPlainClass(node: Node): boolean {
  const rest =
    node.kind === "class" && !node.child("decorator") ? node.need("generic-scope") : null;
  if (rest === null || rest.child("heritage")) return false;
  const members = rest.need("class-body").children();
  return members.every(
    (member) =>
      member.kind === "class-member" &&
      !member.has("static") &&
      !member.child("computed-key") &&
      !member.child("decorator"),
  );
}
