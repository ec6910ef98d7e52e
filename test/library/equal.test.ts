import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isDeepEqual } from "../../src/std/runtime/equal.ts";

/** Makes a value anew, so that equal ones are not the same. */
type Maker = () => unknown;

class Point {}
const SYMBOL = Symbol("key");
const { assign } = Object;
const realm = runInNewContext("globalThis");

const LEAVES: Maker[] = [
  ...[0, -0, 1, NaN, "", "1", 1n, true, null, undefined, SYMBOL, Math.abs].flatMap((value) => [
    () => value,
    () => Object(value),
  ]),
  ...[0, 1].flatMap((n) => [
    () => new Date(n),
    () => new realm.Date(n),
    () => new realm.Set([n]),
    () => new RegExp("a", n ? "g" : ""),
    () => assign(/a/g, { lastIndex: n }),
    () => new Error(`${n}`),
    () => new RangeError(`${n}`),
    () => new Error("", { cause: { n } }),
    () => new AggregateError([n]),
    () => new Uint8Array([n]),
    () => new Int8Array([n]),
    () => new Float64Array([n ? 0 : -0]),
    () => new Uint8Array([n]).buffer,
    () => new DataView(new Uint8Array([n, 1]).buffer, n),
    () => new URL(`file:///${n}`),
    () => assign([], { length: n }),
    () => Object.defineProperty({}, "hidden", { value: n }),
  ]),
  () => [undefined],
  () => Object.create(Date.prototype),
];

const CONTAINERS: ((a: unknown, b: unknown) => unknown)[] = [
  (a, b) => [a, b],
  (a, b) => assign([a], { b }),
  (a, b) => ({ a, b }),
  (a, b) => ({ b, a }),
  (a, b) => ({ a, [SYMBOL]: b }),
  (a, b) => assign(Object.create(null), { a, b }),
  (a, b) => assign(new Point(), { a, b }),
  (a, b) => new Set([a, b]),
  (a, b) => new Set([b, a]),
  (a, b) => new Map([[a, b]]),
  (a, b) => new Map().set(a, 1).set(b, 2),
  (a, b) => new Map().set(b, 2).set(a, 1),
  (a, b) => {
    const cycle = { a, b, self: {} };
    return assign(cycle, { self: cycle });
  },
];

/** Two makers that mostly agree, since unrelated values differ at once. */
const { pair } = fc.letrec<{ pair: Maker[] }>((tie) => {
  const two = <T>(choices: T[]) => {
    const one = fc.constantFrom(...choices);
    return fc.oneof({ arbitrary: one.map((x) => [x, x]), weight: 4 }, fc.tuple(one, one));
  };
  const nested = fc
    .tuple(two(CONTAINERS), tie("pair"), tie("pair"))
    .map(([containers, a, b]) => containers.map((make, i) => () => make(a[i](), b[i]())));
  return { pair: fc.oneof({ maxDepth: 3 }, two(LEAVES), nested) };
});

function expectAgreement([left, right]: Maker[]) {
  const [a, b] = [left(), right()];
  expect(isDeepEqual(a, b), `${left} and ${right}`).toBe(isDeepStrictEqual(a, b));
}

test("assert_eq! agrees with Node on every two simple values", () => {
  for (const left of LEAVES) for (const right of LEAVES) expectAgreement([left, right]);
});

test("assert_eq! agrees with Node on nested values", () => {
  fc.assert(fc.property(pair, expectAgreement), { seed: 1, numRuns: 3000 });
});
