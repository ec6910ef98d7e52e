// The calls of `comptime!` in a file: what each needs, and what only they need.

import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { rightOf } from "../../syntax/tree/accessors.ts";
import { removeDeclaration } from "../../syntax/tree/edit.ts";
import { descendants, firstToken, type Node } from "../../syntax/tree/node.ts";
import { anonymousFunctionIn, exportAround, importOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "../names/fresh.ts";
import { JsxFactories } from "../names/jsx-factories.ts";
import { resolveUse } from "../names/references.ts";
import { type ComptimeCall, Evaluation } from "./evaluation.ts";
import { Mutations } from "./mutations.ts";
import { bindingUsedBy, needsOf, ownersOf } from "./needs.ts";

export class Comptime {
  /** The imports and functions that nothing needs at run time. */
  readonly buildTimeOnly = new Set<Binding>();
  readonly #run: Run;
  readonly #factories: JsxFactories;
  readonly #calls = new Map<Node, ComptimeCall>();
  #evaluation: Evaluation | undefined;

  /** It must be made before the tree changes. `helpers` are needed at run time in any case. */
  constructor(run: Run, helpers: readonly Binding[]) {
    this.#run = run;
    this.#factories = new JsxFactories(run);
    const { module, findings } = run;
    if (findings.comptimeFunctions.size === 0) return;
    module.lazyRegions.openAll();
    for (const node of findings.comptimeFunctions) {
      const expansion = firstToken(node).origin;
      const ticket = expansion && findings.comptimeCalls.get(expansion);
      if (!expansion || !ticket) continue;
      const needs = needsOf(node, run, this.#factories);
      this.#calls.set(node, { node, expansion, ticket, needs, awaited: new Set(), dependents: [] });
    }
    for (const call of this.#calls.values()) {
      for (const inner of [...call.needs.calls].flatMap((node) => this.#calls.get(node) ?? [])) {
        call.awaited.add(inner);
        inner.dependents.push(call);
      }
    }
    const uses = new Map<Node, Binding>();
    for (const use of findings.references) {
      const binding = bindingUsedBy(use, module) ?? resolveUse(module, use)?.binding;
      if (binding !== undefined) uses.set(use, binding);
    }
    this.#warnOfMutations(uses);
    this.#findBuildTimeOnly(uses, helpers);
  }

  /** Once all names are chosen. After a `Suspension`, call it again. */
  evaluateAll(fresh: FreshNames, loader: ModuleLoader): void {
    if (this.#calls.size === 0) return;
    this.#evaluation ??= new Evaluation([...this.#calls.values()], this.#run, fresh, loader);
    this.#evaluation.proceed(loader);
    if (this.#run.target.kind === "checker") return;
    for (const binding of this.buildTimeOnly) statementsOf(binding).forEach(removeDeclaration);
  }

  #warnOfMutations(uses: ReadonlyMap<Node, Binding>): void {
    const mutations = new Mutations(uses, this.#run.module.root);
    const atBuildTime = descendants([...this.#calls.keys()]);
    for (const { needs, expansion } of this.#calls.values()) {
      for (const binding of needs.bindings) {
        // A package's `set` or `delete` may be anything, as in `axios.delete(…)`.
        const isOfPackage = importOf(binding)?.specifier.startsWith(".") === false;
        const changes = isOfPackage ? [] : mutations.of(binding);
        const change = changes.find((use) => !needs.nodes.has(use) && !atBuildTime.has(use));
        if (change === undefined) continue;
        const { text } = binding.token;
        const message = `\`comptime!\` sees \`${text}\` as it is declared, without a later change`;
        this.#run.warnings.push(
          new CompileError("comptime", message, expansion.sourceCall, {
            notes: [{ message: "this statement does not run at build time", span: change.token }],
            help: `give \`${text}\` its whole value in its declaration, or fill it inside the \`comptime!\``,
          }),
        );
      }
    }
  }

  #findBuildTimeOnly(uses: ReadonlyMap<Node, Binding>, helpers: readonly Binding[]): void {
    const only = this.buildTimeOnly;
    for (const { needs } of this.#calls.values())
      for (const binding of needs.bindings) if (isRemovable(binding)) only.add(binding);
    for (const helper of helpers) only.delete(helper);
    for (const binding of only) {
      const isUsedUnseen =
        this.#run.outerNames.has(binding.name) || this.#factories.mayBe(binding.name);
      if (isUsedUnseen) only.delete(binding);
    }
    for (let size = -1; size !== only.size;) {
      size = only.size;
      const gone = descendants([...this.#calls.keys(), ...[...only].flatMap(statementsOf)]);
      for (const [use, binding] of uses) if (!gone.has(use)) only.delete(binding);
    }
  }
}

function statementsOf(binding: Binding): Node[] {
  return ownersOf(binding).map((owner) =>
    owner.kind === "declarator" ? owner.container.container : owner,
  );
}

/** Whether leaving its declarations out changes nothing that the program does. */
function isRemovable(binding: Binding): boolean {
  const isFunction = (owner: Node): boolean =>
    owner.kind === "declarator"
      ? owner.container.children().length === 1 &&
        anonymousFunctionIn(rightOf(owner))?.kind === "arrow"
      : owner.kind === "function-declaration";
  return ownersOf(binding).every((owner) => exportAround(owner) === null && isFunction(owner));
}
