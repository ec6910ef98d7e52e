/** How tightly each kind of expression binds. */
export const Precedence = {
  sequence: 0,
  assignment: 1,
  conditional: 2,
  nullish: 3,
  relational: 10,
  exponent: 14,
  unary: 15,
  postfix: 16,
  /** `new X` without arguments, and `f<T>`: neither may be followed by `.`. */
  bareNew: 17,
  call: 18,
  primary: 19,
} as const;

/** The same for types. A conditional type binds as loosely as a function type. */
export const TypePrecedence = {
  function: 0,
  union: 1,
  intersection: 2,
  operator: 3,
  postfix: 4,
  primary: 5,
} as const;

const LEVELS = [
  ["??"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!=", "===", "!=="],
  ["<", ">", "<=", ">=", "in", "instanceof", "as", "satisfies"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];

export const BINARY_PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) =>
    operators.map((text) => [text, Precedence.nullish + level] as const),
  ),
);

export const ASSIGNMENT_OPERATORS: ReadonlySet<string> = new Set(
  "= += -= *= /= %= **= <<= >>= >>>= &= |= ^= &&= ||= ??=".split(" "),
);

export function isLogical(operator: string): boolean {
  return operator === "&&" || operator === "||" || operator === "??";
}
