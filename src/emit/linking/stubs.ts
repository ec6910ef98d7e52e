// Replaces each definition: by a stub if the macro is exported, and otherwise by nothing.
// `docs/stubs.md` describes the format.

import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { stringLiteral } from "../../syntax/tokens/literals.ts";
import { RESERVED } from "../../syntax/tokens/token.ts";
import { generated, prepend, removeDeclaration, rewrite } from "../../syntax/tree/edit.ts";
import { exportAround, importOf, ownerOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "../names/fresh.ts";
import { respellName } from "../names/rename.ts";
import { type Alias, exportsOf, renaming } from "./aliases.ts";
import { helperKey, isAssignableHelper } from "./helper-keys.ts";
import type { StubPlan } from "./stub-plans.ts";
import { StubTypes } from "./stub-types.ts";
import { STUB_FORMAT } from "./stub-uses.ts";

/** A macro may have these names, but no function in a module may. */
export const STRICTLY_RESERVED = new Set(
  "arguments eval implements interface let package private protected public static".split(" "),
);

const GLOBALS_OF_GENERATED_CODE = new Set(["Error", "Object", "Record", "globalThis", "undefined"]);

export function removePrivateDefinitions(module: Module, plans: readonly StubPlan[]): void {
  const exported = new Set(plans.map(({ macro }) => macro));
  for (const macro of module.definitions.all)
    if (!exported.has(macro) && macro.kind !== "procedural")
      removeDeclaration(exportAround(macro.node) ?? macro.node);
}

export function writeStubs(
  run: Run,
  plans: readonly StubPlan[],
  aliases: readonly Alias[],
  fresh: FreshNames,
): void {
  if (plans.length === 0) return;
  const writer = new StubWriter(run, variablesOf(run, plans), fresh);
  for (const plan of plans) {
    const { node, name } = plan.macro;
    const lines = [writer.write(plan), ...(plan === plans.at(-1) ? exportsOf(aliases) : [])];
    rewrite(exportAround(node) ?? node, "generated", [generated(lines.join("\n"), name)]);
  }
}

/** The names that the file declares or uses, other than to export a macro. */
function variablesOf(
  { module: { declarations }, findings }: Run,
  plans: readonly StubPlan[],
): Set<string> {
  const exports = new Set(plans.flatMap(({ exportedBy }) => exportedBy));
  return new Set([
    ...findings.unreadNames,
    ...declarations.all.map(({ name }) => name),
    ...findings.references.filter((use) => !exports.has(use)).map(({ token }) => token.text),
  ]);
}

function isConstEnum({ kind, declarations }: Binding): boolean {
  return kind === "enum" && ownerOf(declarations[0]).has("const");
}

class StubWriter {
  readonly #run: Run;
  readonly #packageName: string | null;
  readonly #variables: ReadonlySet<string>;
  readonly #fresh: FreshNames;
  readonly #types: StubTypes;
  readonly #namespaces = new Map<string, string>();

  constructor(run: Run, variables: ReadonlySet<string>, fresh: FreshNames) {
    this.#run = run;
    this.#packageName = run.environment.packageName(run.module.source);
    this.#variables = variables;
    this.#fresh = fresh;
    this.#types = new StubTypes(fresh, (specifier) => this.#namespaceOf(specifier));
  }

  write(plan: StubPlan): string {
    const name = this.#nameFor(plan);
    const exportedAs = this.#run.module.exports.definitions.get(plan.macro);
    const prefix = exportedAs === name ? "export " : "";
    const lines = this.#function(name, plan).map((part) => prefix + part);
    if (this.#run.module.source.dialect.typescript && plan.helpers.size > 0)
      lines.push(...this.#types.write(`${prefix}declare namespace ${name}`, plan));
    if (exportedAs !== undefined && prefix === "")
      lines.push(`export { ${renaming(name, exportedAs)} };`);
    return lines.join("\n");
  }

  /** The macro's own name, unless a variable has it. */
  #nameFor({ macro, exportedBy }: StubPlan): string {
    const { text } = macro.name;
    const isFree =
      !RESERVED.has(text) &&
      !STRICTLY_RESERVED.has(text) &&
      !GLOBALS_OF_GENERATED_CODE.has(text) &&
      !this.#fresh.isGiven(text) &&
      !this.#variables.has(text);
    if (isFree || macro.kind === "procedural") return this.#fresh.take(text);
    const name = this.#fresh.numbered(text);
    for (const use of exportedBy)
      respellName(
        use,
        use.container.kind === "specifier" && !use.container.has("as")
          ? renaming(name, text)
          : name,
      );
    return name;
  }

  /** The overloads, which give the helpers their types, and the function. */
  #function(name: string, { macro, helpers }: StubPlan): string[] {
    const isTyped = this.#run.module.source.dialect.typescript;
    const values = [...helpers].filter(([, kind]) => kind !== "type");
    const [format, helper, value] = ["format", "helper", "value"].map((word) =>
      values.some(([binding]) => binding.name === word) ? `${word}$` : word,
    );
    const overloads: string[] = [];
    const answers: string[] = [];
    const offer = (key: string, type: string, expression: string): void => {
      overloads.push(
        `function ${name}(${format}: ${stringLiteral(STUB_FORMAT)}, ${helper}: ${stringLiteral(key)}): ${type};`,
      );
      answers.push(`if (${helper} === ${stringLiteral(key)}) return ${expression};`);
    };
    for (const [binding, kind] of values) {
      const own = binding.name;
      // oxc takes a bare `typeof is` for a type predicate.
      const type = own === "is" ? "(typeof is)" : `typeof ${own}`;
      // tsc alone erases a `const enum`, and it only checks this code.
      if (this.#run.target.kind === "checker" && isConstEnum(binding))
        answers.push("// @ts-ignore");
      if (kind === "value") offer(helperKey(binding), type, own);
      else offer(helperKey(binding), ...this.#throughNamespace(binding));
      if (!isAssignableHelper(binding)) continue;
      const accessors = `get value() { return ${own}; }, set value(${value}) { ${own} = ${value}; }`;
      offer(`=${helperKey(binding)}`, `{ value: typeof ${own} }`, `{ ${accessors} }`);
    }

    const macroName = macro.name.text;
    const error = this.#fresh.global("Error");
    const owner =
      this.#packageName === null
        ? this.#run.module.source.name
        : `the package ${this.#packageName}`;
    const lacks = `${stringLiteral(`${macroName}! needs \``)} + ${helper} + ${stringLiteral(`\`, which this build of ${owner} lacks`)}`;
    const parameters = isTyped
      ? `(${format}?: unknown, ${helper}?: unknown): unknown`
      : `(${format}, ${helper})`;
    const implementation = [
      `function ${name}${parameters} {`,
      `if (${format} !== ${stringLiteral(STUB_FORMAT)}) throw new ${error}(${stringLiteral(`${macroName} is a macro: write ${macro.usage(macroName)}`)});`,
      ...answers,
      `throw new ${error}(${lacks});`,
      "}",
    ];
    return [...(isTyped ? overloads : []), implementation.join("\n")];
  }

  /** A named import of what is only a type would fail to link, but a missing member does no harm. */
  #throughNamespace(binding: Binding): [type: string, expression: string] {
    const { specifier, name } = importOf(binding)!;
    const namespace = this.#namespaceOf(specifier);
    return [
      `(typeof ${namespace})[${stringLiteral(name)} & keyof typeof ${namespace}]`,
      `(${namespace} as Record<string, unknown>)[${stringLiteral(name)}]`,
    ];
  }

  #namespaceOf(specifier: string): string {
    let namespace = this.#namespaces.get(specifier);
    if (namespace === undefined) {
      this.#namespaces.set(specifier, (namespace = this.#fresh.numbered("module")));
      prepend(
        this.#run.module.root,
        `import * as ${namespace} from ${stringLiteral(specifier)};\n`,
      );
    }
    return namespace;
  }
}
