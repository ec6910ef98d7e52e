// Replaces a call with its expansion. That is right only if the expansion, as source, means in every
// build what the call did, so each way in which it might not is a refusal that says why.

import { STUB_FORMAT } from "../../emit/linking/stub-uses.ts";
import { inspect, type Inspected, type InspectRequest } from "../../inspection/inspect.ts";
import { type Call, Inspector } from "../../inspection/inspector.ts";
import type { Range } from "../../inspection/segments.ts";
import { TypeCheckInspector } from "../../inspection/type-check-inspector.ts";
import { wordsIn } from "../../inspection/words.ts";
import type { SettingQuestion } from "../../model/observer.ts";
import { contains, gapsBetween, rangeAt } from "../view/ranges.ts";
import { roughTokens } from "../view/rough-tokens.ts";
import { type CallExpansion, expansionOf, NO_CALL, siteAt } from "./call-expansion.ts";
import { addImport, applyEdit, importsOf, removeImport } from "./import-list.ts";
import type { EditorEdits, EditorRefusal, TextEdit } from "./protocol.ts";

/** Also notes where the file depends on what another build may set differently. */
class SettingsInspector extends Inspector {
  readonly settings: { readonly at: Range; readonly what: string }[] = [];

  asked({ kind, name, at }: SettingQuestion): void {
    const what = kind === "cfg" ? "the `cfg` key" : "the environment variable";
    this.settings.push({ at, what: `${what} \`${name}\`` });
  }
}

export function inlineCall(request: InspectRequest, offset: number): EditorEdits | EditorRefusal {
  const { source } = request;
  const inspector = new SettingsInspector();
  const before = inspect({ ...request, inspector });
  if (before.error !== null) return refusal(`the file has an error: ${before.error.message}`);
  const site = siteAt(inspector, offset);
  const calls = before.calls.filter((call) => site && contains(site, call));
  if (site === undefined || calls.length === 0) return { kind: "refusal", reason: NO_CALL };

  const expansion = expansionOf(source, site, before);
  const obstacle =
    nestedCall(source, calls, offset) ??
    askedSetting(inspector, expansion) ??
    privateHelper(expansion) ??
    hiddenName(request, expansion);
  if (obstacle !== undefined) return refusal(obstacle);

  const text = withExpansion(source, expansion, before.calls);
  const after = inspect({ ...request, source: text });
  if (
    after.error !== null ||
    after.warnings.length > before.warnings.length ||
    gist(after) !== gist(before)
  )
    return refusal(
      "the rest of the file would expand differently; they may share a macro, a private name or a generated function",
    );
  return { kind: "edits", edits: [difference(source, text)] };
}

function withExpansion(source: string, expansion: CallExpansion, calls: readonly Call[]): string {
  const { edit, declarations, imports } = expansion;
  let text = [...declarations, edit]
    .toSorted((a, b) => a.end - b.end)
    .reduceRight(applyEdit, source);
  for (const name of imports) text = applyEdit(text, addImport(text, name));
  const gone = calls.filter(({ name }) => contains(edit, name));
  for (const name of gone.flatMap((call) => wordsIn(source.slice(call.start, call.name.end)))) {
    const isOnlyImported = wordsIn(text).filter((word) => word === name).length === 1;
    if (isOnlyImported) text = applyEdit(text, removeImport(text, name));
  }
  return text;
}

function refusal(why: string): EditorRefusal {
  return { kind: "refusal", reason: `This call cannot be inlined, since ${why}.` };
}

function nameOf(source: string, { name }: Call): string {
  return source.slice(name.start, name.end);
}

/** A macro sees its input as tokens, and might make something else of an expansion than of a call. */
function nestedCall(source: string, calls: readonly Call[], offset: number): string | undefined {
  const [outer] = calls;
  const isInner = (call: Call): boolean =>
    call.start > outer.start && source[call.start] !== "#" && contains(call, rangeAt(offset, 0));
  if (!calls.some(isInner)) return undefined;
  return `it is part of the input of \`${nameOf(source, outer)}\`; inline that instead`;
}

function askedSetting(
  { settings }: SettingsInspector,
  { edit }: CallExpansion,
): string | undefined {
  const what = settings.find(({ at }) => contains(edit, at))?.what;
  return what && `it depends on ${what}, and the result would hold for one build only`;
}

/** A project's private helper is imported as `round$half as round`, and a library's comes from a stub. */
function privateHelper({ edit, imports }: CallExpansion): string | undefined {
  for (const { imported, local, specifier } of imports) {
    const helper = local.replace(/_\d+$/, "");
    if (imported.startsWith(`${helper}$`))
      return `it uses \`${helper}\`, which "${specifier}" does not export; export that first`;
  }
  const [, name] = new RegExp(`"${STUB_FORMAT}", "=?([^"]+)"`).exec(edit.text) ?? [];
  if (name !== undefined) return `it uses \`${name}\` in a way that only its macro may`;
  if (edit.text.includes(`"${STUB_FORMAT}"`)) return "it defines a macro";
  return undefined;
}

/** Hygiene may rename the author's variable, so that a template's name gets past it. Source is not renamed. */
function hiddenName(request: InspectRequest, { edit }: CallExpansion): string | undefined {
  const inspector = new TypeCheckInspector();
  inspect({ ...request, inspector });
  const words = new Set(wordsIn(edit.text).map((word) => word.replace(/_\d+$/, "")));
  const hiding = inspector.declared.find(
    ({ isAuthors, name, printed, place }) =>
      isAuthors && printed !== name && words.has(name) && !contains(edit, place),
  );
  return (
    hiding && `your \`${hiding.name}\` hides the one that a template means; rename yours first`
  );
}

/**
 * An expansion without what inlining may change: the imports of names, `export {}`, the numbers that make names
 * differ, and those of lines.
 */
function gist({ code }: Inspected): string {
  const imports = importsOf(code).map(({ statement }) => statement);
  const tokens = gapsBetween(imports, rangeAt(0, code.length)).flatMap(({ start, end }) =>
    roughTokens(code, start, end),
  );
  return tokens
    .map(({ text }) => text.replace(/_?\d+/g, ""))
    .join(" ")
    .replace(/ ?export { } ; ?/, " ")
    .trim();
}

function difference(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  let [same, sameAtEnd] = [0, 0];
  while (same < shorter && before[same] === after[same]) same++;
  while (same + sameAtEnd < shorter && before.at(-1 - sameAtEnd) === after.at(-1 - sameAtEnd))
    sameAtEnd++;
  // An editor cannot put the edge of an edit inside a line break or a character.
  const start = before.slice(0, same).lastIndexOf("\n") + 1;
  sameAtEnd = before.slice(before.length - sameAtEnd).replace(/^[^\n]*\n?/, "").length;
  return {
    start,
    end: before.length - sameAtEnd,
    text: after.slice(start, after.length - sameAtEnd),
  };
}
