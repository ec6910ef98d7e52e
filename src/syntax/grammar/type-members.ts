// The members of interfaces, type literals and mapped types.

import type { Parser } from "../parser/parser.ts";
import { isWord, type Token } from "../tokens/token.ts";
import { attributed } from "./attributes.ts";
import { tryMembersCall } from "./calls.ts";
import { atModifier, key, semicolon, startsKey, terminatedCapture } from "./common.ts";
import { parameterList, signature } from "./functions.ts";
import { bindingName } from "./patterns.ts";
import { optionalAnnotation, type } from "./types.ts";

export function typeMembers(p: Parser): void {
  while (!p.isAtEnd) attributed(p, typeMember);
}

export function typeMember(p: Parser): void {
  if (p.at(":member")) return terminatedCapture(p, "type-members");
  if (tryMembersCall(p, "type-members")) return;
  const start = p.start();
  if (atSignedReadonly(p)) p.next();
  if (p.at("readonly") && atModifier(p, isMappedKey(p.peek()))) p.next();
  if (p.at(":member")) {
    terminatedCapture(p, "type-members");
  } else {
    if (atIndexSignature(p)) indexSignature(p);
    else namedMember(p);
    if (!p.eat(",")) semicolon(p);
  }
  p.finish("type-member", start);
}

/** Only a mapped type may say `+readonly` or `-readonly`. */
function atSignedReadonly(p: Parser): boolean {
  if ((!p.at("+") && !p.at("-")) || p.peek().text !== "readonly") return false;
  return isMappedKey(p.peek(2)) || p.peek(2).text === ":member";
}

/** Before one, `readonly` cannot be a member's name, even at the end of a line. */
function isMappedKey(token: Token): boolean {
  return token.text === "[" && token.inside.at(1).text === "in";
}

function namedMember(p: Parser): void {
  const isAccessor = (p.at("get") || p.at("set")) && startsKey(p.peek());
  if (isAccessor) p.next();
  if (!p.at("(") && !p.at("<")) key(p);
  p.eat("?");
  if (!isAccessor && !p.at("(") && !p.at("<")) return optionalAnnotation(p);
  const start = p.start();
  signature(p);
  p.finish("callable", start);
}

/** `[key: K]` or `[K in Keys]`, as against a computed key. */
export function atIndexSignature(p: Parser): boolean {
  if (!p.at("[")) return false;
  const inside = p.token.inside;
  const first = inside.at(0);
  return (
    (isWord(first) || first.kind === "opaque") &&
    (inside.at(1).text === ":" || inside.at(1).text === "in")
  );
}

export function indexSignature(p: Parser): void {
  const start = p.start();
  p.group("index-signature");
  if (p.at("+") || p.at("-")) p.next();
  p.eat("?");
  optionalAnnotation(p);
  p.finish("generic-scope", start);
}

export function indexSignatureInside(p: Parser): void {
  if (p.peek().text !== "in") return parameterList(p);
  const start = p.start();
  bindingName(p);
  p.next();
  type(p);
  if (p.eat("as")) type(p);
  p.finish("mapped-key", start);
}
