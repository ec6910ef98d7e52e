// Goes once over each piece of code, the file and then each expansion, before any call in it is
// expanded. It opens the brackets, builds the scopes, and notes what later phases will look at.

import { CompileError } from "../../syntax/compile-error.ts";
import { canNameMacro } from "../../syntax/grammar/calls.ts";
import { firstToken, Node, outermost } from "../../syntax/tree/node.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { isBody } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning, Scope, type ScopeKind } from "../../syntax/tree/scopes.ts";
import { END, MAY_HOLD_MACRO, type Token } from "../../syntax/tokens/token.ts";
import { forEachLevel, TokenStream } from "../../syntax/tokens/token-stream.ts";
import { applyAttributes } from "../attributes/built-in.ts";
import { declareName, offerToCaller } from "./declare.ts";
import { landForeignSyntax } from "../placement/dialects.ts";
import type { Macro } from "../macro.ts";
import type { Module, Task } from "../module.ts";
import { misfit, notAssignable } from "../placement/positions.ts";
import { checkPlacement } from "../placement/early-errors.ts";
import { ValueBlock } from "../placement/value-blocks.ts";

/** The nodes that the top-level names and exports of an imported module can be in. */
const OUTLINE = new Set(
  `statements generated embedded attributed decorated types ambient call-statement call definition
  import import-list export export-list re-export re-export-list specifier
  variable-statement variables declarator array-pattern object-pattern property shorthand default spread binding
  function-declaration class-declaration type-declaration enum namespace
  block if for for-head while do try catch switch cases labelled`.split(/\s+/),
);

/** A node of the output is kept to the end, so its cost in work stands for its memory. */
const NODE_COST = 36;
const LITERAL_COST = 22;
const DECLARATION_COST = 3 * NODE_COST;
const DEFINITION_COST = 16 * NODE_COST;

export class Collector {
  readonly #module: Module;
  readonly #members = new Map<Binding, Scope>();
  #tasks: Task[] = [];
  #within: Expansion | null = null;

  constructor(module: Module) {
    this.#module = module;
  }

  /** `within` is the expansion that the code is the output of. Returns its tasks, in source order. */
  collect(root: Node, rootScope: Scope, within: Expansion | null): Task[] {
    const isOutline = this.#module.purpose === "imported";
    const maySkip = !isOutline && root === this.#module.root;
    const nodes = [root];
    const scopes = [rootScope];
    const { declarations, findings } = this.#module;
    const firstUse = findings.references.length;
    this.#tasks = [];
    this.#within = within;
    for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
      const around = scopes.pop()!;
      if (node.kind === "attributed") node = applyAttributes(this.#module, node, within) ?? node;
      if (isOutline && !OUTLINE.has(node.kind)) continue;
      if (within !== null) {
        this.#module.syntax.budget.spend(node.kind === "literal" ? LITERAL_COST : NODE_COST);
        landForeignSyntax(this.#module, node, within);
        checkPlacement(node, around, this.#module.source, within);
      }
      if (node.isUnparsed && maySkip && node !== root && isSkippable(node)) {
        this.#module.lazyRegions.add(node, around);
        continue;
      }
      if (node.isUnparsed && within !== null && this.#skipsCapture(node, around)) continue;
      if (node.isUnparsed && within === null) this.#module.syntax.openInPlace(node, maySkip);
      else if (node.isUnparsed) this.#open(node, within!);
      const scope = this.#visit(node, around);
      if (scope === null) continue;
      const { parts } = node;
      for (let i = parts.length - 1; i >= 0; i--) {
        const part = parts[i];
        if (!(part instanceof Node)) continue;
        nodes.push(part);
        scopes.push(scope);
      }
    }
    for (let i = firstUse; within !== null && i < findings.references.length; i++) {
      const { kind, token, scope, parent } = findings.references[i];
      if (kind !== "export-reference" || parent!.parts.length > 1) continue;
      offerToCaller(
        this.#module,
        declarations.find(token, token.mark, scope!, Meaning.valueOrType),
      );
    }
    return this.#tasks;
  }

  /** A tool is to be told of each token, so it gets them one by one. */
  #skipsCapture(node: Node, scope: Scope): boolean {
    const { lazyRegions, syntax, observer, source } = this.#module;
    const { text, trees } = node.token;
    const plain = text === ":expr" && node.role === "expression" ? trees!.verbatim : null;
    if (plain === null || observer !== null || plain.tapeSlice.tape.source !== source) return false;
    syntax.budget.spend(NODE_COST * trees!.size);
    node.setParts([plain.standIn()]);
    lazyRegions.addCapture(node, scope);
    return true;
  }

  #open(node: Node, within: Expansion): void {
    const failure = this.#module.syntax.open(node);
    if (failure !== null)
      throw node.role === "target" ? notAssignable(node.token, within) : misfit(within, failure);
  }

  /** Returns the scope of the node's parts, or `null` if they need no visit. */
  #visit(node: Node, scope: Scope): Scope | null {
    const module = this.#module;
    const { findings } = module;
    switch (node.kind) {
      case "reference":
      case "type-reference":
      case "export-reference":
      case "label-reference":
      case "private-reference":
        node.scope = scope;
        findings.references.push(node);
        return null;
      case "member":
      case "invocation":
      case "arguments":
      case "binary":
      case "named-type":
      case "types":
        return scope;
      case "literal":
        return null;
      case "binding":
      case "label":
      case "private-binding":
        if (this.#within !== null) module.syntax.budget.spend(DECLARATION_COST);
        declareName(module, node, scope);
        return null;
      case "arrow":
        if (findings.comptimeCalls.size > 0 && findings.comptimeCalls.has(firstToken(node).origin!))
          findings.comptimeFunctions.add(node);
        return new Scope(scope, "function", node);
      case "callable":
        return new Scope(scope, "function", node);
      case "function-body":
        return sharingHome(scope, "body");
      case "namespace-body":
        return sharingHome(this.#scopeOfMembers(node, scope), "body", node);
      case "enum-body":
        return this.#scopeOfMembers(node, scope);
      case "block":
        return (node.scope =
          node.parent!.kind === "catch" ? sharingHome(scope, "block") : new Scope(scope, "block"));
      case "for":
        if (node.textAt(1) === "await") this.#noteExit(node, scope);
        return new Scope(scope, "block");
      case "function":
      case "class":
      case "generic-scope":
      case "function-type":
      case "cases":
      case "catch":
      case "labelled":
        return new Scope(scope, "block");
      case "conditional-type":
        return new Scope(scope, "conditional");
      case "value-block":
        return this.#valueBlock(node, scope);
      case "embedded":
        return node.role === "statements" && isUnit(node) ? new Scope(scope, "block") : scope;
      case "unary":
      case "variables":
        if (node.textAt(0) === "await" || node.textAt(0) === "var") this.#noteExit(node, scope);
        return scope;
      case "return":
      case "jump":
      case "yield":
        this.#noteExit(node, scope);
        return scope;
      case "semicolon":
        if (this.#within === null && node.token !== END)
          findings.insertedSemicolons.add(node.token.gap);
        return null;
      case "jsx-element":
        findings.landsJsx = true;
        return scope;
      case "jsx-child":
        if (this.#within !== null) findings.lists.push(node);
        return scope;
      case "export":
      case "re-export":
        if (scope.depth === 0) module.exports.note(node);
        return scope;

      case "definition":
        this.#addTask(node, scope, this.#define(node, scope));
        return null;
      case "function-declaration":
        if (module.definitions.procedures.has(node)) this.#define(node, scope);
        return scope;
      case "attributed":
      case "call":
        if (module.purpose !== "imported" || (scope.depth === 0 && node.role !== "expression")) {
          this.#addTask(node, scope, null);
        }
        return null;
      case "unknown":
        forEachLevel(TokenStream.of(node.parts.slice() as Token[]), (trees) => {
          for (const { kind, text } of trees.toArray())
            if (kind === "ident") findings.unreadNames.add(text);
        });
        this.#addTask(node, scope, null);
        return null;
      default:
        return scope;
    }
  }

  /** The declarations of one enum or namespace see each other's members. */
  #scopeOfMembers(body: Node, around: Scope): Scope {
    const declaration = body.parent!;
    const binding = declaration.child("binding")?.binding;
    if (!binding || declaration.has(".")) return new Scope(around, "block");
    if (!this.#members.has(binding)) this.#members.set(binding, new Scope(around, "block"));
    return this.#members.get(binding)!;
  }

  #addTask(node: Node, scope: Scope, macro: Macro | null): void {
    this.#tasks.push({ node, scope, within: this.#within, macro });
  }

  #noteExit(node: Node, scope: Scope): void {
    if (scope.valueBlock === null) return;
    node.scope = scope;
    this.#module.findings.exits.push(node);
  }

  #valueBlock(node: Node, around: Scope): Scope {
    const scope = new Scope(around, "block");
    scope.valueBlock = node;
    node.scope = scope;
    this.#module.findings.valueBlocks.set(node, new ValueBlock(node, this.#within!, this.#module));
    return scope;
  }

  #define(node: Node, scope: Scope): Macro {
    const module = this.#module;
    const macro = module.definitions.define(module, node, scope);
    const { name } = macro;
    module.usesMacros = true;
    if (this.#within !== null) module.syntax.budget.spend(DEFINITION_COST);
    if (!canNameMacro(name.text)) {
      throw new CompileError("bad-definition", `a macro cannot be named \`${name.text}\``, name, {
        label: `\`${name.text} !(…)\` already has a meaning`,
      });
    }
    if (module.purpose !== "imported")
      module.guard(firstToken(node), this.#within, () => macro.compile(module.warnings));
    module.exports.noteDefinition(macro);
    return macro;
  }
}

function isSkippable({ kind, token }: Node): boolean {
  return (
    (token.flags & MAY_HOLD_MACRO) === 0 &&
    kind !== "import-list" &&
    kind !== "export-list" &&
    kind !== "re-export-list"
  );
}

/** A function's body may not declare a parameter's name again, nor a `catch` block its own. */
function sharingHome(around: Scope, kind: ScopeKind, owner?: Node): Scope {
  const scope = new Scope(around, kind, owner);
  scope.declarationScope = around;
  return scope;
}

/** Whether embedded statements get braces of their own, should there be several. */
function isUnit(node: Node): boolean {
  return node.parent!.kind !== "embedded" && isBody(outermost(node));
}
