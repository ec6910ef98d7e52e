// How derived code names a value: a class, a function beside a type, or one that an attribute names.
// What is declared in another file is imported from there.

import type { Module } from "../../model/module.ts";
import type { CallContext } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { callLengthAt } from "../../syntax/grammar/calls.ts";
import { isDeclarationPath } from "../../syntax/source.ts";
import { isIdentifierName } from "../../syntax/tokens/literals.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { QUOTED, SPACING, type Token } from "../../syntax/tokens/token.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { importOf, ownerOf } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning, type Scope } from "../../syntax/tree/scopes.ts";
import { importFor } from "../procedural/added-imports.ts";
import { findExport } from "../resolve/exports.ts";
import { hasValue } from "../resolve/has-value.ts";
import { resolveName } from "../resolve/lookup.ts";
import type { Declaration, Described, Entrance, TypeSite } from "../types/description.ts";
import type { TypeResolver } from "../types/resolver.ts";
import { after } from "../types/syntax.ts";
import type { Code, CodeWriter } from "./code.ts";
import { badOption, textOf, type WrittenOption } from "./options.ts";

/** A function such as `serializeUser`, which stands beside its type. */
export interface Companion {
  /** Whether a standard derive wrote it, so that it does what the type says. */
  readonly isDerived: boolean;
  /** Whether it is at the top of the file at hand, so that any code there can do what it does. */
  readonly isOwn: boolean;
  callee(): Code;
}

const DATA = kinds("object", "array", "literal", "template");

/** Where the code stands that a linker writes. */
interface Placement {
  /** It uses a name that the top of the file cannot see. */
  noteLocalName(): void;
  /** An expression for what `code` means at the top of the file. */
  atTop(code: Code): Code;
}

export class ValueLinker {
  readonly #resolver: TypeResolver;
  readonly #writer: CodeWriter & Placement;
  readonly #expansion: Expansion;
  readonly #context: CallContext;

  constructor(
    resolver: TypeResolver,
    writer: CodeWriter & Placement,
    expansion: Expansion,
    context: CallContext,
  ) {
    this.#resolver = resolver;
    this.#writer = writer;
    this.#expansion = expansion;
    this.#context = context;
  }

  companionOf(type: Described<"reference">, verb: string): Companion | undefined {
    const { declaration, lost, site } = type;
    const { module } = this.#context.run;
    if (declaration?.site.module === module)
      return (
        this.#inScope(declaration.name, verb, site.module === module ? site : declaration.site) ??
        this.#inNamespace(declaration, verb)
      );
    const beside = declaration
      ? (this.#exported(declaration, verb) ?? this.#inNamespace(declaration, verb))
      : lost &&
        this.#offered([lost], verb + (lost.name === "default" ? type.name.text : lost.name));
    if (beside !== undefined) return beside;
    // Nobody can put a function beside a package's class, so one where the type is used will do.
    const open = this.#resolver.open(type);
    const isSeen =
      declaration &&
      open.kind !== "unresolved" &&
      !(open.kind === "object" && open.class?.form === "ambient");
    return isSeen ? undefined : this.#inScope(type.name, verb, site);
  }

  /** A class or an enum. */
  valueOf(declaration: Declaration): Code {
    const { name, site, binding } = declaration;
    if (site.namespace === undefined)
      return binding === undefined ? [name] : this.#reach(name, binding, site.module);
    if (!this.#resolver.declarations.namespaces.isProperty(declaration))
      throw keptByNamespace(name);
    return this.#writer.member(this.valueOf(site.namespace), name.text);
  }

  /** The function that an option such as `with = "a.b"` names. */
  functionIn(option: WrittenOption, ...members: string[]): Code {
    const [first, ...rest] = textOf(option).split(".");
    const text = option.value.at(0);
    if (![first, ...rest].every(isIdentifierName))
      throw badOption("expected the name of a function", text);
    const name = text.respell("ident", first).withFlags(0);
    // A function that a template names is one of its helpers, so its file need not export it.
    const isOfTemplate =
      option.site.module === this.#context.run.module &&
      text.mark === option.name.mark &&
      text.origin?.template;
    const start = isOfTemplate
      ? this.expression(TokenStream.of([name]), option.site)
      : this.#variable(name, option.site);
    return [...rest, ...members].reduce((object, key) => this.#writer.member(object, key), start);
  }

  /** An expression that is written at `site`, as it can stand in this file. */
  expression(trees: TokenStream, site: TypeSite): Code {
    if (site.module === this.#context.run.module) return this.#asAt(site.scope, trees.toArray());
    return trees.toArray().flatMap((token, i) => {
      if (callLengthAt(trees, i) > 0) throw unreachable(token, "a macro call in another file");
      const isKey = trees.at(i + 1).text === ":" && (i === 0 || trees.at(i - 1).text === ",");
      const isVariable =
        token.kind === "ident" && !isKey && (i === 0 || !/^\??\.$/.test(trees.at(i - 1).text));
      const [first, ...rest] = isVariable
        ? this.#variable(token, site)
        : [this.#restamped(token, site)];
      return [first.withSpacing(token.flags), ...rest];
    });
  }

  /** Code of this file, with the meaning that it has in `scope`. A variable at the call may hide one of its names. */
  #asAt(scope: Scope, code: Code): Code {
    if (scope.depth > 0) {
      this.#writer.noteLocalName();
      return code;
    }
    const { run, task } = this.#context;
    const meaning = (name: Token, from: Scope): Binding | undefined =>
      resolveName(run.module, name, from, Meaning.value)?.binding;
    const isHidden = (token: Token): boolean =>
      token.trees === null
        ? token.kind === "ident" && meaning(token, scope) !== meaning(token, task.scope)
        : token.trees.toArray().some(isHidden);
    return code.some(isHidden) ? this.#writer.atTop(code) : code;
  }

  #restamped(token: Token, site: TypeSite): Token {
    const copy = this.#writer.make.token(token.kind, token.text);
    copy.flags = (token.flags & SPACING) | QUOTED;
    copy.trees = token.trees && TokenStream.of([...this.expression(token.trees, site)]);
    copy.close = token.close && this.#restamped(token.close, site);
    return copy;
  }

  #variable(name: Token, site: TypeSite): Code {
    const resolved = resolveName(site.module, name, site.scope, Meaning.value);
    if (resolved !== null) return this.#reach(name, resolved.binding, resolved.module);
    return site.module === this.#context.run.module ? [name] : this.#writer.name(name.text);
  }

  #reach(name: Token, binding: Binding, module: Module): Code {
    if (module === this.#context.run.module) {
      // Another block of the same namespace sees only what this one exports.
      if (!binding.scope.encloses(this.#context.task.scope)) throw keptByNamespace(name);
      return this.#asAt(binding.scope, [name.withFlags(0)]);
    }
    const from = importOf(binding);
    if (from !== null) return this.#import({ ...from, importer: module.source }, name.text);
    const entrance = this.#waysTo(module)
      .flatMap((way) => [binding.name, way.name, "default"].map((each) => ({ ...way, name: each })))
      .find((way) => {
        const declared = this.#declaredBy(way);
        return declared?.module === module && declared.name === binding.name;
      });
    if (entrance === undefined)
      throw unreachable(name, `\`${name.text}\`, which ${module.source.name} does not export`);
    return this.#import(entrance, name.text);
  }

  /** The import's own specifier is best, since a package may hide the file that declares it. */
  #waysTo(module: Module): Entrance[] {
    const { source } = module;
    const direct = isDeclarationPath(source.path)
      ? []
      : [{ specifier: source.path, importer: source, name: "default" }];
    // What one `.d.ts` file imports from another need not exist as code.
    const entrances = this.#resolver.declarations
      .entrancesOf(module)
      .filter(
        ({ specifier, importer }) =>
          !specifier.startsWith(".") || !isDeclarationPath(importer.path),
      );
    return [...entrances, ...direct];
  }

  /** Where the value is declared that an import gives. */
  #declaredBy({ specifier, importer, name }: Entrance): { module: Module; name: string } | null {
    const { loader } = this.#resolver.declarations;
    return loader.probe(() => {
      const module = loader.load(specifier, importer);
      const entity = module && findExport(module, name, loader);
      return entity?.kind === "value" ? entity.declared : null;
    });
  }

  #import({ specifier, importer, name }: Entrance, local: string): Code {
    const mark = importFor(
      { from: importer, specifier, name, local },
      this.#expansion,
      this.#context,
    );
    return [this.#writer.make.word(local).withMark(mark)];
  }

  #inScope(type: Token, verb: string, site: TypeSite): Companion | undefined {
    const name = type.respell("ident", verb + type.text);
    const resolved = resolveName(site.module, name, site.scope, Meaning.value);
    if (resolved === null || holdsData(resolved.binding) || this.#isWithin(resolved.binding))
      return undefined;
    const { binding, module } = resolved;
    const isOwn = module === this.#context.run.module && binding.scope.depth === 0;
    return {
      isDerived: isDerived(binding),
      isOwn,
      callee: () => this.#reach(name, binding, module),
    };
  }

  #inNamespace({ name, site }: Declaration, verb: string): Companion | undefined {
    const { declarations } = this.#resolver;
    const found =
      site.namespace &&
      declarations.member({ kind: "declaration", declaration: site.namespace }, verb + name.text);
    if (found?.kind !== "declaration") return undefined;
    return { isDerived: false, isOwn: false, callee: () => this.valueOf(found.declaration) };
  }

  #exported({ name, site }: Declaration, verb: string): Companion | undefined {
    if (site.namespace !== undefined) return undefined;
    const offered = this.#offered(this.#waysTo(site.module), verb + name.text);
    if (offered !== undefined) return offered;
    // One that was written by hand has the say on the format, so it cannot be done without.
    const hidden = this.#inScope(name, verb, site);
    const binding = site.module.declarations.root.names?.get(verb + name.text)?.[0];
    return hidden?.isDerived === false && binding && hasValue(binding, site.module)
      ? hidden
      : undefined;
  }

  #offered(ways: readonly Entrance[], name: string): Companion | undefined {
    for (const way of ways) {
      const declared = this.#declaredBy({ ...way, name });
      if (declared === null) continue;
      const binding = declared.module.declarations.root.names?.get(declared.name)?.[0];
      if (binding !== undefined && holdsData(binding)) continue;
      const callee = (): Code => this.#import({ ...way, name }, name);
      return { isDerived: binding !== undefined && isDerived(binding), isOwn: false, callee };
    }
    return undefined;
  }

  /** In `function deserializeUser(data) { return deserialize!<User>(data); }` it must not call itself. */
  #isWithin(binding: Binding): boolean {
    const owners = binding.declarations.map(ownerOf);
    for (let node: Node | null = this.#context.task.node; node !== null; node = node.parent)
      if (owners.includes(node)) return !isDerived(binding);
    return false;
  }
}

function isDerived({ declarations }: Binding): boolean {
  const keyword = ownerOf(declarations[0]).parts[0];
  const origin = "origin" in keyword ? keyword.origin : null;
  return origin?.kind === "derive" && origin.builtIn !== null;
}

/** `const defaultConfig = { … }` is named like a function beside `Config`, and is none. */
function holdsData({ declarations }: Binding): boolean {
  const owner = declarations[0].container;
  const isConstant = owner.kind === "declarator" && owner.container.has("const");
  let value = isConstant ? after(owner, "=") : undefined;
  while (value?.kind === "cast") [value] = value.children();
  return value !== undefined && DATA.has(value.kind);
}

function keptByNamespace(name: Token): CompileError {
  return unreachable(name, `\`${name.text}\`, which its namespace does not export`, "export it");
}

function unreachable(
  at: Token,
  what: string,
  help = "export a name for it from that file",
): CompileError {
  return new CompileError("bad-input", `the derived code needs ${what}`, at, { help });
}
