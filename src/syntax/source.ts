/** What a file's extension says about its syntax. */
export interface Dialect {
  readonly typescript: boolean;
  /** Whether `<` may start an element. Plain `.js` files may hold JSX too. */
  readonly jsx: boolean;
}

/** A line and a column, both from 1. Columns count UTF-16 units, as stack traces do. */
export interface LineColumn {
  readonly line: number;
  readonly column: number;
}

const SOURCE_EXTENSION = /\.(?:[cm]?[jt]s|[jt]sx|tsmx?)$/;
const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** Whether macros work in a file of this name. */
export function isSourcePath(path: string): boolean {
  return SOURCE_EXTENSION.test(path);
}

/** Whether the file is `.tsm` or `.tsmx`, which no other tool reads. */
export function isMacroPath(path: string): boolean {
  return path.endsWith(".tsm") || path.endsWith(".tsmx");
}

/** Whether the file only declares types, as `index.d.ts` does. */
export function isDeclarationPath(path: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/.test(path);
}

/** Whether the file is a Vue, Svelte or Astro component, whose scripts may use macros. */
export function isComponentPath(path: string): boolean {
  return path.endsWith(".vue") || path.endsWith(".svelte") || path.endsWith(".astro");
}

export function dialectOf(path: string): Dialect {
  const javascript = /\.(?:[cm]?js|jsx)$/.test(path);
  return { typescript: !javascript, jsx: javascript || /\.tsm?x$/.test(path) };
}

/** The offset at which each line of `text` starts. */
export function findLineStarts(text: string): number[] {
  const starts = [0];
  if (text.includes("\r") || text.includes("\u2028") || text.includes("\u2029")) {
    LINE_BREAK.lastIndex = 0;
    while (LINE_BREAK.test(text)) starts.push(LINE_BREAK.lastIndex);
  } else {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  }
  return starts;
}

export class Source {
  /** The absolute path. */
  readonly path: string;
  /** The path from the project's root, with `/`. */
  readonly name: string;
  /** The content, without a byte order mark, so that columns are those an editor shows. */
  readonly text: string;
  readonly dialect: Dialect;
  /** Whether it is part of `macro-rules/std`. */
  readonly isStandard: boolean;
  #lineStarts: number[] | undefined;

  constructor(
    path: string,
    name: string,
    text: string,
    isStandard = false,
    dialect = dialectOf(path),
  ) {
    this.isStandard = isStandard;
    this.path = path;
    this.name = name;
    this.text = text.startsWith("\uFEFF") ? text.slice(1) : text;
    this.dialect = dialect;
  }

  get lineStarts(): readonly number[] {
    return (this.#lineStarts ??= findLineStarts(this.text));
  }

  /** The index, from 0, of the line that holds `offset`. */
  lineIndexAt(offset: number): number {
    const starts = this.lineStarts;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  locate(offset: number): LineColumn {
    const index = this.lineIndexAt(offset);
    return { line: index + 1, column: offset - this.lineStarts[index] + 1 };
  }

  /** The text of a line, counted from 1, without its line break. */
  lineText(line: number): string {
    const { lineStarts } = this;
    return this.text.slice(lineStarts[line - 1], lineStarts[line]).replace(LINE_BREAK, "");
  }
}
