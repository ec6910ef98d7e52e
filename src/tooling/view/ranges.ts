import type { Range } from "../../inspection/segments.ts";

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlap(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

export function rangeAt(start: number, length: number): Range {
  return { start, end: start + length };
}

export function lengthOf({ start, end }: Range): number {
  return end - start;
}

/** The stretches of `whole` that none of `ranges` covers. */
export function gapsBetween(ranges: readonly Range[], whole: Range): Range[] {
  const gaps: Range[] = [];
  let coveredTo = whole.start;
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    if (start > coveredTo) gaps.push({ start: coveredTo, end: start });
    coveredTo = Math.max(coveredTo, end);
  }
  if (coveredTo < whole.end) gaps.push({ start: coveredTo, end: whole.end });
  return gaps;
}

/** The first of `pieces`, which are in the order of the output, that ends after `offset`. */
export function indexAtOutput(
  pieces: readonly { readonly output: Range }[],
  offset: number,
): number {
  let [low, high] = [0, pieces.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pieces[middle].output.end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
