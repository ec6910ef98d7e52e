// What the programs of block-programs.ts run in. Everything that they do to it is logged.

import type { FunctionKind } from "./block-programs.ts";
import { evaluate } from "./expansion.ts";
import { Random } from "./random.ts";

/** A jump, in the reference. */
class Exit {
  constructor(
    readonly target: string,
    readonly value: unknown,
  ) {}
}

function land(exit: unknown, target: string) {
  if (exit instanceof Exit && exit.target === target) return exit.value;
  throw exit;
}

function* catchingReturn(body: Generator) {
  try {
    return yield* body;
  } catch (exit) {
    return land(exit, "return");
  }
}

/** Runs a function of the reference. In an async one, `yield` stands for `await`. */
const drive = {
  plain: (body: Generator) => catchingReturn(body).next().value,
  generator: catchingReturn,
  async async(body: Generator) {
    const steps = catchingReturn(body);
    let step = steps.next();
    while (!step.done) {
      let resume;
      try {
        resume = steps.next.bind(steps, await step.value);
      } catch (error) {
        resume = steps.throw.bind(steps, error);
      }
      step = resume();
    }
    return step.value;
  },
};

function createWorld(random: Random) {
  const events: string[] = [];
  const watched: (() => unknown)[] = [];
  const names = new Map<unknown, string>();
  let rounds = 0;

  function show(value): string {
    if (names.has(value)) return names.get(value)!;
    if (value instanceof Error) return value.name;
    if (typeof value === "function") return "a function";
    if (typeof value !== "object" || value === null) return `${typeof value} ${value}`;
    return `{${Object.entries(value).map(([key, part]) => `${key}: ${show(part)}`)}}`;
  }
  const log = (...values: unknown[]) => void events.push(values.map(show).join(", "));
  const logging = <T>(result: T, ...values: unknown[]) => (log(...values), result);

  function thing(label: unknown) {
    const name = `thing ${names.size}`;
    const self = function (this: unknown, ...values: unknown[]) {
      return logging(thing("result"), name, new.target ? "new" : this, ...values);
    };
    const accessor = (key: string, read: () => unknown) => ({
      get: () => logging(read(), name, "get", key),
      set: (value: unknown) => log(name, "set", key, value),
      enumerable: key === "p" || key === "maybe",
      configurable: true,
    });
    names.set(self, name);
    log(name, label);
    return Object.defineProperties(self, {
      p: accessor("p", () => thing("p")),
      q: accessor("q", () => thing("q")),
      delete: accessor("delete", () => thing("delete")),
      super: accessor("super", () => thing("super")),
      maybe: accessor("maybe", () => (random.oneIn(3) ? null : thing("maybe"))),
      [Symbol.toPrimitive]: { value: (hint: string) => logging(random.below(5), name, hint) },
      [Symbol.iterator]: {
        *value() {
          try {
            for (const item of [1, 2]) yield logging(item, name, "next");
          } finally {
            log(name, "closed");
          }
        },
      },
    });
  }

  const globals = {
    log,
    thing,
    any: (id: number) => logging(random.pick([0, 2, "s", null, undefined, true]), id),
    key: (value: unknown) => logging(random.word("p q"), "key", value),
    h: (...values: unknown[]) => logging("element", ...values),
    watch: (read: () => unknown) => watched.push(read),
    rarely: () => random.oneIn(5),
    isTired: () => ++rounds % 3 === 0 || rounds > 20,
    mayThrow() {
      if (random.oneIn(2)) throw new RangeError();
    },
    passOn(exit: unknown) {
      if (exit instanceof Exit) throw exit;
    },
    Exit,
    land,
    drive,
  };
  return { globals, events, watched };
}

/** Everything that `main` does, with a `tick` for each turn of the microtask queue. */
export async function eventsOf(code: string, kind: FunctionKind, seed: number) {
  const { globals, events, watched } = createWorld(new Random(seed));
  const { log, thing } = globals;
  const main = evaluate(`${code}; return main;`, globals);
  let isDone = false;
  const settle = (how: string) => (value: unknown) => {
    isDone = true;
    log(how, value, ...watched.map((read) => read()));
  };
  try {
    const result = main.call(thing("this"), thing("argument"));
    if (kind === "async") {
      result.then(settle("resolved"), settle("rejected"));
      for (; !isDone; await Promise.resolve()) log("tick");
    } else if (kind === "generator") {
      let step = result.next();
      for (; !step.done; step = result.next(events.length)) log("yielded", step.value);
      settle("returned")(step.value);
    } else {
      settle("returned")(result);
    }
  } catch (error) {
    settle("threw")(error);
  }
  return [...events];
}
