import type { Parser } from "../parser/parser.ts";
import { innermostTrees } from "../tokens/opaque.ts";
import { TokenStream } from "../tokens/token-stream.ts";
import { BREAK, isWord, QUOTED, SEALED, SPACE, type Token, touches } from "../tokens/token.ts";
import { atAttribute, attributed } from "./attributes.ts";
import { callLength, takeCall } from "./calls.ts";
import { types, word } from "./common.ts";
import { argument } from "./primaries.ts";
import { typeArguments } from "./types.ts";

/** The inside of an element: all between its first `<` and its last `>`. */
export function jsxElement(p: Parser): void {
  if (!p.at(">")) tagName(p);
  if (p.at("<")) types(p, typeArguments);
  while (!p.isAtEnd && !p.at(">") && !p.at("/")) {
    if (atAttribute(p)) attributed(p, wholeAttribute);
    else attribute(p);
  }
  if (p.eat("/")) return;
  p.expect(">");
  while (!p.isAtEnd && (p.token.kind === "text" || !p.at("<"))) {
    if (p.token.kind === "text") p.next();
    else p.group(p.token.kind === "jsx" ? "jsx-element" : "jsx-child");
  }
  p.expect("<");
  p.expect("/");
  if (!p.isAtEnd) tagName(p);
}

function tagName(p: Parser): void {
  const start = p.start();
  const after = p.peek().text;
  const isIntrinsic =
    after !== "." && (/^[a-z]/.test(p.token.text) || after === "-" || after === ":");
  if (isIntrinsic || p.token.kind !== "ident") dashedName(p);
  else p.name("reference");
  while (p.eat(".")) word(p);
  p.finish("jsx-name", start);
}

function dashedName(p: Parser): void {
  word(p);
  while (touches(p.token) && continuesName(p.token)) p.next();
  if (p.eat(":")) dashedName(p);
}

function continuesName(token: Token): boolean {
  return isWord(token) || token.kind === "number" || token.text === "-" || token.text === "--";
}

/** As one node, for a `#[…]` to be about. Without one, its parts are the element's own. */
function wholeAttribute(p: Parser): void {
  const start = p.start();
  attribute(p);
  p.finish("jsx-attribute", start);
}

function attribute(p: Parser): void {
  if (p.at("{")) {
    const isSpread = innermostTrees(p.token.inside).at(0).text === "...";
    return isSpread ? p.group("jsx-value") : p.fail("an attribute, or `{...spread}`");
  }
  dashedName(p);
  if (!p.eat("=")) return;
  if (needsBraces(p.token)) p.token = inBraces(p.token);
  if (p.token.kind === "string") p.next();
  else if (p.token.kind === "jsx") p.group("jsx-element");
  else p.expectGroup("{", "jsx-value");
}

/** A value from elsewhere, where only a string without escapes or entities may stand bare. */
function needsBraces({ kind, text, flags }: Token): boolean {
  const isInserted = (flags & (SEALED | QUOTED)) !== 0;
  return (
    kind === "opaque" ||
    (isInserted && (kind === "number" || (kind === "string" && /[\\&]/.test(text))))
  );
}

function inBraces(value: Token): Token {
  const braces = value.respell("group", "{").withTrees(TokenStream.of([value.withSpacing(0)]));
  braces.close = value.respell("punct", "}").withFlags(0);
  return braces;
}

/** Child braces may hold nothing, a value, or from a template several: side by side, or with commas. */
export function jsxChildren(p: Parser): void {
  while (!p.isAtEnd) {
    attributed(p, jsxChild);
    if (!startsChild(p.token)) p.fail("an element");
    if (p.at(",")) p.skip();
  }
}

function jsxChild(p: Parser): void {
  const length = callLength(p);
  if (length > 0 && startsChild(p.peek(length))) takeCall(p, length, "jsx-child");
  else if (p.at("{") && (p.index > 0 || (p.peek().kind !== "end" && startsChild(p.peek()))))
    p.group("jsx-child");
  else argument(p);
}

function startsChild(token: Token): boolean {
  const { kind, flags } = token;
  const isOperator = token.text === "as" || token.text === "satisfies";
  const isApart =
    (flags & (SPACE | BREAK)) !== 0 && (kind === "string" || (kind === "ident" && !isOperator));
  if (token.text === "{" || token.text === "," || token.text === "#") return token.origin !== null;
  return kind === "end" || kind === "jsx" || kind === "opaque" || isApart;
}
