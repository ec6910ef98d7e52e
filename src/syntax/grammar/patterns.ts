// What a declaration binds: a name or a destructuring pattern.

import type { Parser } from "../parser/parser.ts";
import { tryCall } from "./calls.ts";
import { commaList, isValueCapture } from "./common.ts";
import { destructuredProperty, trySpread, withDefault } from "./primaries.ts";

export function bindingName(p: Parser): void {
  if (tryCall(p, "binding-target")) return;
  if (p.token.kind === "ident") p.name("binding");
  else if (isValueCapture(p.token)) p.capture("binding-target");
  else p.fail("a name");
}

export function bindingTarget(p: Parser): void {
  if (p.at("[")) p.group("array-pattern");
  else if (p.at("{")) p.group("object-pattern");
  else bindingName(p);
}

export function arrayPatternElements(p: Parser): void {
  commaList(p, "array-pattern", patternElement, true);
}

function patternElement(p: Parser): void {
  if (!trySpread(p, bindingTarget)) withDefault(p, bindingTarget);
}

export function objectPatternProperties(p: Parser): void {
  commaList(p, "object-pattern", () => destructuredProperty(p, "binding", bindingTarget));
}
