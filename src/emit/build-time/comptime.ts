// Evaluates `comptime!(…)`. Each gets a module of its own: the imports, constants and functions of
// the file that it uses, as they are printed, and nothing else.

import { failureOf } from "../../expansion/procedural/calls.ts";
import { Wire } from "../../expansion/procedural/wire.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import { hooksOf, type Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { quote } from "../../syntax/tokens/literals.ts";
import { forEachLevel } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { rightOf } from "../../syntax/tree/accessors.ts";
import { code, removeDeclaration, rewrite } from "../../syntax/tree/edit.ts";
import { descendants, firstToken, Node, type Part } from "../../syntax/tree/node.ts";
import {
  anonymousFunctionIn,
  exportAround,
  hasAncestor,
  importOf,
  isAmbient,
  ownerOf,
} from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "../names/fresh.ts";
import { resolveUse } from "../names/references.ts";
import { print } from "../print/printer.ts";
import { sourceMapOf } from "../print/source-map.ts";
import { Writer } from "../print/writer.ts";

const AVAILABLE = new Set(["import", "const", "function", "class", "enum"]);

export class Comptime {
  /** The imports and functions that nothing needs at run time. */
  readonly buildTimeOnly = new Set<Binding>();
  readonly #run: Run;
  /** By the function of each call: the top-level bindings that it needs, and the other calls within all that. */
  readonly #needs = new Map<Node, { readonly bindings: Set<Binding>; readonly calls: Set<Node> }>();

  readonly #started = new Set<Node>();

  /** It must be made before the tree changes. `helpers` are needed at run time in any case. */
  constructor(run: Run, helpers: readonly Binding[]) {
    this.#run = run;
    const { comptimeFunctions } = run.findings;
    if (comptimeFunctions.size === 0) return;
    run.module.lazyRegions.openAll();
    for (const call of comptimeFunctions) this.#needs.set(call, this.#needsOf(call));
    this.#findBuildTimeOnly(helpers);
  }

  /** Once all names are chosen. After a `Suspension`, call it again. */
  evaluateAll(fresh: FreshNames, loader: ModuleLoader): void {
    this.#started.clear();
    for (const call of this.#needs.keys()) this.#evaluate(call, fresh, loader);
    if (this.#run.target.kind === "checker") return;
    for (const binding of this.buildTimeOnly)
      if (binding.kind !== "import") removeDeclaration(statementOf(binding));
  }

  #needsOf(call: Node): { bindings: Set<Binding>; calls: Set<Node> } {
    const bindings = new Set<Binding>();
    const calls = new Set<Node>();
    const roots = new Set([call]);
    for (const root of roots) {
      const inside = descendants([root]);
      for (const node of inside) {
        if (node !== root && this.#run.findings.comptimeFunctions.has(node)) calls.add(node);
        if (root === call && belongsToCaller(node, call))
          throw unavailable(firstToken(node), null, call);
        const binding = this.#bindingOf(node);
        if (binding === null || inside.has(binding.declarations[0]) || isAmbient(binding)) continue;
        if (binding.scope.depth > 0 || !AVAILABLE.has(binding.kind))
          throw unavailable(node.token, binding, call);
        bindings.add(binding);
        if (binding.kind !== "import") roots.add(ownerOf(binding.declarations[0]));
      }
    }
    return { bindings, calls };
  }

  /** What a use of a value needs of this file: its declaration, or the import that leads to it. */
  #bindingOf(node: Node): Binding | null {
    if (
      (node.kind !== "reference" && node.kind !== "export-reference") ||
      hasAncestor(node, "types")
    )
      return null;
    const resolved = resolveUse(this.#run.module, node);
    if (resolved === null || resolved.route.length === 0) return resolved?.binding ?? null;
    return node.binding ?? resolved.route[0].binding;
  }

  #findBuildTimeOnly(helpers: readonly Binding[]): void {
    const only = this.buildTimeOnly;
    for (const { bindings } of this.#needs.values())
      for (const binding of bindings) if (isRemovable(binding)) only.add(binding);
    for (const helper of helpers) only.delete(helper);
    for (const binding of only) if (this.#run.outerNames.has(binding.name)) only.delete(binding);
    const uses = this.#run.findings.references.map((use) => ({
      use,
      binding: this.#bindingOf(use) ?? resolveUse(this.#run.module, use)?.binding,
    }));
    for (let size = -1; size !== only.size;) {
      size = only.size;
      const gone = descendants([
        ...this.#needs.keys(),
        ...[...only].filter(({ kind }) => kind !== "import").map(statementOf),
      ]);
      for (const { use, binding } of uses) if (binding && !gone.has(use)) only.delete(binding);
    }
  }

  #evaluate(call: Node, fresh: FreshNames, loader: ModuleLoader): void {
    if (call.kind !== "arrow") return;
    if (this.#started.has(call))
      throw new CompileError(
        "bad-input",
        "`comptime!` needs its own value here",
        firstToken(call).origin!.sourceCall,
      );
    this.#started.add(call);
    const { bindings, calls } = this.#needs.get(call)!;
    for (const inner of calls) this.#evaluate(inner, fresh, loader);

    const { environment, parser } = this.#run;
    const { source } = this.#run.module;
    const expansion = firstToken(call).origin!;
    const writer = new Writer(this.#run.module.root.token, true);
    print(this.#program(call, bindings), writer);
    const { text, mappings } = writer;
    const whole = { start: 0, end: source.text.length, text, mappings };
    const map = sourceMapOf(this.#run.module.file.tape, [whole], text);
    const reply = environment.run(
      {
        kind: "comptime",
        file: source.path,
        code: text,
        mappings: map.mappings,
      },
      loader,
    );
    if (reply.kind !== "tokens") throw failureOf(reply, expansion, [], "bad-input");

    const value = new Wire().decode(reply, expansion);
    forEachLevel(value, (level) => {
      level.toArray().forEach((token, i) => {
        if (token.kind === "ident" && level.at(i + 1).text !== ":")
          token.text = fresh.global(token.text);
      });
    });
    hooksOf(this.#run)?.replacing(call);
    rewrite(call, "embedded", []);
    call.role = "expression";
    parser.parse(call, value, "expression");
  }

  /** Its parts stay children of the file's own tree. */
  #program(call: Node, bindings: ReadonlySet<Binding>): Node {
    const tag = code(firstToken(call));
    const declared = this.#run.module.declarations.all.filter((binding) => bindings.has(binding));
    const owners = new Set(
      declared
        .filter(({ kind }) => kind !== "import")
        .map(({ declarations }) => ownerOf(declarations[0])),
    );
    const inOrder = [...descendants([this.#run.module.root])].filter((node) => owners.has(node));
    const parts: Part[] = [
      ...declared.flatMap((binding) =>
        binding.kind === "import" ? tag`${importText(binding)}\n` : [],
      ),
      ...inOrder.flatMap((owner) =>
        owner.kind === "declarator" ? tag`const ${owner};\n` : tag`${owner}\n`,
      ),
      ...tag`export default ${call};`,
    ];
    return Object.assign(new Node("generated", []), { parts });
  }
}

function importText(binding: Binding): string {
  const { name, specifier, attributes } = importOf(binding)!;
  return `import ${name === "*" ? `* as ${binding.name}` : `{ ${quote(name)} as ${binding.name} }`} from ${quote(specifier)}${attributes};`;
}

function statementOf({ declarations }: Binding): Node {
  const owner = ownerOf(declarations[0]);
  return owner.kind === "declarator" ? owner.container.container : owner;
}

/** Whether leaving the declaration out changes nothing that the program does. */
function isRemovable(binding: Binding): boolean {
  if (binding.kind === "import") return true;
  const owner = ownerOf(binding.declarations[0]);
  if (exportAround(owner) !== null) return false;
  if (owner.kind !== "declarator") return binding.kind === "function";
  return (
    owner.container.children().length === 1 && anonymousFunctionIn(rightOf(owner))?.kind === "arrow"
  );
}

/** Whether it is a `this`, `super` or `arguments` of the code around the call. */
function belongsToCaller(node: Node, call: Node): boolean {
  if (
    (node.kind !== "literal" && node.kind !== "reference") ||
    !["this", "super", "arguments"].includes(node.textAt(0) || node.token.text)
  )
    return false;
  while (node !== call && node.kind !== "callable" && node.kind !== "class-body")
    node = node.container;
  return node === call;
}

function unavailable(token: Token, binding: Binding | null, call: Node): CompileError {
  return new CompileError("bad-input", `\`${token.text}\` has no value at build time`, token, {
    notes: binding === null ? [] : [{ message: "it is declared here", span: binding.token }],
    help: "`comptime!` may use the file's imports, and its top-level constants, functions, classes and enums",
    within: firstToken(call).origin,
  });
}
