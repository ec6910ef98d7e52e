// Runs and type-checks what the standard derives write.

import fc from "fast-check";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { createProject, TestProject } from "../support/project.ts";
import { SAMPLE } from "./sample.ts";
import { load, typeErrorsIn } from "./support.ts";

const project = new TestProject({});
afterAll(() => project.remove("."));

const derived = await load(project, "sample", SAMPLE);

const USES = `import * as s from "./sample.ts";
export const tree: s.Tree<number> = s.cloneTree(s.deserializeTree(null, Number));
export const box: s.Box<Date> = s.defaultBox();
// @ts-expect-error
export const unchecked: number = s.deserializeBox(null).items[0];
// @ts-expect-error
s.debugCircle(s.defaultSquare());
`;

test("what they write type-checks", { timeout: 20_000 }, async () => {
  project.write({ "uses.ts": USES });
  expect(await typeErrorsIn(project)).toEqual([]);
});

test("the compiler checks a field's default", { timeout: 20_000 }, async () => {
  const other = createProject({});
  await load(
    other,
    "main",
    `import { Default } from "macro-rules/std";
    #[derive(Default)] export interface Server { #[default("80")] port: number }`,
  );
  expect(await typeErrorsIn(other)).toEqual([expect.stringContaining("'string' does not satisfy")]);
});

describe("for any value", () => {
  const plain = { noNullPrototype: true };
  const record = (model: object, optional: string[] = []) =>
    fc.record(model, {
      ...plain,
      requiredKeys: Object.keys(model).filter((key) => !optional.includes(key)) as never[],
    });
  const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
  const is = fc.constantFrom;
  const [date, big, text, int] = [
    fc.date({ noInvalidDate: true }),
    fc.bigInt(),
    fc.string(),
    fc.integer(),
  ];
  const circle = record({ r: big, kind: is("circle") });
  const short = record({ id: int });
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      record({ kind: is("leaf"), value: date }),
      record({ kind: is("node"), children: few(tie("tree")) }),
    ),
  }));
  const json = fc.json({ maxDepth: 2 }).map((source) => JSON.parse(source));
  const everything = record(
    {
      firstName: text,
      id: big,
      nick: text,
      born: fc.option(date),
      colour: is("red", "green"),
      level: is(0, 5, 9),
      mode: is<unknown>("on", "off", -1, 2n, true, null),
      pair: fc.oneof(fc.tuple(date), fc.tuple(date, big)),
      row: fc.tuple(text, few(date)).map((parts) => parts.flat()),
      scores: fc.dictionary(fc.oneof(text, is("__proto__", "toString")), few(big), {
        ...plain,
        maxKeys: 3,
      }),
      sides: record({ left: date, right: date }),
      stock: record({ red: date, green: date }, ["red", "green"]),
      seen: few(
        fc.tuple(
          short,
          few(date).map((dates) => new Set(dates)),
        ),
      ).map((pairs) => new Map(pairs)),
      nested: record({ deep: few(record({ at: date })) }),
      figures: few(fc.oneof(circle, record({ side: date, kind: is("square") }))),
      either: fc.oneof(short, record({ id: int, at: date })),
      lists: fc.oneof(few(big), few(circle), text),
      tree,
      paint: fc.oneof(record({ colour: is("red"), litres: big }), record({ colour: is("green") })),
      page: record({ items: few(circle), next: big }, ["next"]),
      both: record({ made: date, kind: is("both"), tags: few(text) }),
      mixed: record({ made: date, kind: text, extra: few(big).map((items) => new Set(items)) }),
      point: fc.tuple(int, date).map((args) => new derived.Point(...args)),
      crate: record({ items: few(date), weight: big }).map((fields) =>
        Object.assign(Object.create(derived.Crate.prototype), fields),
      ),
      json,
      anything: json,
      choice: fc.oneof(big, date),
    },
    ["nick", "born"],
  ) as fc.Arbitrary<Record<string, unknown>>;
  const check = (property: Parameters<typeof fc.assert>[0]) =>
    fc.assert(property, { seed: 1, numRuns: 150, endOnFailure: true });

  function objectsIn(value: unknown): unknown[] {
    if (typeof value !== "object" || value === null) return [];
    const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
    return [value, ...parts.flatMap(objectsIn)];
  }

  test("a round trip through JSON gives it back", () =>
    check(
      fc.property(everything, (value) => {
        const data = JSON.parse(JSON.stringify(derived.serializeEverything(value)));
        expect(derived.deserializeEverything(data)).toEqual(value);
      }),
    ));

  test("a clone is equal, and shares nothing", () =>
    check(
      fc.property(everything, (value) => {
        const clone = derived.cloneEverything(value);
        const originals = new Set(objectsIn(value));
        expect(clone).toStrictEqual(value);
        expect(derived.equalsEverything(value, clone)).toBe(true);
        expect(objectsIn(clone).filter((object) => originals.has(object))).toEqual([]);
      }),
    ));

  test("a change to any field shows in Eq as it does in Debug", () =>
    check(
      fc.property(everything, everything, (a, other) => {
        const shown = derived.debugEverything(a);
        for (const key of Object.keys(other)) {
          const b = { ...a, [key]: other[key] };
          expect(derived.equalsEverything(a, b), key).toBe(derived.debugEverything(b) === shown);
        }
      }),
    ));
});

test("Default ends on a recursive union, and keeps what a constructor passes to its base", () => {
  expect(derived.defaultSum()).toEqual({ value: 0 });
  expect(derived.defaultCube()).toMatchObject({ x: 3, id: 1, count: -1 });
});

test("a date is read as `Date.parse` reads it, if it exists", () => {
  for (const text of [
    "0050-01-31T23:59:59.999Z",
    "2000-02-29T00:00:00.000Z",
    "2024-02-29",
    "2024-03-01T10:00+02:00",
  ])
    expect(derived.deserializeLong({ id: 1, at: text }).at).toEqual(new Date(text));
  for (const text of [
    "1900-02-29T00:00:00.000Z",
    "2000-13-01T00:00:00.000Z",
    "2000-01-01T00:60:00.000Z",
    "2000-04-31",
  ])
    expect(() => derived.deserializeLong({ id: 1, at: text })).toThrow("ISO text");
});

describe("untrusted data", () => {
  const good = JSON.parse(JSON.stringify(derived.serializeEverything(derived.defaultEverything())));
  const nest = (levels: number) =>
    JSON.parse(`${'{"next":'.repeat(levels)}{}${"}".repeat(levels)}`);

  test.each([
    [{ first_name: undefined }, "first_name: expected a string, found nothing"],
    [{ nick: null }, "nick: expected a string, found null"],
    [{ id: "0x1" }, 'id: expected a bigint as a string of digits, found "0x1"'],
    [{ born: "2023-02-29" }, 'born: expected a Date as ISO text, found "2023-02-29"'],
    [{ born: "May 1" }, 'born: expected a Date as ISO text, found "May 1"'],
    [{ colour: "Red" }, 'colour: expected "red" or "green", found "Red"'],
    [{ pair: [] }, "pair: expected an array of length 1 to 2, found an array of length 0"],
    [
      { scores: { "a b": ["1", 2] } },
      'scores["a b"][1]: expected a bigint as a string of digits, found 2',
    ],
    [{ scores: [] }, "scores: expected an object, found an array of length 0"],
    [{ sides: { left: "2000-01-01" } }, "sides.right: expected a Date as ISO text, found nothing"],
    [{ stock: { blue: "2000-01-01" } }, 'stock.blue: expected "red" or "green", found "blue"'],
    [{ seen: [[{ id: "1" }, []]] }, 'seen[0][0].id: expected a number, found "1"'],
    [
      { figures: [{ kind: "square" }] },
      "figures[0].side: expected a Date as ISO text, found nothing",
    ],
    [{ figures: [{ kind: "dot" }] }, 'figures[0].kind: expected "circle" or "square", found "dot"'],
    [{ tree: { kind: "twig" } }, 'tree.kind: expected "leaf" or "node", found "twig"'],
    [{ tree: { kind: "leaf", value: 1 } }, "tree.value: expected a Date as ISO text, found 1"],
    [{ both: { kind: "both", made: "2000-01-01" } }, "both.tags: expected an array, found nothing"],
  ])("%j is refused", (change, message) => {
    expect(() => derived.deserializeEverything({ ...good, ...change })).toThrow(
      new TypeError(message).message,
    );
  });

  test("a skipped field is an unknown one", () => {
    expect(derived.deserializeStrict({ "user-id": 1 })).toEqual({
      userID: 1,
      level: 0,
      cache: new Map(),
    });
    expect(() => derived.deserializeStrict({ "user-id": 1, cache: [] })).toThrow(
      "cache: unknown field",
    );
  });

  test("`__proto__` is a key like any other", () => {
    const result = derived.deserializeKeys(
      JSON.parse('{ "__proto__": { "admin": true }, "a b": 1 }'),
    );
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(Object.keys(result)).toEqual(["__proto__", "a b"]);
  });

  test("inherited keys are not read", () => {
    expect(Object.keys(derived.deserializeKeys({ "a b": 1 }))).toEqual(["a b"]);
    expect(() => derived.deserializeShort(Object.create({ id: 1 }))).toThrow("found nothing");
    Object.defineProperty(Object.prototype, "r", {
      value: "1",
      configurable: true,
      writable: true,
    });
    onTestFinished(() => void Reflect.deleteProperty(Object.prototype, "r"));
    expect(() => derived.deserializeCircle({ kind: "circle" })).toThrow("found nothing");
  });

  test("depth has a limit, which leaves nothing behind", () => {
    expect(() => derived.deserializeChain(nest(100_000))).toThrow(
      /^[next.]{1,200}…: the data is nested too deeply$/,
    );
    expect(derived.deserializeChain(nest(1000))).toHaveProperty("next.next");
  });

  test("a union without a tag does not take exponential time", () => {
    const data = Array.from({ length: 200 }).reduce((next) => ({ next, b: { id: 1 } }), undefined);
    expect(derived.deserializeVague(data)).toEqual(data);
  });
});
