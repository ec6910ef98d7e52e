// How a derived Deserialize fails. A mismatch gathers its path as it passes up through the readers,
// and becomes an error at the outermost one. It is no `Error` itself: unions throw many, and a
// stack trace is slow to take.

/** How many derived functions may be running inside one another. */
const DEEPEST = 1024;
const MAX_PATH_LENGTH = 40;
const MAX_TEXT_LENGTH = 40;

type Step = string | number;

let depth = 0;

export class Mismatch {
  /** From the inside out. */
  readonly steps: Step[] = [];
  /** What was expected, or, if nothing was `found`, the whole complaint. */
  problem: string;
  readonly found: { readonly data: unknown } | undefined;
  /** A wrong `constant` is likely the tag of another member of a union. A `limit` ends all trying. */
  readonly kind: "type" | "constant" | "limit";
  cause?: unknown;

  constructor(kind: Mismatch["kind"], problem: string, found?: Mismatch["found"]) {
    this.kind = kind;
    this.problem = problem;
    this.found = found;
  }

  get path(): string {
    const steps = this.steps.slice(-MAX_PATH_LENGTH).reverse().map(spell);
    return steps.join("").replace(/^\./, "") + (this.steps.length > MAX_PATH_LENGTH ? "…" : "");
  }

  get message(): string {
    const { path, problem, found } = this;
    const complaint = found ? `expected ${problem}, found ${describe(found.data)}` : problem;
    return path === "" ? complaint : `${path}: ${complaint}`;
  }
}

export function mismatch(expected: string, data: unknown): never {
  throw new Mismatch("type", expected, { data });
}

export function wrongConstant(expected: string, data: unknown): never {
  throw new Mismatch("constant", expected, { data });
}

/** Adds a step to the path. What a function written by hand throws gets a path too. */
export function within(error: unknown, step?: Step): Mismatch {
  const failure = error instanceof Mismatch ? error : mismatchFor(error);
  if (step !== undefined) failure.steps.push(step);
  return failure;
}

function mismatchFor(cause: unknown): Mismatch {
  const message = cause instanceof Error ? cause.message : String(cause);
  if (/call stack size|too much recursion/.test(message)) return tooDeep();
  return Object.assign(new Mismatch("type", message), { cause });
}

function tooDeep(): Mismatch {
  return new Mismatch("limit", "the data is nested too deeply");
}

/** Gives the depth to `leave` at. */
export function enter(): number {
  if (depth === DEEPEST) throw tooDeep();
  return depth++;
}

export function leave(outer: number): void {
  depth = outer;
}

/** What a derived function throws. */
export function report(error: unknown): unknown {
  if (depth > 0) return error;
  const { message, path, cause } = within(error);
  return Object.assign(new TypeError(message, cause === undefined ? {} : { cause }), { path });
}

function spell(step: Step): string {
  if (typeof step === "number") return `[${step}]`;
  return /^[a-z_$][\w$]{0,99}$/i.test(step) ? `.${step}` : `[${describe(step)}]`;
}

function describe(data: unknown): string {
  if (data === undefined) return "nothing";
  if (typeof data === "string")
    return JSON.stringify(
      data.length > MAX_TEXT_LENGTH ? `${data.slice(0, MAX_TEXT_LENGTH)}…` : data,
    );
  if (data === null || typeof data === "number" || typeof data === "boolean") return String(data);
  if (Array.isArray(data)) return `an array of length ${data.length}`;
  return typeof data === "object" ? "an object" : `a ${typeof data}`;
}
