import type { Parser } from "../parser/parser.ts";
import { kinds } from "../tree/kinds.ts";
import type { Part } from "../tree/node.ts";
import { decorators } from "./classes.ts";
import type { GrammarRule } from "./common.ts";

export function atAttribute(p: Parser): boolean {
  return p.at("#") && p.peek(p.peek().text === "!" ? 2 : 1).text === "[";
}

/** Reads an item with `rule`, and any `#[…]` before it or among its decorators. `#![…]` stands alone. */
export function attributed(p: Parser, rule: GrammarRule): void {
  const start = p.start();
  const first = p.token;
  if (!atAttribute(p) && !tryDecoratorsBeforeAttribute(p)) return rule(p);
  const decorated = p.parts.splice(start);
  let isInner = false;
  while (!isInner && atAttribute(p)) {
    const attribute = p.start();
    p.next();
    isInner = p.eat("!");
    p.next();
    p.finish("attribute", attribute);
    const between = p.start();
    if (!isInner && tryDecoratorsBeforeAttribute(p)) decorated.push(...p.parts.splice(between));
  }
  if (!isInner) rule(p);
  if (decorated.length > 0 && p.failure === null) attachDecorators(p, decorated);
  p.finish("attributed", start).token = first;
}

/** A union's member may have its attributes above its line, as it has its doc comment. */
export function atAttributesBeforeBar(p: Parser): boolean {
  if (!p.at("#")) return false;
  let ahead = 0;
  while (p.peek(ahead).text === "#" && p.peek(ahead + 1).text === "[") ahead += 2;
  return p.peek(ahead).text === "|";
}

/** Reads `#[…] | member` into the tree of `| #[…] member`. */
export function attributedBeforeBar(p: Parser, rule: GrammarRule): void {
  const start = p.start();
  let bar: Part[] = [];
  attributed(p, () => {
    p.next();
    bar = p.parts.splice(-1);
    rule(p);
  });
  p.parts.splice(start, 0, ...bar);
}

function tryDecoratorsBeforeAttribute(p: Parser): boolean {
  return (
    p.at("@") &&
    p.attempt(() => {
      decorators(p);
      if (!atAttribute(p)) p.fail("an attribute");
    })
  );
}

const DECORATED = kinds(
  "class-member",
  "class-declaration",
  "class",
  "parameter",
  "parameter-property",
  "decorated",
);

/** Gives them to the item that was just read, as if all attributes had come first. */
function attachDecorators(p: Parser, decorated: Part[]): void {
  const item = p.lastNode;
  const owner = item?.kind === "types" ? item.child("class-member") : item;
  if (owner && DECORATED.has(owner.kind)) return owner.setParts([...decorated, ...owner.parts]);
  if (item?.kind !== "export" && item?.kind !== "embedded")
    return p.fail("what a decorator may stand before");
  p.parts.splice(-1, 0, ...decorated);
  p.finish("decorated", p.start() - decorated.length - 1);
}
