// Chooses the text of each name.
//
//     macro_rules! swap { ($a:expr, $b:expr) => { const tmp = $a; $a = $b; $b = tmp; } }
//     let tmp = 1, other = 2;
//     swap!(tmp, other);
//
// After expansion the file has two bindings with the text `tmp`. The template's carries the mark of
// its expansion, so lookup has never confused them, but printed as they are they would collide. All
// names with one text are therefore taken in order of their claim to it. The caller's `tmp` comes
// first and keeps the text. The template's would be declared in the same scope, so it becomes `tmp_1`:
//
//     const tmp_1 = tmp; tmp = other; other = tmp_1;
//
// A name keeps its text if, with those that have kept it so far, every use still finds its own
// declaration. So names change only on a conflict.
//
// The marks are those of Kohlbecker's hygienic expansion. rustc calls one a `SyntaxContext`, and
// ours are what it calls opaque: every name of a template resolves at the definition site.

import { meaningOfUse } from "../../expansion/collect/declare.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { isAmbient, isExported } from "../../syntax/tree/queries.ts";
import type { Binding, Scope } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "./fresh.ts";
import { JsxFactories } from "./jsx-factories.ts";
import type { HelperUse, References } from "./references.ts";
import { functionNamedBy, reachGlobally, Renamer } from "./rename.ts";

/** How strong a claim to its text a name has, strongest first. */
const Claim = {
  /** A member, or something that only exists elsewhere. It cannot be renamed at all. */
  fixed: 0,
  exported: 1,
  /** The caller's function or class, whose `name` must be kept if it is renamed. */
  namesFunction: 2,
  global: 3,
  callers: 4,
  /** An import that only generated code mentions. */
  stub: 5,
  private: 6,
} as const;

/** One binding or, without it, one global. */
interface Name {
  readonly binding: Binding | null;
  readonly uses: Node[];
}

interface RankedName extends Name {
  readonly claim: number;
}

export function chooseNames(
  run: Run,
  { contested, uses }: Pick<References, "contested" | "uses">,
  stubUses: readonly HelperUse[],
  fresh: FreshNames,
): void {
  const byText = new Map<string, Map<Binding | null, Name>>();
  // A stub is reached through an import, so a use of it is one of that.
  const texts = new Set([...contested, ...stubUses.map(({ route }) => route[0].binding.name)]);
  for (const text of texts) run.module.lazyRegions.openMentionsOf(text);
  for (const binding of run.module.declarations.all) {
    if (!texts.has(binding.name)) continue;
    const names = getOrInsert(
      byText,
      binding.name,
      () => new Map([[null, { binding: null, uses: [] }]]),
    );
    names.set(binding, { binding, uses: [...binding.declarations] });
  }
  for (const use of uses) byText.get(use.token.text)?.get(use.binding)?.uses.push(use);
  for (const { node, route } of stubUses) {
    const { binding } = route[0];
    byText.get(binding.name)!.get(binding)!.uses.push(node);
  }

  const renamer = new Renamer(run.module, fresh, new Set(stubUses.map(({ node }) => node)));
  const factories = new JsxFactories(run);
  for (const [text, names] of byText) {
    // A global factory could be reached only under its own name, and private names give way to it anyway.
    for (const use of factories.usesOf(text))
      if (use.binding !== null) names.get(use.binding)?.uses.push(use);
    resolveConflicts(run, text, [...names.values()], renamer, factories);
  }
  renamer.finish();
}

function resolveConflicts(
  run: Run,
  text: string,
  names: readonly Name[],
  renamer: Renamer,
  factories: JsxFactories,
): void {
  const { findings } = run;
  const isUnseen =
    findings.unreadNames.has(text) || run.outerNames.has(text) || factories.mayBe(text);
  let losers = losersAmong(run, names, isUnseen);
  // What a name of the caller's is declared as decides its claim, and how it can be renamed.
  if (losers.some(({ binding }) => !binding?.isPrivate)) {
    run.module.lazyRegions.openAll();
    losers = losersAmong(run, names, isUnseen);
  }
  for (const { binding, uses, claim } of losers) {
    if (binding === null) {
      uses.forEach(reachGlobally);
      continue;
    }
    if (claim === Claim.fixed || (findings.unreadNames.has(text) && !binding.isPrivate))
      throw cannotRename(binding, names);
    if (binding.isPrivate && binding.kind !== "import")
      warnOfHiddenName(run, binding, names[0].uses);
    renamer.rename(binding, uses);
  }
}

/**
 * The names that cannot keep their text, and of a global the uses that are hidden. `isUnseen` says that
 * code which has no tree may use the text too.
 */
function losersAmong(run: Run, names: readonly Name[], isUnseen: boolean): RankedName[] {
  const ranked = names
    .map((name) => ({ binding: name.binding, uses: name.uses, claim: claimOf(run, name) }))
    .sort(
      (a, b) => a.claim - b.claim || (a.binding?.scope.depth ?? 0) - (b.binding?.scope.depth ?? 0),
    );
  const taken = new NameConflicts();
  return ranked.filter((name) => {
    if (name.binding !== null)
      return (isUnseen && name.claim === Claim.private) || !taken.claim(name.binding, name.uses);
    name.uses = name.uses.filter((use) => !taken.claimGlobal(use));
    return name.uses.length > 0;
  });
}

function claimOf(run: Run, { binding, uses }: Name): number {
  if (binding === null) return Claim.global;
  // A use that is in no tree is that of a JSX factory.
  if (binding.kind === "member" || uses.some(({ parent }) => parent === null)) return Claim.fixed;
  if (binding.isPrivate) return isAmbient(binding) ? Claim.fixed : Claim.private;
  if (isAmbient(binding)) return Claim.fixed;
  if (isExported(binding)) return binding.scope.depth === 0 ? Claim.exported : Claim.fixed;
  if (run.findings.calledImports.has(binding)) return Claim.stub;
  if (binding.scope.depth === 0 && run.outerNames.has(binding.name)) return Claim.exported;
  if (binding.kind === "function" || binding.kind === "class" || uses.some(functionNamedBy))
    return Claim.namesFunction;
  return Claim.callers;
}

/** Where the names that have kept one text are declared, and which scopes their uses look through. */
class NameConflicts {
  /** By declaration scope, the meanings that are declared there or looked up through it. */
  readonly #declared = new Map<Scope, number>();
  readonly #crossed = new Map<Scope, number>();
  /** The scopes from which the way to the globals is known to be free. */
  readonly #open = new Map<Scope, number>();

  /** Returns false, and changes nothing, if the binding is in conflict with one that is there. */
  claim(binding: Binding, uses: readonly Node[]): boolean {
    const { declarationScope, body } = binding.scope;
    if (
      has(this.#declared, declarationScope, binding.meaning) ||
      has(this.#crossed, declarationScope, binding.meaning)
    )
      return false;
    // No label may stand within another of its name, used or not.
    const end = binding.kind === "label" ? body : declarationScope;
    const walked = new Map<Scope, number>();
    if (!uses.every((use) => this.#walk(use, end, walked))) return false;
    add(this.#declared, declarationScope, binding.meaning);
    for (const [scope, meaning] of walked) add(this.#crossed, scope.declarationScope, meaning);
    return true;
  }

  claimGlobal(use: Node): boolean {
    const walked = new Map<Scope, number>();
    if (!this.#walk(use, null, walked)) return false;
    for (const [scope, meaning] of walked) {
      add(this.#open, scope, meaning);
      add(this.#crossed, scope.declarationScope, meaning);
    }
    return true;
  }

  /** Whether nothing is declared on the way from `use` up to `end`. */
  #walk(use: Node, end: Scope | null, walked: Map<Scope, number>): boolean {
    const meaning = meaningOfUse(use);
    const known = end === null ? this.#open : walked;
    for (let scope = use.scope; scope !== null && scope !== end; scope = scope.parent) {
      if (((known.get(scope) ?? 0) & meaning) === meaning) break;
      if (has(this.#declared, scope.declarationScope, meaning)) return false;
      add(walked, scope, meaning);
    }
    return true;
  }
}

function has(meanings: ReadonlyMap<Scope, number>, scope: Scope, meaning: number): boolean {
  return ((meanings.get(scope) ?? 0) & meaning) !== 0;
}

function add(meanings: Map<Scope, number>, scope: Scope, meaning: number): void {
  meanings.set(scope, (meanings.get(scope) ?? 0) | meaning);
}

function warnOfHiddenName(run: Run, binding: Binding, globalUses: readonly Node[]): void {
  const { text, origin } = binding.token;
  const use = globalUses.find(
    ({ token, ownScope }) => token.origin === null && binding.scope.encloses(ownScope),
  );
  if (use === undefined || origin === null || text in globalThis || binding.kind === "label")
    return;
  run.warnings.push(
    new CompileError(
      "private-name",
      `\`${text}\` is not declared here; the \`${text}\` of \`${origin.name}!\` is private to its expansion`,
      use.token,
      {
        notes: [{ message: "the template declares it here", span: binding.token }],
        help: `write \`\${caller(${text})}\` in the template to give the name to the caller`,
      },
    ),
  );
}

function cannotRename(binding: Binding, names: readonly Name[]): CompileError {
  const other = names
    .flatMap(({ uses }) => uses)
    .find(({ token }) => token.mark?.root !== binding.token.mark?.root);
  return new CompileError(
    "bad-expansion",
    `two different names are both \`${binding.name}\` here, and neither can be renamed`,
    binding.token,
    {
      notes: other === undefined ? [] : [{ message: "the other is here", span: other.token }],
      help: "rename one of them",
      within: binding.token.origin ?? other?.token.origin,
    },
  );
}
