// Reads Rust's format strings.

/** Which argument is meant: the next one, one by its position, or one by its name. */
export type Selector =
  | { readonly kind: "next" }
  | { readonly kind: "position"; readonly index: number }
  | { readonly kind: "name"; readonly name: string };

/** `{argument:[[fill]align][+][#][0][width][.precision][type]}`. */
export interface Placeholder {
  /** Where it stands in the string. */
  readonly start: number;
  readonly end: number;
  readonly argument: Selector;
  readonly fill?: string;
  readonly align?: string;
  readonly sign: boolean;
  readonly alternate: boolean;
  readonly zeros: boolean;
  readonly width?: number | Selector;
  readonly precision?: number | Selector;
  readonly type: string;
}

export class FormatStringError {
  readonly message: string;
  readonly help: string;
  readonly start: number;
  readonly end: number;

  constructor(message: string, help: string, start: number, end: number) {
    this.message = message;
    this.help = help;
    this.start = start;
    this.end = end;
  }
}

const NAME = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;
const COUNT = String.raw`(?:\d+|${NAME})\$|\d+`;
const PLACEHOLDER = new RegExp(
  String.raw`\{\s*(?<argument>\d+|[\p{ID_Start}_$][\p{ID_Continue}$]*)?\s*` +
    String.raw`(?::(?:(?<fill>[^])?(?<align>[<^>]))?(?<sign>[+\-])?(?<alternate>#)?(?<zeros>0(?!\$))?` +
    String.raw`(?<width>${COUNT})?(?:\.(?<precision>${COUNT}|\*))?(?<type>[\w?]*))?\s*\}`,
  "uy",
);
const TYPES = new Set(["", "?", "x", "X", "x?", "X?", "b", "o", "e", "E"]);
/** As in Rust. */
const MAX_COUNT = 65_535;
const NEXT: Selector = { kind: "next" };

/** The text and the placeholders, in order. */
export function parseFormatString(text: string): (string | Placeholder)[] {
  const pieces: (string | Placeholder)[] = [];
  let literal = "";
  for (let at = 0; at < text.length;) {
    const character = text[at];
    const isBrace = character === "{" || character === "}";
    if (!isBrace || text[at + 1] === character) {
      literal += character;
      at += isBrace ? 2 : 1;
      continue;
    }
    const placeholder = placeholderAt(text, at);
    pieces.push(literal, placeholder);
    literal = "";
    at = placeholder.end;
  }
  return [...pieces, literal].filter((piece) => piece !== "");
}

/** The variables that the text would name, were it a format string. */
export function namesInFormatString(text: string): string[] {
  try {
    return parseFormatString(text)
      .flatMap((piece) =>
        typeof piece === "string" ? [] : [piece.argument, piece.width, piece.precision],
      )
      .flatMap((part) => (typeof part === "object" && part.kind === "name" ? [part.name] : []));
  } catch (error) {
    if (error instanceof FormatStringError) return [];
    throw error;
  }
}

function placeholderAt(text: string, start: number): Placeholder {
  PLACEHOLDER.lastIndex = start;
  const groups = PLACEHOLDER.exec(text)?.groups as Partial<Record<string, string>> | undefined;
  if (groups === undefined) throw malformed(text, start);
  const end = PLACEHOLDER.lastIndex;
  const { argument, fill, align, sign, alternate, zeros, type = "" } = groups;
  if (!TYPES.has(type)) {
    throw new FormatStringError(
      `there is no format \`${type}\``,
      "write `{}`, or one of the formats `?`, `x`, `X`, `b`, `o`, `e` and `E`",
      start,
      end,
    );
  }
  const [width, precision] = [groups.width, groups.precision].map(countOf);
  if ([width, precision].some((count) => typeof count === "number" && count > MAX_COUNT)) {
    throw new FormatStringError(
      "this width or precision is too large",
      `the most is ${MAX_COUNT}`,
      start,
      end,
    );
  }
  return {
    start,
    end,
    argument: argument === undefined ? NEXT : selectorOf(argument),
    fill,
    align,
    sign: sign === "+",
    alternate: alternate !== undefined,
    zeros: zeros !== undefined,
    width,
    precision,
    type,
  };
}

function selectorOf(text: string): Selector {
  return /^\d/.test(text)
    ? { kind: "position", index: Number(text) }
    : { kind: "name", name: text };
}

function countOf(text: string | undefined): number | Selector | undefined {
  if (text === undefined) return undefined;
  return text === "*" ? NEXT : text.endsWith("$") ? selectorOf(text.slice(0, -1)) : Number(text);
}

function malformed(text: string, start: number): FormatStringError {
  const brace = text[start];
  const close = text.indexOf("}", start);
  if (brace === "}" || close < 0) {
    const message = brace === "}" ? "this `}` closes no placeholder" : "this `{` is never closed";
    return new FormatStringError(
      message,
      `write \`${brace}${brace}\` for the brace itself`,
      start,
      start + 1,
    );
  }
  return new FormatStringError(
    `\`${text.slice(start, close + 1)}\` is no placeholder`,
    "write `{}`, `{0}` or `{name}`, with a format as in `{:>8.2}`; pass an expression as an argument; `{{` is a brace",
    start,
    close + 1,
  );
}
