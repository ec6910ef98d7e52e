// Where in the data a reader is, and what happens when the data is wrong. `Deserialize` throws at the
// first problem. A schema goes on to list them all: there a reader that fails gives `undefined`, and so
// does each object or array around it.

export type Key = PropertyKey | undefined;
export type DataReader<T = unknown> = (data: unknown, key?: Key) => T;

const MAX_DEPTH = 4096;
const MAX_PATH_LENGTH = 40;
const MAX_TEXT_LENGTH = 40;

/** The keys of the objects and arrays that are being read, up to `state.depth`. The outermost has none. */
const keys: Key[] = [undefined];

export const state: {
  depth: number;
  /** The objects and arrays up to this depth hold a problem. */
  spoiled: number;
  /** Set while all problems are listed. */
  problems: DataProblem[] | undefined;
} = { depth: 0, spoiled: 0, problems: undefined };

/** It is no `Error`: a union throws many, and a stack trace is slow to take. */
export class DataProblem {
  readonly path: PropertyKey[];
  /** What was expected, or, if nothing was `found`, the whole complaint. */
  text: string;
  readonly found: { readonly data: unknown } | undefined;
  /** A wrong `constant` is likely the tag of another member of a union. A `limit` ends all reading. */
  readonly kind: "type" | "constant" | "limit";
  cause?: unknown;
  /** The problems that were listed after it. */
  others: DataProblem[] = [];

  constructor(kind: DataProblem["kind"], key: Key, text: string, found?: DataProblem["found"]) {
    this.path = pathTo(key);
    this.kind = kind;
    this.text = text;
    this.found = found;
  }

  get complaint(): string {
    return this.found ? `expected ${this.text}, found ${describe(this.found.data)}` : this.text;
  }

  get place(): string {
    const text = this.path.slice(0, MAX_PATH_LENGTH).map(spell).join("").replace(/^\./, "");
    return this.path.length > MAX_PATH_LENGTH ? `${text}…` : text;
  }

  get message(): string {
    return this.path.length === 0 ? this.complaint : `${this.place}: ${this.complaint}`;
  }
}

export function pathTo(key: Key): PropertyKey[] {
  return [...keys.slice(0, state.depth), key].filter((step) => step !== undefined);
}

export function report(problem: DataProblem): undefined {
  if (state.problems === undefined || problem.kind === "limit") throw problem;
  state.problems.push(problem);
  for (const other of problem.others.splice(0)) state.problems.push(other);
  state.spoiled = state.depth;
  return undefined;
}

export function mismatch(data: unknown, key: Key, expected: string): undefined {
  return report(new DataProblem("type", key, expected, { data }));
}

export function wrongConstant(data: unknown, key: Key, expected: string): undefined {
  return report(new DataProblem("constant", key, expected, { data }));
}

/** Whether a reader is running, and has called a function that reads in its turn. */
export function isReading(): boolean {
  return state.depth > 0;
}

/** Goes into the object or array at `key`. */
export function enter(key: Key): void {
  const depth = state.depth++;
  if (depth === 0) return;
  if (depth === MAX_DEPTH) throw tooDeep();
  keys[depth] = key;
}

/** Comes out again, with what was made of it. */
export function leave<T>(value: T): T | undefined {
  if (state.spoiled <= --state.depth) return value;
  state.spoiled = state.depth;
  return undefined;
}

/** Makes a problem of whatever was thrown, and goes back out to `depth`. */
export function caught(error: unknown, depth: number): DataProblem {
  const problem = error instanceof DataProblem ? error : problemFor(error);
  state.depth = depth;
  state.spoiled = Math.min(state.spoiled, depth);
  return problem;
}

/** What a derived function throws. Inside another reader, that one has the last word. */
export function failure(error: unknown, depth = 0): unknown {
  const problem = caught(error, depth);
  if (depth > 0) return problem;
  const { message, place, cause } = problem;
  return Object.assign(new TypeError(message, cause === undefined ? {} : { cause }), {
    path: place,
  });
}

export function isOverflow(error: unknown): boolean {
  return /call stack size|too much recursion/.test(String(error));
}

function problemFor(cause: unknown): DataProblem {
  if (isOverflow(cause)) return tooDeep();
  const message = cause instanceof Error ? cause.message : String(cause);
  return Object.assign(new DataProblem("type", undefined, message), { cause });
}

function tooDeep(): DataProblem {
  return new DataProblem("limit", undefined, "the data is nested too deeply");
}

function spell(step: PropertyKey): string {
  if (typeof step !== "string") return `[${String(step)}]`;
  return /^[a-z_$][\w$]{0,99}$/i.test(step) ? `.${step}` : `[${describe(step)}]`;
}

function describe(data: unknown): string {
  if (data === undefined) return "nothing";
  if (typeof data === "string")
    return JSON.stringify(
      data.length > MAX_TEXT_LENGTH ? `${data.slice(0, MAX_TEXT_LENGTH)}…` : data,
    );
  if (data === null || ["number", "boolean", "bigint"].includes(typeof data)) return String(data);
  if (Array.isArray(data)) return `an array of length ${data.length}`;
  return typeof data === "object" ? "an object" : `a ${typeof data}`;
}
