// Formats one value as Rust's `{:…}` does.

import { exponential, fixed } from "./decimal.ts";

/** A placeholder's format, as it was read at build time. */
export interface Spec {
  readonly type?: string;
  readonly alternate?: boolean;
  readonly sign?: boolean;
  readonly zeros?: boolean;
  readonly fill?: string;
  readonly align?: string;
  readonly width?: number;
  readonly precision?: number;
}

const RADIXES: Readonly<Record<string, number | undefined>> = { x: 16, o: 8, b: 2 };

export function display(value: unknown, spec: Spec): string {
  if (typeof value === "number" || typeof value === "bigint") return displayNumber(value, spec);
  const text = String(value);
  return pad(
    spec.precision === undefined ? text : [...text].slice(0, spec.precision).join(""),
    spec,
    "<",
  );
}

function displayNumber(value: number | bigint, spec: Spec): string {
  const { type = "", width = 0 } = spec;
  const digits = digitsOf(value < 0 ? -value : value, spec);
  const isNegative =
    value < 0 || (Object.is(value, -0) && (type === "?" || spec.precision !== undefined));
  const sign = isNegative ? "-" : spec.sign && !Number.isNaN(value) ? "+" : "";
  const letter = letterOf(type);
  const prefix = sign + (spec.alternate && RADIXES[letter] ? `0${letter}` : "");
  return spec.zeros
    ? prefix + digits.padStart(width - prefix.length, "0")
    : pad(prefix + digits, spec, ">");
}

function letterOf(type: string): string {
  return type.charAt(0).toLowerCase();
}

function digitsOf(magnitude: number | bigint, { type = "", precision }: Spec): string {
  if (typeof magnitude === "number" && !Number.isFinite(magnitude)) return String(magnitude);
  if (type === "e" || type === "E") return exponential(magnitude, precision).replace("e", type);
  const radix = RADIXES[letterOf(type)];
  if (radix !== undefined)
    return type.startsWith("X")
      ? magnitude.toString(radix).toUpperCase()
      : magnitude.toString(radix);
  return precision === undefined || typeof magnitude === "bigint"
    ? String(magnitude)
    : fixed(magnitude, precision);
}

function pad(text: string, { fill = " ", align, width = 0 }: Spec, defaultAlign: string): string {
  const missing = width === 0 ? 0 : Math.max(0, width - [...text].length);
  const side = align ?? defaultAlign;
  const before = side === ">" ? missing : side === "^" ? missing >> 1 : 0;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}
