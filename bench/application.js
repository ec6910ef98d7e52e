// An application of the usual kind: 600 modules, of which every fourth uses macros as people do, with
// `match!`, derives, `format!`, assertions, `cfg`, and an early return from a macro of its own.

const MODULES = 600;

const MACROS = `export type Result<T> = { ok: true; value: T } | { ok: false; error: string };
const lines: string[] = [];
export const logged = () => lines.length;
export macro_rules! unwrap { ($r:expr) => {{ const r = $r; if (!r.ok) return r; r.value }} }
export macro_rules! log { ($($part:expr),*) => { #[cfg(debug)] lines.push([file!(), line!(), $($part),*].join(" ")); } }
`;

const ordinary = (n) => `
/** What one customer has put aside, priced in cents. */
export class Basket${n}<Meta = Record<string, unknown>> {
  private readonly lines = new Map<string, { quantity: number; price: number; tags?: readonly string[]; meta?: Meta }>();
  readonly owner: { name: string; discount?: number };

  constructor(owner: { name: string; discount?: number }) {
    this.owner = owner;
  }

  add(id: string, quantity: number, price: number, tags?: readonly string[]): this {
    if (!/^[a-z0-9/-]+$/i.test(id)) throw new RangeError(\`bad id \${id} for \${this.owner.name}\`);
    this.lines.set(id, { quantity, price, tags: tags?.filter((tag) => tag !== "new") ?? [] });
    return this;
  }

  // Large orders weigh more, so the spread grows with the square.
  spread(mean: number): number {
    let total = 0;
    for (const { quantity, price } of this.lines.values()) total += (price / quantity - mean) ** 2;
    return Math.sqrt(total / Math.max(1, this.lines.size));
  }

  async checkout(quote: (ids: string[]) => Promise<[number, number]>): Promise<number> {
    const [shipping, tax] = await quote([...this.lines.keys()]);
    const goods = [...this.lines.values()].reduce((all, line) => all + line.price * line.quantity, ${n});
    return Math.ceil(goods * (1 - (this.owner.discount ?? 0)) + shipping + tax + this.lines.get("fee")!.price);
  }
}
`;

const withMacros = (
  n,
) => `import { Deserialize, Serialize, assert, format, match } from "macro-rules/std";
import { type Result, log, unwrap } from "./macros";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
export interface Order${n} {
  orderId: string;
  placedAt: Date;
  note${n}?: string;
  state: "open" | "paid" | "sent";
  lines: { sku: string; quantity: number; price: number }[];
}

export type Event${n} =
  | { kind: "added"; sku: string; quantity: number }
  | { kind: "removed"; sku: string }
  | { kind: "paid"; amounts: number[] }
  | { kind: "closed${n}" };

export function describe${n}(event: Event${n}): string {
  return match!(event, {
    { kind: "added", sku, quantity } if quantity > ${n} => format!("{quantity} of {sku}, in bulk"),
    { kind: "added", sku } => format!("one {sku}"),
    { kind: "removed", sku } => \`no \${sku}\`,
    { kind: "paid", amounts: [only] } => format!("paid {only:.2}"),
    { kind: "paid" } => "paid in parts",
    { kind: "closed${n}" } => "closed",
  });
}

const amount${n} = (text: string): Result<number> =>
  Number.isNaN(+text) ? { ok: false, error: text } : { ok: true, value: +text };

export function total${n}(order: Order${n}, shipping: string, tax: string): Result<number> {
  assert!(order.lines.length > 0, "order {} is empty", order.orderId);
  const rate = match!(order.state, { "open" => 1, "paid" | "sent" => 0 });
  const extra = unwrap!(amount${n}(shipping)) + unwrap!(amount${n}(tax));
  log!("total", order.orderId, extra);
  return { ok: true, value: rate * order.lines.reduce((all, line) => all + line.price * line.quantity, extra) };
}
`;

/** The texts by their paths. The files that use macros get `extension`, and the others `.ts`. */
export function application(extension = ".ts") {
  const files = { [`src/macros${extension}`]: MACROS, "src/index.ts": "" };
  for (let n = 0; n < MODULES; n++) {
    const usesMacros = n % 4 === 0;
    const classes = Array.from({ length: usesMacros ? 3 : 5 }, (_, i) => ordinary(n * 5 + i));
    const path = `src/module${n}${usesMacros ? extension : ".ts"}`;
    files[path] = (usesMacros ? withMacros(n) : "") + classes.join("");
    files["src/index.ts"] += `export * from "./module${n}";\n`;
  }
  return files;
}
