import { inspect } from "./inspect.ts";

export function traced<T>(label: string, value: T): T {
  console.error(`${label} = ${inspect(value, { alternate: true })}`);
  return value;
}

export function tuple<T extends unknown[]>(...values: T): T {
  return values;
}
