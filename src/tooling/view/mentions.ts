// An expansion leaves out some of what the author wrote: the names of macros, templates, and code
// that `cfg` has dropped. The checker would take an import that only these use for unused, an editor
// would remove it, and a rename would miss them. So such names are mentioned again after the code.

import { STRICTLY_RESERVED } from "../../emit/linking/stubs.ts";
import type { Call } from "../../inspection/inspector.ts";
import type { Range } from "../../inspection/segments.ts";
import type { DeclaredName } from "../../inspection/type-check-inspector.ts";
import { dialectOf } from "../../syntax/source.ts";
import { RESERVED } from "../../syntax/tokens/token.ts";
import { namesInFormatCalls } from "./format-names.ts";
import { namesInOptions, quotedWords } from "./quoted-words.ts";
import { contains, gapsBetween } from "./ranges.ts";
import { type RoughToken, roughTokens } from "./rough-tokens.ts";
import type { SpannedCode } from "./spans.ts";

/** A word that is in the source, but not in the expansion. */
export interface LeftOut extends RoughToken {
  readonly role: "variable" | "macro" | "member";
}

interface Mention {
  readonly name: string;
  /** `null` if it is only to count as a use. */
  readonly source: Range | null;
}

export interface Mentioning {
  readonly file: string;
  readonly source: string;
  readonly calls: readonly Call[];
  readonly declared: readonly DeclaredName[];
  readonly leftOut: readonly LeftOut[];
}

const TYPE_NAME = /(?<=\b(?:interface|type|namespace) +)[\p{ID_Continue}$]+/gu;

export function wordsLeftOut(source: string, output: SpannedCode): LeftOut[] {
  const spans = output.spans.filter(({ kind }) => kind === "verbatim" || kind === "renamed");
  const shown = [...spans.map((span) => span.source), ...output.formatStrings.values()];
  const gaps = gapsBetween(shown, { start: 0, end: source.length });
  const words = [...namesInFormatCalls(source), ...namesInOptions(source)]
    .filter((name) => gaps.some((gap) => contains(gap, name)))
    .map((name): LeftOut => ({ ...name, role: "variable" }));
  for (const { start, end } of gaps) {
    const tokens = roughTokens(source, start, end);
    tokens.forEach((token, i) => {
      if (token.kind === "word") words.push({ ...token, role: roleOf(tokens, i) });
    });
  }
  return words;
}

function roleOf(tokens: readonly RoughToken[], index: number): LeftOut["role"] {
  const [earlier, before, after] = [-2, -1, 1].map((step) => tokens[index + step]?.text ?? "");
  const isFragment = before === ":" && earlier.startsWith("$");
  const isKey = after === ":" && /^[{,;]$/.test(before);
  const isArgumentName =
    before === "," && after === "=" && !/[=>]/.test(tokens[index + 2]?.text ?? "");
  if (isFragment || isKey || isArgumentName || /^(?:\??\.|[#@])$/.test(before)) return "member";
  return after === "!" && /^[([{<`]/.test(tokens[index + 2]?.text ?? "(") ? "macro" : "variable";
}

export function writeMentions(output: SpannedCode, mentioning: Mentioning): void {
  writeCalledMacros(output, mentioning);
  const mentions = mentionsOf(mentioning, output.stubs);
  if (mentions.length === 0) return;
  const isTyped = dialectOf(mentioning.file).typescript;
  // Nothing in a script counts as unused.
  if (isTyped && !/\b(?:import|export)\b/.test(output.code)) return;
  // Only an export can mention a value and a type alike. But it makes a variable part of the file's
  // declarations, where `isolatedDeclarations` would want its type.
  const mayBeTypes = new Set([
    ...mentioning.declared.flatMap(({ isImport, printed }) => (isImport ? printed : [])),
    ...(output.code.match(TYPE_NAME) ?? []),
  ]);
  const write = (asExports: boolean): void =>
    mentions.forEach(({ name, source }, i) => {
      if (asExports !== (isTyped && mayBeTypes.has(name))) return;
      if (source === null) output.write(name);
      else output.writeName(name, source);
      output.write(asExports ? ` as $${i},` : ",");
    });
  output.write("[");
  write(false);
  output.write("];\n");
  if (!isTyped) return;
  output.write("declare namespace $mentions { export {");
  write(true);
  output.write("}; }\n");
}

/** References and rename then work on a macro's name as on a function's. */
function writeCalledMacros(output: SpannedCode, { file, source, calls }: Mentioning): void {
  const callsOf = new Map<number | string, Call[]>();
  for (const call of calls) {
    const { definition, name } = call;
    if (definition !== null && definition.file !== file) {
      if (call.start < name.start && source[name.start - 1] === ".")
        writePath(output, source, call);
      continue;
    }
    const key = definition?.start ?? source.slice(name.start, name.end);
    if (!callsOf.has(key)) callsOf.set(key, []);
    callsOf.get(key)!.push(call);
  }
  for (const sameCalls of callsOf.values()) {
    const [{ definition, name }] = sameCalls;
    const stub = definition === null ? undefined : output.stubs.get(definition.start);
    const text = stub ?? asFunctionName(source.slice(name.start, name.end));
    output.write("{\n");
    if (stub === undefined) {
      output.write("function ");
      if (definition === null) output.write(text);
      else output.writeName(text, definition);
      output.write("() {}\n");
    }
    for (const call of sameCalls) {
      output.writeName(text, call.name);
      output.write(";");
    }
    output.write("}\n");
  }
}

/** A macro may have a name that no function may. */
function asFunctionName(name: string): string {
  return RESERVED.has(name) || STRICTLY_RESERVED.has(name) ? `${name}_` : name;
}

function writePath(output: SpannedCode, source: string, { start, name }: Call): void {
  const path = /[^\s!#[(,]+$/.exec(source.slice(start, name.end))![0];
  const namespace = { start: name.end - path.length, end: name.start - ".".length };
  output.writeName(source.slice(namespace.start, namespace.end), namespace);
  output.write(".");
  output.writeName(source.slice(name.start, name.end), name);
  output.write(";\n");
}

function mentionsOf(
  { file, source, calls, declared, leftOut }: Mentioning,
  stubs: ReadonlyMap<number, string>,
): Mention[] {
  const topLevel = declared.filter(({ isTopLevel }) => isTopLevel);
  const byName = (list: DeclaredName[]): Map<string, DeclaredName> =>
    new Map(list.filter(({ isAuthors }) => isAuthors).map((each) => [each.name, each]));
  const imports = byName(topLevel.filter(({ isImport }) => isImport));
  const variables = byName(topLevel.filter(({ isImport }) => !isImport));
  const locals = declared.filter(({ isTopLevel, isAuthors }) => isAuthors && !isTopLevel);
  const callAt = new Map(calls.map((call) => [call.name.start, call]));
  const stubNames = new Set(stubs.values());

  // What a macro has declared is not the author's to remove.
  const mentions: Mention[] = topLevel
    .filter(({ isAuthors }) => !isAuthors)
    .map(({ printed }) => ({ name: printed, source: null }));
  for (const word of new Set(quotedWords(source))) {
    const meant = imports.get(word) ?? variables.get(word);
    if (meant !== undefined) mentions.push({ name: meant.printed, source: null });
  }
  for (const word of leftOut) {
    const call = callAt.get(word.start);
    const isMentioned = call !== undefined && (call.definition?.file ?? file) === file;
    if (word.role === "member" || isMentioned) continue;
    const isMacro = word.role === "macro" || call !== undefined;
    const meant = (isMacro ? undefined : variables.get(word.text)) ?? imports.get(word.text);
    const mayHide = ({ name, owner }: DeclaredName): boolean =>
      name === word.text && (owner === null || contains(owner, word));
    const isCertain = isMacro || !locals.some(mayHide);
    if (meant !== undefined)
      mentions.push({ name: meant.printed, source: isCertain ? word : null });
    else if (isMacro && stubNames.has(word.text)) mentions.push({ name: word.text, source: word });
  }
  return mentions;
}
