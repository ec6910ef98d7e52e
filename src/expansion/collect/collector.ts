// Goes once over each piece of code, the file and then each expansion, before any call in it is
// expanded. It opens the brackets, builds the scopes, and notes what later phases will look at.

import type { Macro } from "../../model/macro.ts";
import type { Run, Task } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { canNameMacro } from "../../syntax/grammar/calls.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { forEachLevel, TokenStream } from "../../syntax/tokens/token-stream.ts";
import { END, MAY_HOLD_MACRO, RESULT, SPARE } from "../../syntax/tokens/token.ts";
import { ownTokensOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, lastToken, NO_PARTS, Node, outermost } from "../../syntax/tree/node.ts";
import { isBody } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning, Scope, type ScopeKind } from "../../syntax/tree/scopes.ts";
import { traitsOf } from "../../syntax/tree/traits.ts";
import { applyAttributes } from "../attributes/built-in.ts";
import { landForeignSyntax } from "../placement/dialects.ts";
import { checkPlacement } from "../placement/early-errors.ts";
import { misfit, notAssignable } from "../placement/misfits.ts";
import { readValueBlock } from "../placement/value-blocks.ts";
import { declareName, offerToCaller } from "./declare.ts";

/** A node of the output is kept to the end, so its cost in work stands for its memory. */
const NODE_COST = 36;
const LITERAL_COST = 22;
const DECLARATION_COST = 3 * NODE_COST;
const DEFINITION_COST = 16 * NODE_COST;

const MAY_CALL_HOOK = /\buse(?![a-z])/;

/** `within` is the expansion that the code is the output of. Returns its tasks, in source order. */
export function collect(run: Run, root: Node, scope: Scope, within: Expansion | null): Task[] {
  return new Collector(run, within).collect(root, scope);
}

class Collector {
  readonly #run: Run;
  readonly #within: Expansion | null;
  readonly #tasks: Task[] = [];

  constructor(run: Run, within: Expansion | null) {
    this.#run = run;
    this.#within = within;
  }

  collect(root: Node, rootScope: Scope): Task[] {
    const run = this.#run;
    const { module, findings } = run;
    const within = this.#within;
    const isOutline = run.target.kind === "import";
    const maySkip = !isOutline && root === module.root;
    const nodes = [root];
    const scopes = [rootScope];
    const firstUse = findings.references.length;
    for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
      const around = scopes.pop()!;
      if (node.kind === "attributed") node = applyAttributes(run, node, within) ?? node;
      if (isOutline && !traitsOf(node.kind).outline) continue;
      if (within !== null) {
        run.budget.spend(node.kind === "literal" ? LITERAL_COST : NODE_COST);
        landForeignSyntax(module, node, around, within);
        checkPlacement(node, around, module.source, within);
      }
      if (node.isUnparsed && maySkip && node !== root && isSkippable(node)) {
        module.lazyRegions.add(node, around);
        continue;
      }
      if (node.isUnparsed && within !== null && this.#skipsCapture(node, around)) continue;
      if (node.isUnparsed && within !== null) this.#open(node, within);
      else if (node.isUnparsed) run.parser.openInPlace(node, maySkip);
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
      const { kind, token, ownScope, container } = findings.references[i];
      if (kind !== "export-reference" || container.parts.length > 1) continue;
      offerToCaller(
        module,
        module.declarations.find(token, token.mark, ownScope, Meaning.valueOrType),
      );
    }
    return this.#tasks;
  }

  /** A verbatim expression is copied as text, which will not do if each token must be tracked. */
  #skipsCapture(node: Node, scope: Scope): boolean {
    const { module, budget, tracksTokens } = this.#run;
    const { lazyRegions, source } = module;
    const { text, inside } = node.token;
    const verbatim = text === ":expr" && node.role === "expression" ? inside.verbatim : null;
    if (verbatim === null || tracksTokens || verbatim.tapeSlice.tape.source !== source)
      return false;
    const { start, end } = node.token;
    if (scope.valueBlock !== null && MAY_CALL_HOOK.test(source.text.slice(start, end)))
      return false;
    budget.spend(NODE_COST * inside.size);
    node.setParts([verbatim.standIn()]);
    lazyRegions.addCapture(node, scope);
    return true;
  }

  #open(node: Node, within: Expansion): void {
    const failure = this.#run.parser.open(node);
    if (failure !== null)
      throw node.role === "target" ? notAssignable(node.token, within) : misfit(within, failure);
  }

  /** Returns the scope of the node's parts, or `null` if they need no visit. */
  #visit(node: Node, scope: Scope): Scope | null {
    const run = this.#run;
    const { module, findings } = run;
    switch (node.kind) {
      case "reference":
      case "type-reference":
      case "export-reference":
      case "label-reference":
      case "private-reference":
        node.scope = scope;
        findings.references.push(node);
        return null;
      case "literal":
        return null;
      case "binding":
      case "label":
      case "private-binding":
        if (this.#within !== null) run.budget.spend(DECLARATION_COST);
        declareName(run, node, scope);
        if (node.container.kind === "namespace") this.#innermostNamespace(node.container, scope);
        return null;
      case "arrow":
        if (findings.comptimeCalls.size > 0 && findings.comptimeCalls.has(firstToken(node).origin!))
          findings.comptimeFunctions.add(node);
        return new Scope(scope, "function", node);
      case "callable":
        return new Scope(scope, "function", node);
      case "function-body":
        return sharingDeclarations(scope, "body");
      case "namespace-body": {
        const body = sharingDeclarations(
          this.#innermostNamespace(node.container, scope),
          "body",
          node,
        );
        if (node.container.textAt(0) === "global")
          module.declarations.globalScopes.push(body, body.declarationScope);
        return body;
      }
      case "enum-body":
        return this.#scopeOfMembers(node.container.child("binding")?.binding, scope);
      case "expression-statement":
        if (scope.valueBlock !== null && (lastToken(node).flags & RESULT) !== 0)
          findings.valueBlocks.get(scope.valueBlock)?.results.push(node);
        return scope;
      case "invocation":
        if (scope.valueBlock === null) return scope;
        findings.invocations.push(node);
        return (node.scope = scope);
      case "block":
        if ((node.token.flags & SPARE) !== 0) findings.spareBlocks.push(node);
        return (node.scope =
          node.container.kind === "catch"
            ? sharingDeclarations(scope, "block")
            : new Scope(scope, "block"));
      case "for":
        if (node.textAt(1) === "await") this.#noteExit(node, scope);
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
        node.scope = scope;
        findings.jsxElements.push(node);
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
        if (run.target.kind !== "import" || (scope.depth === 0 && node.role !== "expression")) {
          this.#addTask(node, scope, null);
        }
        return null;
      case "unknown":
        forEachLevel(TokenStream.of(ownTokensOf(node)), (trees) => {
          for (const { kind, text } of trees.toArray())
            if (kind === "ident") findings.unreadNames.add(text);
        });
        this.#addTask(node, scope, null);
        return null;
      default:
        return traitsOf(node.kind).scope ? new Scope(scope, "block") : scope;
    }
  }

  /** The declarations of one enum or namespace see each other's members. */
  #scopeOfMembers(binding: Binding | null | undefined, around: Scope): Scope {
    const create = (): Scope => new Scope(around, "block");
    return binding ? getOrInsert(this.#run.findings.memberScopes, binding, create) : create();
  }

  /** `namespace A.B` also declares `B` as a member of `A`. Gives the scope of the members of the last part. */
  #innermostNamespace(declaration: Node, around: Scope): Scope {
    const { declarations } = this.#run.module;
    let scope = this.#scopeOfMembers(declaration.child("binding")?.binding, around);
    for (const part of declaration.has(".") ? ownTokensOf(declaration).slice(1) : []) {
      if (part.text === ".") continue;
      const name = Object.assign(new Node("binding", NO_PARTS, part), {
        parent: declaration,
        scope,
      });
      name.binding = declarations.declare(name, "member", Meaning.value | Meaning.namespace, scope);
      scope = this.#scopeOfMembers(name.binding, scope);
    }
    return scope;
  }

  #addTask(node: Node, scope: Scope, macro: Macro | null): void {
    this.#tasks.push({ node, scope, within: this.#within, macro });
  }

  #noteExit(node: Node, scope: Scope): void {
    if (scope.valueBlock === null) return;
    node.scope = scope;
    this.#run.findings.exits.push(node);
  }

  #valueBlock(node: Node, around: Scope): Scope {
    const scope = new Scope(around, "block");
    scope.valueBlock = node;
    node.scope = scope;
    this.#run.findings.valueBlocks.set(node, readValueBlock(node, this.#within!, this.#run));
    return scope;
  }

  #define(node: Node, scope: Scope): Macro {
    const run = this.#run;
    const { module } = run;
    const macro = module.definitions.define(module, node, scope);
    const { name } = macro;
    module.usesMacros = true;
    if (this.#within !== null) run.budget.spend(DEFINITION_COST);
    if (!canNameMacro(name.text)) {
      throw new CompileError("bad-definition", `a macro cannot be named \`${name.text}\``, name, {
        label: `\`${name.text} !(…)\` already has a meaning`,
      });
    }
    if (run.target.kind !== "import")
      run.guard(firstToken(node), this.#within, () => macro.compile(run.warnings));
    module.exports.noteDefinition(macro);
    return macro;
  }
}

/** Parentheses are among these since `const f = (() => {})` names a function, without a mention of `f` in them. */
const NEVER_SKIPPED = kinds("import-list", "export-list", "re-export-list", "parenthesized");

function isSkippable({ kind, token }: Node): boolean {
  return (token.flags & MAY_HOLD_MACRO) === 0 && !NEVER_SKIPPED.has(kind);
}

/** A function's body may not declare a parameter's name again, nor a `catch` block its own. */
function sharingDeclarations(around: Scope, kind: ScopeKind, owner?: Node): Scope {
  const scope = new Scope(around, kind, owner);
  scope.declarationScope = around;
  return scope;
}

/** Whether embedded statements get braces of their own, should there be several. */
function isUnit(node: Node): boolean {
  return node.container.kind !== "embedded" && isBody(outermost(node));
}
