// Compiles `${index()}` and its kin.

import { CompileError } from "../../syntax/compile-error.ts";
import { isInteger } from "../../syntax/tokens/literals.ts";
import { nearest } from "../../syntax/nearest.ts";
import { isWord, type Token, touches } from "../../syntax/tokens/token.ts";
import { forEachLevel, type TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Element } from "./elements.ts";
import type { Metavariable } from "../matcher/compile.ts";
import type { Surroundings, TemplateCompiler } from "./compile.ts";

/** Each metafunction, and how it is written. */
const USAGE = {
  index: "index()",
  len: "len()",
  count: "count($name)",
  ignore: "ignore($name)",
  concat: "concat(get_, $name)",
  caller: "caller(name)",
  tokens: "tokens($name)",
  type_args: "type_args($generics)",
  expand: "expand(name!(…))",
} as const;

type Metafunction = keyof typeof USAGE;

function isMetafunction(name: string): name is Metafunction {
  return Object.hasOwn(USAGE, name);
}

function isInvocation(trees: TokenStream): boolean {
  return trees.length === 2 && isWord(trees.at(0)) && trees.at(1).text === "(";
}

/** Whether a `${…}` that JavaScript could claim was likely meant as the macro's own. */
export function looksLikeMetafunction(
  inside: TokenStream,
  variables: ReadonlyMap<string, Metavariable>,
): boolean {
  const name = inside.at(0).text;
  if (!isInvocation(inside) || !isMetafunction(name)) return false;
  const args = inside.at(1).inside.toArray();
  if (name === "index" || name === "len") return args.every(isInteger);
  return name === "caller" || args.some(({ text }) => variables.has(text));
}

/** `null` if the `$` and the braces are something else, or are for a nested definition. */
export function compileMetafunction(
  compiler: TemplateCompiler,
  token: Token,
  braces: Token,
  around: Surroundings,
): Element | null {
  const inside = braces.inside;
  const name = inside.at(0).text;
  if (!isMetafunction(name) || !isInvocation(inside)) {
    if (!touches(braces)) return null;
    const meant = isMetafunction(name) ? name : nearest(name, Object.keys(USAGE));
    throw new CompileError(
      "bad-definition",
      isMetafunction(name) || !isWord(inside.at(0))
        ? "expected a metafunction and its arguments"
        : `there is no metafunction \`${name}\``,
      inside.length > 0 ? inside.at(0) : braces,
      {
        label: meant === null ? undefined : `did you mean \`\${${USAGE[meant as Metafunction]}}\`?`,
        help: `there are ${Object.keys(USAGE)
          .map((known) => `\`${known}\``)
          .join(", ")}`,
      },
    );
  }
  const args = inside.at(1).inside;
  if (around.inDefinition && mentionsUnbound(args, compiler.variables)) return null;
  const misuse = (message: string): CompileError =>
    new CompileError("bad-definition", message, inside.at(0), {
      help: `write it as \`\${${USAGE[name]}}\``,
    });

  if (name === "index" || name === "len") {
    const outward = optionalDepth(args, 0);
    if (outward === null) throw misuse(`\`${name}\` takes nothing, or a depth`);
    if (outward < around.depth) return { kind: name, token, outward };
    if (around.inDefinition) return null;
    throw new CompileError(
      "bad-definition",
      `\`${name}\` needs ${outward === 0 ? "a repetition" : `${outward + 1} repetitions`} around it`,
      inside.at(0),
    );
  }
  if (name === "count" || name === "ignore") {
    const variable = compiler.variables.get(args.at(0).text);
    if (variable === undefined) throw misuse(`\`${name}\` takes a capture of this rule`);
    if (name === "ignore" && args.length === 1) return { kind: "nothing", token, variable };
    const outward = args.length === 1 ? 0 : args.at(1).text === "," ? optionalDepth(args, 2) : null;
    if (name === "ignore" || outward === null) throw misuse(`\`${name}\` takes one capture`);
    if (outward >= variable.depth)
      throw new CompileError(
        "bad-definition",
        `\`${variable.name}\` does not repeat${outward > 0 ? " that deep" : ""}, so there is nothing to count`,
        args.at(0),
      );
    return { kind: name, token, variable, outward };
  }
  if (args.length === 0) throw misuse(`\`${name}\` needs an argument`);
  compiler.expandsEarly ||= name === "expand";
  return { kind: name, token, elements: compiler.sequence(args, around) };
}

function optionalDepth(args: TokenStream, index: number): number | null {
  if (args.length === index) return 0;
  return args.length === index + 1 && isInteger(args.at(index))
    ? Number(args.at(index).text)
    : null;
}

function mentionsUnbound(
  trees: TokenStream,
  variables: ReadonlyMap<string, Metavariable>,
): boolean {
  let found = false;
  forEachLevel(trees, (level) => {
    found ||= level
      .toArray()
      .some(({ kind, text }) => kind === "ident" && /^\$./.test(text) && !variables.has(text));
  });
  return found;
}
