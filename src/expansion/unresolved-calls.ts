// Text that has a call's shape, but no macro or no position.

import type { CallContext, Task } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { callLengthAt, normalizeCall } from "../syntax/grammar/calls.ts";
import { nearest } from "../syntax/nearest.ts";
import { isMacroPath } from "../syntax/source.ts";
import { forEachLevel, TokenStream } from "../syntax/tokens/token-stream.ts";
import { describe, END, isWord, type Token } from "../syntax/tokens/token.ts";
import { ownTokensOf } from "../syntax/tree/accessors.ts";
import { kinds } from "../syntax/tree/kinds.ts";
import { Node } from "../syntax/tree/node.ts";
import { importOf } from "../syntax/tree/queries.ts";
import { Meaning } from "../syntax/tree/scopes.ts";
import { PRELUDE, STANDARD_MACROS } from "./built-ins/table.ts";
import { macroCalledBy } from "./callee.ts";
import { collect } from "./collect/collector.ts";
import { findExport } from "./resolve/exports.ts";
import {
  contextAt,
  defSiteContext,
  type LookupContext,
  type Resolved,
  resolveName,
} from "./resolve/lookup.ts";

const EXPRESSION_POSITIONS = kinds(
  "expression",
  "statements",
  "cases",
  "arguments",
  "array",
  "jsx-child",
);

/** No macro has the call's name, so it is TypeScript's non-null assertion, or else an error. */
export function keepAsAssertion(context: CallContext): Task[] {
  const { run, task } = context;
  const { node, scope, within } = task;
  const tokens = ownTokensOf(node);
  const holder = new Node("embedded", []);
  const isValid =
    EXPRESSION_POSITIONS.has(node.role) &&
    run.parser.parse(holder, TokenStream.of([...tokens]), "expression", {
      startsWithAssertion: true,
    }) === null &&
    run.parser.holds(holder.parts, 0);
  if (!isValid) throw unknownMacro(normalizeCall(tokens), context);
  warnIfUndeclared(normalizeCall(tokens), context);

  const [assertion] = holder.children();
  const parent = node.container;
  if (parent.kind === "call-statement") parent.kind = "expression-statement";
  if (parent.kind === "new") return joinNew(parent, node, assertion, context);
  node.kind = assertion.kind;
  node.role = null;
  node.setParts(assertion.parts);
  return collect(run, node, scope, within);
}

/** In `new Class!(…)` the arguments are those of `new`. */
function joinNew(parent: Node, call: Node, assertion: Node, { run, task }: CallContext): Task[] {
  const parts = assertion.kind === "invocation" ? assertion.children() : [assertion];
  parent.setParts(parent.parts.flatMap((part) => (part === call ? parts : [part])));
  return parts.flatMap((part) => collect(run, part, task.scope, task.within));
}

function warnIfUndeclared(tokens: readonly Token[], context: CallContext): void {
  const { run, task } = context;
  const [name] = tokens;
  if (tokens.length > 3) return;
  const resolved = resolveName(run.module, name, task.scope, Meaning.value);
  if (resolved !== null) return warnIfImportedInVain(name, resolved, context);
  if (run.module.declarations.all.some(({ token }) => token.text === name.text)) return;
  const meant = nearestMacro(name, context);
  // In plain TypeScript it is more likely a global, as in `gc!()`.
  const help = standardImportFor(name.text);
  if (
    meant === null &&
    help === undefined &&
    !run.module.usesMacros &&
    !isMacroPath(run.module.source.path)
  )
    return;
  run.warnings.push(
    new CompileError(
      "unknown-macro",
      `there is no macro \`${name.text}!\`, so this is a non-null assertion on an undeclared name`,
      name,
      {
        label: meant === null ? undefined : `did you mean \`${meant}!\`?`,
        help,
        within: task.within,
      },
    ),
  );
}

/** The import may have been meant for a macro that is private, or is in the standard library. */
function warnIfImportedInVain(name: Token, resolved: Resolved, context: CallContext): void {
  const { run, task, loader } = context;
  const from = importOf(resolved.binding);
  if (from === null) return;
  const other = loader.load(from.specifier, resolved.module.source);
  const isPrivate =
    other?.definitions.all.some((macro) => macro.name.text === from.name) &&
    findExport(other, from.name, loader) === null;
  const isStandard = from.specifier === "macro-rules" && STANDARD_MACROS.has(from.name);
  if (!isPrivate && !isStandard) return;
  const message = `"${from.specifier}" exports no macro \`${from.name}!\`, so this is a non-null assertion`;
  const help = isStandard
    ? 'import it from "macro-rules/std"'
    : `write \`export macro_rules! ${from.name}\` there`;
  run.warnings.push(
    new CompileError("unknown-macro", message, name, { help, within: task.within }),
  );
}

function unknownMacro(tokens: readonly Token[], context: CallContext): CompileError {
  const { run, task } = context;
  const [first] = tokens;
  const name = tokens
    .slice(0, -2)
    .map(({ text }) => text)
    .join("");
  if (name === "macro_rules") {
    return new CompileError("bad-definition", "this definition has no name", tokens[2], {
      help: "write it as `macro_rules! name { … }`",
    });
  }
  const binding = resolveName(
    run.module,
    first,
    run.module.declarations.root,
    Meaning.value,
  )?.binding;
  const from = binding === undefined ? null : importOf(binding);
  const meant = nearestMacro(first, context);
  let help: string | undefined;
  if (from !== null)
    help = `\`${first.text}\` is imported from "${from.specifier}", where no such macro was found`;
  else if (PRELUDE.has(name))
    help = `a built-in is called with parentheses, as in \`${name}!(…)\`, where no variable has its name`;
  else if (meant === null)
    help = standardImportFor(name) ?? `define it with \`macro_rules! ${name} { … }\`, or import it`;
  return new CompileError("unknown-macro", `there is no macro \`${name}!\` here`, first, {
    label: meant === null ? undefined : `did you mean \`${meant}!\`?`,
    help,
    within: task.within,
  });
}

export function standardImportFor(name: string): string | undefined {
  return STANDARD_MACROS.has(name)
    ? `add \`import { ${name} } from "macro-rules/std";\``
    : undefined;
}

function nearestMacro(name: Token, context: CallContext): string | null {
  return STANDARD_MACROS.has(name.text)
    ? null
    : nearest(name.text, [...macroNames(name, context), ...PRELUDE]);
}

/** What might be a macro where `name` is written. */
export function macroNames(name: Token, { run, task }: CallContext): string[] {
  const known: string[] = [];
  for (
    let site: LookupContext | null = contextAt(
      run.module,
      { scope: task.scope, order: 0 },
      name.mark,
    );
    site !== null;
    site = defSiteContext(site)
  ) {
    for (const macro of site.module.definitions.all) known.push(macro.name.text);
    if (!site.module.usesMacros && !isMacroPath(site.module.source.path)) continue;
    for (const binding of site.module.declarations.all)
      if (binding.kind === "import") known.push(binding.name);
  }
  return known;
}

/** Code that the grammar does not understand is copied, which would be wrong for a macro in it. */
export function rejectMacrosInUnknown(context: CallContext): void {
  const { run, task } = context;
  const failure = run.parser.unknown.get(task.node)!;
  const reject = (what: string, token: Token, help?: string): never => {
    const place = failure.token === END ? token : failure.token;
    throw new CompileError(
      "syntax",
      `expected ${failure.expected}, found ${describe(failure.token)}`,
      place,
      {
        notes: [{ message: `${what} here, so the code around it must be valid`, span: token }],
        help,
      },
    );
  };
  /** The call has its shape from `start` on, and its path starts at `path`. */
  const isCall = (trees: TokenStream, path: number, start: number): boolean => {
    const length = callLengthAt(trees, start);
    if (length === 0) return false;
    const tokens = normalizeCall(trees.slice(path, start + length).toArray());
    return macroCalledBy(tokens, context) !== null;
  };
  forEachLevel(TokenStream.of(ownTokensOf(task.node)), (trees) => {
    for (let i = 0; i < trees.length; i++) {
      const token = trees.at(i);
      const isDefinition = token.text === "macro_rules";
      if (isDefinition && trees.at(i + 1).text === "!" && isWord(trees.at(i + 2))) {
        const isPublic = i > 0 && trees.at(i - 1).text === "pub";
        reject("a macro is defined", token, isPublic ? "write `export` for `pub`" : undefined);
      }
      if (isDefinition && isWord(trees.at(i + 1)) && trees.at(i + 2).text === "{")
        reject("a macro is defined", token, "write `macro_rules!`, with the `!`");
      if (token.text === "#" && trees.at(i + 1).text === "[") reject("an attribute stands", token);
      if (run.target.kind === "import") continue;
      if (isCall(trees, i, i)) reject("a macro is called", token);
      if (isWord(token) && trees.at(i + 1).text === "::" && isCall(trees, i, i + 2))
        reject("a macro is called", token, "write `.` for `::`");
    }
  });
}
