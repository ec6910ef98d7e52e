// Which macros leave a stub, and which of the file's names each stub must hand out.
//
// A template cannot be parsed before it is expanded, so this goes by its words: every word that
// names something at the top level counts, also in the macros of this file that it mentions.

import { namesInFormatString } from "../../expansion/built-ins/format-string.ts";
import { FUNCTION_OPTIONS } from "../../expansion/derives/options.ts";
import { imported, macroExportedBy } from "../../expansion/resolve/exports.ts";
import { hasValue } from "../../expansion/resolve/has-value.ts";
import {
  contextAt,
  defSiteContext,
  type LookupContext,
  resolveName,
} from "../../expansion/resolve/lookup.ts";
import type { Macro } from "../../model/macro.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import type { Element } from "../../rules/template/elements.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { isWord, type Token } from "../../syntax/tokens/token.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { hasAncestor, importOf, isAmbient, isExported } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";
import { isBuildTimeFile } from "../build-time/macro-files.ts";

/** An import may be of a type, and then must not be mentioned as a value. */
export type HelperKind = "value" | "type" | "value-or-type";

export interface StubPlan {
  readonly macro: Macro;
  /** The `export { name }` and `export default name` that mean it. */
  readonly exportedBy: Node[];
  readonly helpers: ReadonlyMap<Binding, HelperKind>;
}

export function planStubs(run: Run, loader: ModuleLoader): StubPlan[] {
  const { findings, module } = run;
  const { definitions, exports } = module;
  if (definitions.all.length === 0 || run.target.kind === "eject") return [];
  const stubbed = [...exports.definitions.keys()].filter(
    ({ kind }) => kind !== "procedural" || run.target.kind !== "build-time",
  );
  const exportedBy = new Map<Macro, Node[]>(stubbed.map((macro) => [macro, []]));
  for (const [macro, name] of exports.definitions) {
    const variable = run.module.declarations.root.names?.get(name)?.find(isExported);
    if (variable !== undefined && macro.kind !== "procedural") throw exportedTwice(macro, variable);
  }
  for (const reference of findings.references) {
    const macro =
      reference.kind === "export-reference" && reference.ownScope.depth === 0
        ? macroExportedBy(module, reference)
        : null;
    // A procedural macro and its function are one, and are exported as one.
    if (macro === null || macro.kind === "procedural") continue;
    const variable = resolveName(
      run.module,
      reference.token,
      reference.ownScope,
      Meaning.valueOrType,
    )?.binding;
    if (variable !== undefined) throw exportedTwice(macro, variable);
    exportedBy.set(macro, [...(exportedBy.get(macro) ?? []), reference]);
  }
  if (exportedBy.size > 0) run.module.lazyRegions.openAll();
  const kinds = new Map<Binding, HelperKind>();
  return [...exportedBy].map(([macro, references]) => {
    const offered = isBuildTimeFile(run) ? outlivingBuildTime(run, loader) : helpersOf(macro);
    const helpers = [...offered]
      .filter((binding) => !isStandardMacro(binding, module))
      .map((binding): [Binding, HelperKind] => {
        return [binding, getOrInsert(kinds, binding, () => kindOf(run, binding, loader))];
      });
    return { macro, exportedBy: references, helpers: new Map(helpers) };
  });
}

/** Of a file that is build-time code, only its types remain, and the macros that it may write calls of. */
function outlivingBuildTime(run: Run, loader: ModuleLoader): Binding[] {
  const mayBeCalled = (binding: Binding): boolean =>
    run.module.source.text.includes(`${binding.name}!`) &&
    imported(run.module, binding, loader)?.kind === "macro";
  return run.module.declarations.all.filter(
    (binding) => binding.scope.depth === 0 && (binding.kind === "type" || mayBeCalled(binding)),
  );
}

export function helpersOf(exported: Macro): Set<Binding> {
  const { module } = exported;
  const helpers = new Set<Binding>();
  const macros = new Set([exported]);
  const words = new Words();
  for (const macro of macros) {
    const first = words.all.length;
    for (const { template } of macro.compile()) words.collect(template.elements, false);
    for (const word of words.all.slice(first)) {
      const resolved = resolveName(module, word, macro.scope, Meaning.valueOrType);
      if (resolved !== null) helpers.add(resolved.route[0]?.binding ?? resolved.binding);
      for (
        let site: LookupContext | null = contextAt(module, macro, word.mark);
        site !== null;
        site = defSiteContext(site)
      ) {
        const { definitions, declarations } = site.module;
        const shadowed = declarations.findImport(word, site.mark);
        if (shadowed !== null) helpers.add(site.route[0]?.binding ?? shadowed);
        const mentioned =
          definitions.before(word.text, site.mark, site.site) ??
          definitions.after(word.text, site.mark, site.site) ??
          definitions.fromTemplate(word.text, site.site.scope);
        if (mentioned === null) continue;
        if (site.route.length === 0) macros.add(mentioned);
        else helpers.add(site.route[0].binding);
      }
    }
  }
  if (words.joinsNames) {
    for (const binding of module.declarations.all) {
      if (binding.scope.depth === 0 && !isAmbient(binding) && words.mayBeJoinedInto(binding.name))
        helpers.add(binding);
    }
  }
  return helpers;
}

/** The words of templates, without the names of properties. */
class Words {
  readonly all: Token[] = [];
  joinsNames = false;
  /** A word that is passed to another macro may come back as part of a name, and still be this file's. */
  readonly #passedOn = new Set<string>();

  collect(elements: readonly Element[], isInput: boolean): void {
    elements.forEach((element, i) => {
      const before = elements[i - 1]?.token.text;
      this.joinsNames ||= element.kind === "concat";

      if ("elements" in element)
        this.collect(
          element.elements,
          isInput || before === "!" || before === ">" || element.kind === "concat",
        );
      // A format string may name a variable.
      const text = isInput ? stringValue(element.token) : null;
      for (const name of text === null ? [] : namesInFormatString(text))
        this.all.push(element.token.respell("ident", name));
      // So does an option of a derive, as in `#[serde(with = "dates.iso")]`.
      const isFunction = before === "=" && FUNCTION_OPTIONS.has(elements[i - 2]?.token.text);
      const path = isFunction ? stringValue(element.token) : null;
      if (path !== null) this.all.push(element.token.respell("ident", path.split(".")[0]));
      if (element.kind !== "token" || !isWord(element.token)) return;
      if (isInput) this.#passedOn.add(element.token.text);
      if (isInput || (before !== "." && before !== "?." && before !== "#"))
        this.all.push(element.token);
    });
  }

  mayBeJoinedInto(name: string): boolean {
    return [...this.#passedOn].some((word) => name.includes(word));
  }
}

function kindOf(run: Run, binding: Binding, loader: ModuleLoader): HelperKind {
  if (isAmbient(binding)) return "type";
  if (binding.kind !== "import") return hasValue(binding, run.module) ? "value" : "type";
  const from = importOf(binding);
  if (hasAncestor(binding.declarations[0], "types")) return "type";
  if (from === null) return "value";
  if (from.name === "*" || run.findings.calledImports.has(binding) || isUsedAsValue(run, binding))
    return "value";
  const entity = loader.probe(
    () => imported(run.module, binding, loader) ?? ({ kind: "type", declared: null } as const),
  );
  if (entity !== null && entity.kind !== "unknown")
    return entity.kind === "type" ? "type" : "value";
  return from.name === "default" || !run.module.source.dialect.typescript
    ? "value"
    : "value-or-type";
}

function isUsedAsValue(run: Run, binding: Binding): boolean {
  return run.findings.references.some(
    (use) =>
      use.kind === "reference" &&
      use.token.text === binding.name &&
      resolveName(run.module, use.token, use.ownScope, Meaning.value)?.binding === binding,
  );
}

function exportedTwice({ name }: Macro, variable: Binding): CompileError {
  return new CompileError(
    "bad-definition",
    `\`${name.text}\` cannot be exported as both a macro and a declaration`,
    name,
    {
      notes: [{ message: "the declaration is here", span: variable.token }],
      help: "rename one of them",
    },
  );
}

/** Callers import the standard library's helpers by name, so no stub has to lead to them. */
function isStandardMacro(binding: Binding, { source }: Module): boolean {
  const isStandard = importOf(binding)?.specifier === "macro-rules/std";
  return isStandard || (source.isStandard && binding.kind === "import");
}
