// Formats any value for a programmer, as Rust's `{:?}` and `{:#?}` do.

import { display, type Spec } from "./display.ts";

/** Deeper values are left out, so that no value overflows the stack. */
const DEEPEST = 64;
const ESCAPES: Readonly<Record<string, string | undefined>> = {
  "\0": "\\0",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  '"': '\\"',
  "\\": "\\\\",
};

/** As in Rust, a width or precision applies to each number inside the value. */
export function inspect(value: unknown, spec: Spec = {}): string {
  return inspectWithin(value, { type: "?", ...spec }, []);
}

function inspectWithin(value: unknown, spec: Spec, ancestors: readonly object[]): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "function") return `[function ${value.name || "(anonymous)"}]`;
  if (typeof value !== "object" || value === null) return display(value, spec);
  if (ancestors.includes(value)) return "[circular]";
  if (ancestors.length === DEEPEST) return "…";
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
  if (value instanceof RegExp || value instanceof Error) return String(value);

  const inner = [...ancestors, value];
  const show = (part: unknown): string => inspectWithin(part, spec, inner);
  const enclose = (open: string, items: string[], close: string, space = ""): string => {
    if (items.length === 0) return open + close;
    if (!spec.alternate) return open + space + items.join(", ") + space + close;
    return `${open}\n${items.map((item) => `    ${item.replaceAll("\n", "\n    ")},\n`).join("")}${close}`;
  };
  const name: string = Object.getPrototypeOf(value)?.constructor?.name ?? "";
  const prefix = name === "" || name === "Object" || name === "Array" ? "" : `${name} `;
  if (value instanceof Map)
    return enclose(
      `${prefix}{`,
      [...value].map(([key, item]) => `${show(key)}: ${show(item)}`),
      "}",
    );
  if (value instanceof Set) return enclose(`${prefix}{`, [...value].map(show), "}");
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) {
    return enclose(`${prefix}[`, Array.from(value as ArrayLike<unknown>, show), "]");
  }
  const fields = Object.entries(value).map(
    ([key, field]) => `${/^[a-z_$][\w$]*$/i.test(key) ? key : quote(key)}: ${show(field)}`,
  );
  return enclose(`${prefix}{`, fields, "}", " ");
}

function quote(text: string): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `"${text.replace(/(?! )["\\\p{C}\p{Z}\p{Grapheme_Extend}]/gu, escape)}"`;
}
