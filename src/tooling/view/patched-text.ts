import type { Range } from "../../inspection/segments.ts";
import { type LineColumn, Source } from "../../syntax/source.ts";

export interface Patch extends Range {
  readonly text: string;
}

/** A stretch of the patched text that is still the original's. */
export interface Kept extends Range {
  /** Where it starts in the original. */
  readonly from: number;
}

/** A text that is changed step by step, and remembers where its parts stood at first. */
export class PatchedText {
  text: string;
  readonly #original: string;
  #kept: Kept[];

  constructor(original: string) {
    this.text = this.#original = original;
    this.#kept = [{ start: 0, end: original.length, from: 0 }];
  }

  /** The patches are in order, and all count in the text as it is now. */
  apply(patches: readonly Patch[]): void {
    for (const { start, end, text } of patches.toReversed()) {
      const shift = text.length - (end - start);
      const after = this.keptIn({ start: end, end: this.text.length });
      this.#kept = [
        ...this.keptIn({ start: 0, end: start }),
        ...after.map((kept) => ({ ...kept, start: kept.start + shift, end: kept.end + shift })),
      ];
      this.text = this.text.slice(0, start) + text + this.text.slice(end);
    }
  }

  keptIn(range: Range): Kept[] {
    const found: Kept[] = [];
    for (const kept of this.#kept) {
      const start = Math.max(kept.start, range.start);
      const end = Math.min(kept.end, range.end);
      if (start < end) found.push({ start, end, from: kept.from + start - kept.start });
    }
    return found;
  }

  /** What a patch wrote counts as standing where the original's text left off. */
  original(range: Range): Range {
    const kept = this.keptIn(range);
    const last = kept.at(-1) ?? this.keptIn({ start: 0, end: range.start }).at(-1);
    const end = last === undefined ? 0 : last.from + last.end - last.start;
    return { start: kept[0]?.from ?? end, end };
  }

  /** Where a range starts in the original. */
  locate(range: Range): LineColumn {
    return new Source("", "", this.#original.replace(/^\uFEFF/, " ")).locate(
      this.original(range).start,
    );
  }
}
