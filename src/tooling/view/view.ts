// A file as TypeScript is shown it, for `macro-rules check` and for editors alike.

import type { Call, LocalMacro } from "../../inspection/inspector.ts";
import type { DeclaredName, TypeCheckInspector } from "../../inspection/type-check-inspector.ts";
import type { Range, Segment } from "../../inspection/segments.ts";
import type { InspectRequest } from "../../inspection/inspect.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { withEmittedNames } from "./added-imports.ts";
import { type LeftOut, wordsLeftOut, writeMentions } from "./mentions.ts";
import type { PatchedText } from "./patched-text.ts";
import type { Problem } from "./problem.ts";
import { contains, rangeAt } from "./ranges.ts";
import { EXPANSION_PROBLEM, type Recovered, recover } from "./recovery.ts";
import { type ViewSpan, SpannedCode } from "./spans.ts";
import { withOptionalVariable } from "./varying.ts";

/** Ranges count in `source`, unless they are called `output`. */
export interface View {
  readonly file: string;
  readonly source: string;
  readonly code: string;
  /** Whether TypeScript can read the file as it is, with no need for the view. */
  readonly isPlain: boolean;
  readonly spans: readonly ViewSpan[];
  /** Where the code ends that is checked. What follows only mentions names. */
  readonly checkedLength: number;
  readonly calls: readonly Call[];
  readonly definitions: readonly LocalMacro[];
  /** The errors and warnings of expanding it. */
  readonly problems: readonly Problem[];
  /** Where nothing that TypeScript finds is reported. */
  readonly silent: readonly Range[];
  /** The local names that only seem unused, since their uses were left out. */
  readonly usedElsewhere: readonly Range[];
  readonly leftOut: readonly LeftOut[];
  readonly declared: readonly DeclaredName[];
  readonly dependencies: readonly string[];
}

/** @throws {ConfigError} if the project's settings are wrong. */
export function viewOf(request: InspectRequest): View {
  const { file, source } = request;
  const recovered = recover(request);
  const { patched, expansion, problems, damaged, calls } = recovered;
  const isUntouched = damaged.length === 0 && expansion?.code === patched.text;
  const output = writeCheckedCode(request, recovered);
  const checkedLength = output.code.length;
  const declared = (expansion?.inspector.declared ?? []).map((each) => moved(each, file, patched));
  const leftOut = expansion === null || isUntouched ? [] : wordsLeftOut(source, output);
  if (leftOut.length > 0) {
    output.write("\n;");
    writeMentions(output, { file, source, calls, declared, leftOut });
  }
  const dropped = expansion?.inspector.droppedSpecifiers.map((range) => patched.original(range));
  return {
    file,
    source,
    code: output.code,
    isPlain: isUntouched && problems.length === 0 && !isMacroPath(file),
    spans: output.spans,
    checkedLength,
    calls,
    definitions: recovered.definitions,
    problems,
    silent: dropped === undefined ? [rangeAt(0, source.length)] : [...damaged, ...dropped],
    usedElsewhere: localsUsedBy(leftOut, declared),
    leftOut,
    declared,
    dependencies: [...recovered.dependencies],
  };
}

/** The view of a file that cannot be expanded, for a reason that has no place in it. */
export function unexpandedView(file: string, source: string, message: string): View {
  const whole = rangeAt(0, source.length);
  const start = rangeAt(0, Math.min(1, source.length));
  return {
    file,
    source,
    code: "",
    isPlain: false,
    spans: [],
    checkedLength: 0,
    calls: [],
    definitions: [],
    problems: [{ file, ...start, severity: "error", code: EXPANSION_PROBLEM, message }],
    silent: [whole],
    usedElsewhere: [],
    leftOut: [],
    declared: [],
    dependencies: [],
  };
}

function writeCheckedCode(request: InspectRequest, { patched, expansion }: Recovered): SpannedCode {
  const output = new SpannedCode(request.source, patched);
  if (expansion === null) {
    const whole = rangeAt(0, patched.text.length);
    output.writeExpansion(patched.text, [{ kind: "copied", output: whole, source: whole }]);
  } else {
    const { code, segments } = expansion;
    const textOf = (segment: Segment): string =>
      withOptionalVariable(withEmittedNames(code, segment, request), segment);
    output.writeExpansion(...respelled(code, segments, textOf));
    writeBuildTimeFunctions(output, expansion.inspector);
  }
  return output;
}

function respelled(
  code: string,
  segments: readonly Segment[],
  textOf: (segment: Segment) => string,
): [code: string, segments: readonly Segment[]] {
  let written = "";
  let done = 0;
  const shifted = segments.map((segment) => {
    const { start, end } = segment.output;
    const text = textOf(segment);
    const at = written.length + start - done;
    written += code.slice(done, start) + text;
    done = end;
    return at === start && written.length === end
      ? segment
      : { ...segment, output: rangeAt(at, text.length) };
  });
  return [written + code.slice(done), shifted];
}

/** In a block of their own, procedural macros see each other and not their stubs. */
function writeBuildTimeFunctions(output: SpannedCode, inspector: TypeCheckInspector): void {
  if (inspector.buildTimeFunctions.length === 0) return;
  output.write("\n;{\n");
  for (const { code, segments } of inspector.buildTimeFunctions) {
    const name = /function[\s*]+([^\s(<]+)/.exec(code.slice(0, code.indexOf("(")))?.[1];
    output.write(name === undefined ? "void (" : "");
    output.writeExpansion(code, segments);
    output.write(name === undefined ? ");\n" : `\nvoid ${name};\n`);
  }
  output.write("}");
}

function moved(declared: DeclaredName, file: string, patched: PatchedText): DeclaredName {
  const { place, owner, isAuthors } = declared;
  return {
    ...declared,
    place: isAuthors ? { file, ...patched.original(place) } : place,
    owner: owner && patched.original(owner),
  };
}

function localsUsedBy(leftOut: readonly LeftOut[], declared: readonly DeclaredName[]): Range[] {
  const uses = new Map<string, LeftOut[]>();
  for (const word of leftOut) {
    if (word.role !== "variable") continue;
    if (!uses.has(word.text)) uses.set(word.text, []);
    uses.get(word.text)!.push(word);
  }
  const isUsed = ({ name, owner }: DeclaredName): boolean =>
    uses.get(name)?.some((word) => owner === null || contains(owner, word)) ?? false;
  return declared
    .filter((each) => each.isAuthors && !each.isTopLevel && isUsed(each))
    .map(({ place }) => place);
}
