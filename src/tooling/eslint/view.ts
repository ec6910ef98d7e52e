// A file as ESLint gets to see it.

import { projectHere } from "../../project/config/project-here.ts";
import { TypeCheckInspector } from "../../inspection/type-check-inspector.ts";
import type { Segment } from "../../inspection/segments.ts";
import { type FailedInspection, type Inspected, inspect } from "../../inspection/inspect.ts";

export type LintView = Inspected | FailedInspection;

/** The expansion, with the imports of macros kept, and with the code that runs at build time at its end. */
export function viewOf(file: string, source: string): LintView {
  const project = projectHere({});
  const inspector = new TypeCheckInspector();
  const view = inspect({ project, file, source, inspector });
  if (view.error !== null) return view;
  let { code } = view;
  const segments = [...view.segments];
  const generate = (text: string): void => {
    const output = { start: code.length, end: (code += text).length };
    segments.push({ kind: "generated", output, source: { start: 0, end: 0 } });
  };
  for (const added of inspector.buildTimeFunctions) {
    generate("\n;(");
    for (const segment of added.segments) segments.push(shifted(segment, code.length));
    code += added.code;
    generate(");\n");
  }
  return { ...view, code, segments };
}

function shifted(segment: Segment, by: number): Segment {
  return { ...segment, output: { start: segment.output.start + by, end: segment.output.end + by } };
}
