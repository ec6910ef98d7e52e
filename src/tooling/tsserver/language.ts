// Views, in the form in which Volar takes them.

import {
  type CodeInformation,
  type CodeMapping,
  type LanguagePlugin,
  type Mapper,
  SourceMap,
} from "@volar/language-core";
import type {} from "@volar/typescript";
import type TypeScript from "typescript";
import { dialectOf, isMacroPath } from "../../syntax/source.ts";
import { Landings } from "../view/landings.ts";
import { lengthOf } from "../view/ranges.ts";
import type { ViewSpan } from "../view/spans.ts";
import type { ServedViews } from "./served-views.ts";

const AUTHORS: CodeInformation = {
  verification: true,
  completion: true,
  semantic: true,
  navigation: true,
  structure: true,
};
const UNTOUCHED: CodeInformation = { ...AUTHORS, format: true };
/** A search may end at a call, but no edit may. */
const TEMPLATE: CodeInformation = { navigation: { shouldRename: () => false } };

export function languagePlugin(ts: typeof TypeScript, views: ServedViews): LanguagePlugin<string> {
  const { ScriptKind } = ts;
  const scriptKinds = { ts: ScriptKind.TS, tsx: ScriptKind.TSX, jsx: ScriptKind.JSX };
  return {
    getLanguageId: (file) => (isMacroPath(file) ? "macro-rules" : undefined),
    createVirtualCode(file) {
      const view = views.take(file);
      if (view === undefined) return undefined;
      const { typescript, jsx } = dialectOf(file);
      const landings = new Landings(view);
      return {
        id: "expansion",
        languageId: typescript ? (jsx ? "tsx" : "ts") : "jsx",
        snapshot: ts.ScriptSnapshot.fromString(view.code),
        mappings: view.spans.flatMap((span) => mappingOf(span, landings) ?? []),
      };
    },
    typescript: {
      extraFileExtensions: ["tsm", "tsmx"].map((extension) => ({
        extension,
        isMixedContent: false,
        scriptKind: ScriptKind.Deferred,
      })),
      resolveHiddenExtensions: true,
      getServiceScript(code) {
        const language = code.languageId as keyof typeof scriptKinds;
        return { code, extension: `.${language}`, scriptKind: scriptKinds[language] };
      },
    },
  };
}

/** A template's token leads back to its call, but the cursor on a call is at none of them. */
export function oneWayMapper(mappings: CodeMapping[]): Mapper {
  const back = new SourceMap(mappings);
  const forth = new SourceMap(mappings.filter(({ data }) => data !== TEMPLATE));
  return {
    mappings,
    toSourceRange: back.toSourceRange.bind(back),
    toSourceLocation: back.toSourceLocation.bind(back),
    toGeneratedRange: forth.toGeneratedRange.bind(forth),
    toGeneratedLocation: forth.toGeneratedLocation.bind(forth),
  };
}

function mappingOf(span: ViewSpan, landings: Landings): CodeMapping | null {
  const { kind, output, isCopied } = span;
  if (kind === "generated" && !landings.isTopLevelName(span)) return null;
  const isTemplate = kind === "template" || kind === "generated";
  const source = isTemplate ? landings.of(span) : span.source;
  return {
    sourceOffsets: [source.start],
    lengths: [lengthOf(source)],
    generatedOffsets: [output.start],
    generatedLengths: [lengthOf(output)],
    data: isTemplate ? TEMPLATE : isCopied ? UNTOUCHED : AUTHORS,
  };
}
