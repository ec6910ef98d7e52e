// The imports that build-time code asks for. Each is a private name at the top of the file.

import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Module } from "../../model/module.ts";
import { localNameFor } from "../../model/protocol.ts";
import type { CallContext, Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Source } from "../../syntax/source.ts";
import { quote } from "../../syntax/tokens/quote.ts";
import type { Expansion, Mark } from "../../syntax/tokens/origin.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { SPACE, type Token, wordKind } from "../../syntax/tokens/token.ts";
import { NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { importOf } from "../../syntax/tree/queries.ts";
import { Meaning } from "../../syntax/tree/scopes.ts";
import { collect } from "../collect/collector.ts";
import { findExport, imported, memberOf } from "../resolve/exports.ts";
import { resolveName } from "../resolve/lookup.ts";

/** An export of what `specifier` means in `from`, and the name to import it under. */
interface Wanted {
  readonly from: Source;
  readonly specifier: string;
  readonly name: string;
  readonly local?: string;
}

/** The mark under which the local name means that export. */
export function importFor(
  wanted: Wanted,
  expansion: Expansion,
  { run, loader }: Pick<CallContext, "run" | "loader">,
): Mark | null {
  const { from, specifier, name, local = localNameFor(name) } = wanted;
  // A query, as in `./logo.svg?url`, is for the host.
  const [wantedPath, query = ""] = specifier.split(/(?=\?[^/]*$)/);
  const found = loader.specifierIn(run.module.source, wantedPath, from);
  if (found === null) {
    throw new CompileError(
      "proc-macro-failed",
      `${expansion.label} imports "${specifier}", which is not found from ${from.name}`,
      expansion.sourceCall,
      { within: expansion },
    );
  }
  const own = found + query;
  const key = `${name} ${local} ${own}`;
  const { addedImports } = run.findings;
  if (!addedImports.has(key)) {
    const make = new TokenMaker(expansion);
    const names = (local === name ? [name] : [name, "as", local]).map((text) =>
      make.token(text === "*" ? "punct" : wordKind(text), text).withSpacing(SPACE),
    );
    const path = make.string(own);
    // The specifier is this file's own, whoever wrote the call.
    path.source = run.module.source;
    const rest = [...(name === "*" ? names : [make.tree("{", names)]), make.word("from"), path];
    // Node imports JSON only with this, and bundlers give its properties by name only without it.
    if (own.endsWith(".json") && name === "default")
      rest.push(...quote(make)`with { type: "json" }`);
    const tokens = [
      make.word("import"),
      ...rest.map((token) => token.withSpacing(SPACE)),
      make.punct(";"),
    ];
    const statement = new Node("generated", NO_PARTS);
    run.parser.parse(statement, TokenStream.of(tokens), "statements");
    collect(run, statement, run.module.declarations.root, expansion);
    addedImports.set(key, { statement, mark: path.mark });
  }
  return addedImports.get(key)!.mark;
}

/** A stub of build-time code offers no values. What that code imports, the caller imports for itself. */
export function importHelpersOfBuildTimeCode(run: Run, loader: ModuleLoader): void {
  if (![...run.module.routes.keys()].some((macro) => macro.module.definitions.procedures.size > 0))
    return;
  for (const use of run.findings.references) {
    const { token, kind, scope } = use;
    const resolved =
      token.mark === null || kind !== "reference"
        ? null
        : resolveName(run.module, token, scope!, Meaning.value);
    const from =
      resolved?.route.length && resolved.module.definitions.procedures.size > 0
        ? importOf(resolved.binding)
        : null;
    if (from === null || from.specifier === "macro-rules/proc") continue;
    const wanted = {
      from: resolved!.module.source,
      specifier: from.specifier,
      name: from.name,
      local: token.text,
    };
    use.token = use.last = token.withMark(
      importFor(wanted, token.mark!.expansion, { run, loader }),
    );
  }
}

/** The mark under which `local` is the declaration that is named after the type `path`, in that type's module. */
export function declarationBeside(
  local: string,
  path: readonly Token[],
  prefix: string,
  expansion: Expansion,
  context: CallContext,
): Mark | null {
  const { run, task, loader } = context;
  const [first] = path;
  const lacks = (name: string): CompileError =>
    new CompileError(
      "bad-input",
      `${expansion.label} needs \`${name}\` beside the type \`${path.at(-1)!.text}\`, but there is none`,
      first,
      {
        help: `derive it for that type too, or declare \`${name}\` in the module that the type comes from`,
        within: expansion,
      },
    );
  const meaning = path.length > 1 ? Meaning.namespace : Meaning.type;
  const type = resolveName(run.module, first, task.scope, meaning);
  const from = type && importOf(type.binding);
  if (type === null || from === null) {
    // A later derive may still write it.
    const token = first.respell("ident", local);
    run.findings.requirements.push(() =>
      resolveName(run.module, token, task.scope, Meaning.value) === null ? lacks(local) : null,
    );
    return first.mark;
  }
  if (run.target.kind === "import") return first.mark;

  const members = path.slice(1).flatMap(({ text }) => (text === "." ? [] : text));
  const entity = memberOf(imported(type.module, type.binding, loader), members, loader);
  const declared = entity?.kind === "type" || entity?.kind === "value" ? entity.declared : null;
  const name = declared === null ? local : prefix + declared.name;
  const offers = (home: Module | null): boolean =>
    home !== null && findExport(home, name, loader)?.kind === "value";
  // The import's own specifier is best, since a package may hide the file that declares it.
  if (offers(loader.load(from.specifier, type.module.source))) {
    return importFor(
      { from: type.module.source, specifier: from.specifier, name, local },
      expansion,
      context,
    );
  }
  if (declared === null || !offers(declared.module)) throw lacks(name);
  const { source } = declared.module;
  return importFor({ from: source, specifier: source.path, name, local }, expansion, context);
}
