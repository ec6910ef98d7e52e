// Reads the tables of a schema file. It runs at build time only.

/** A word, a quoted name, a string, a number or a sign. Comments match too, with no group. */
export const SQL_TOKEN =
  /--.*|\/\*[^]*?\*\/|('(?:[^']|'')*'|"[^"]*"|\d+\.\d+|\w+|[<>!]=|<>|::|\S)/g;

export interface Column {
  /** As TypeScript writes it. */
  readonly type: string;
  readonly nullable: boolean;
}

export type Table = ReadonlyMap<string, Column>;

/** As `pg` gives them: a number that might not fit comes as a string. */
const TYPES: readonly (readonly [RegExp, string])[] = [
  [/^(?:(?:small)?(?:int|serial)|integer|int[24]|real|float\d?|double)$/, "number"],
  [/^(?:text|(?:var)?char|character|uuid|bigint|bigserial|numeric|decimal)$/, "string"],
  [/^bool(?:ean)?$/, "boolean"],
  [/^(?:date|timestamp(?:tz)?)$/, "Date"],
];
const CONSTRAINT = /^(?:primary|foreign|unique|check|constraint)$/;

/** SQL does not tell upper case from lower, except in quotes. */
export function normalize(text: string): string {
  return /^["']/.test(text) ? text : text.toLowerCase();
}

export function unquote(name: string): string {
  return name.replace(/^"(.*)"$/, "$1");
}

/** Splits at each `separator` that is in no parentheses. */
export function split<T extends { text: string }>(words: readonly T[], separator: RegExp): T[][] {
  const runs: T[][] = [[]];
  let depth = 0;
  for (const word of words) {
    depth += Number(word.text === "(") - Number(word.text === ")");
    if (depth === 0 && separator.test(word.text)) runs.push([]);
    else runs[runs.length - 1].push(word);
  }
  return runs;
}

export function readSchema(text: string): Map<string, Table> {
  const words = [...text.matchAll(SQL_TOKEN)].flatMap(([, word]) =>
    word ? { text: normalize(word) } : [],
  );
  const tables = new Map<string, Table>();
  for (const statement of split(words, /^;$/)) {
    if (statement[0]?.text !== "create" || statement[1]?.text !== "table") continue;
    const open = statement.findIndex((word) => word.text === "(");
    const columns = new Map<string, Column>();
    for (const [name, type, ...rest] of split(statement.slice(open + 1, -1), /^,$/)) {
      if (CONSTRAINT.test(name.text)) continue;
      const element = TYPES.find(([pattern]) => pattern.test(type.text))?.[1] ?? "unknown";
      const details = rest.map((word) => word.text).join(" ");
      columns.set(unquote(name.text), {
        type: details.includes("[ ]") ? `${element}[]` : element,
        nullable: !/not null|primary key/.test(details),
      });
    }
    tables.set(unquote(statement[open - 1].text), columns);
  }
  return tables;
}
