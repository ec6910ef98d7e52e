// The imports that build-time code asks for. Each is a private name at the top of the file.

import { Fault } from "../syntax/fault.ts";
import { NO_PARTS, Node } from "../syntax/node.ts";
import type { Expansion, Mark } from "../syntax/origin.ts";
import { importOf } from "../syntax/queries.ts";
import { Meaning } from "../syntax/scopes.ts";
import type { Source } from "../syntax/source.ts";
import { SPACE, type Token } from "../syntax/token.ts";
import { Trees } from "../syntax/trees.ts";
import { TokenMaker } from "./built-ins/make.ts";
import type { CallContext } from "./calls.ts";
import { imported, memberOf } from "./exports.ts";
import { resolveName } from "./lookup.ts";
import { localNameFor } from "./protocol.ts";

export interface AddedImport {
  /** It is scanned, but is no part of the file's tree. */
  readonly statement: Node;
  readonly mark: Mark | null;
}

/** The mark under which `name` is that export of what `specifier` means in `from`. */
export function importFor(
  name: string,
  specifier: string,
  from: Source,
  expansion: Expansion,
  context: CallContext,
): Mark | null {
  const { module, host } = context;
  const own = host.specifierIn(module.source, specifier, from);
  if (own === null) {
    throw new Fault(
      "proc-macro-failed",
      `${expansion.label} imports "${specifier}", which is not found from ${from.name}`,
      expansion.sourceCall,
      { within: expansion },
    );
  }
  const key = `${name} ${own}`;
  const { addedImports } = module.findings;
  if (!addedImports.has(key)) {
    const make = new TokenMaker(expansion);
    const word = (text: string): Token => make.word(text).withSpacing(SPACE);
    const local = localNameFor(name);
    const names = (local === name ? [name] : [name, "as", local]).map(word);
    const tokens = [
      make.word("import"),
      make.tree("{", names).withSpacing(SPACE),
      word("from"),
      make.string(own).withSpacing(SPACE),
      make.punct(";"),
    ];
    // The specifier is this file's own, whoever wrote the call.
    tokens[3].source = module.source;
    const statement = new Node("generated", NO_PARTS);
    module.syntax.parse(statement, Trees.of(tokens), "statements");
    module.scanner.scan(statement, module.declarations.root, expansion);
    addedImports.set(key, { statement, mark: tokens[0].mark });
  }
  return addedImports.get(key)!.mark;
}

/** The mark under which `name` is the declaration of that name in the module of the type `path`. */
export function functionBeside(
  name: string,
  path: readonly Token[],
  expansion: Expansion,
  context: CallContext,
): Mark | null {
  const { module, task, host } = context;
  const [first] = path;
  const members = path
    .slice(1)
    .map(({ text }) => text)
    .filter((text) => text !== ".");
  const lacks = (): Fault =>
    new Fault(
      "bad-input",
      `${expansion.label} needs \`${name}\` beside the type \`${path.at(-1)!.text}\`, but there is none`,
      first,
      {
        help: `derive it for that type too, or declare \`${name}\` in the module that the type comes from`,
        within: expansion,
      },
    );
  const type = resolveName(module, first, task.scope, Meaning.type);
  const from = type && importOf(type.binding);
  if (type === null || from === null) {
    // A later derive may still write it.
    const token = first.respell("ident", name);
    module.findings.requirements.push(() =>
      resolveName(module, token, task.scope, Meaning.value) === null ? lacks() : null,
    );
    return first.mark;
  }
  if (module.purpose === "imported") return first.mark;
  const home = host.load(from.specifier, type.module.source);
  if (members.length === 0 && home?.exports.find(name, host)?.kind === "value") {
    return importFor(name, from.specifier, type.module.source, expansion, context);
  }
  const entity = memberOf(imported(type.module, type.binding, host), members, host);
  const owner = entity?.kind === "type" || entity?.kind === "value" ? entity.module : null;
  if (owner?.exports.find(name, host)?.kind !== "value") throw lacks();
  return importFor(name, owner.source.path, owner.source, expansion, context);
}
