// Warnings for names in a template that are valid, but were likely meant to be captures.

import { CompileError, type Warning } from "../../syntax/compile-error.ts";
import { nearest } from "../../syntax/nearest.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import type { Element } from "./elements.ts";
import type { Metavariable } from "../matcher/compile.ts";

type Variables = ReadonlyMap<string, Metavariable>;

/** After these a word is a property or the mark of an internal rule. */
const BEFORE_NO_VARIABLE: ReadonlySet<string | undefined> = new Set([".", "?.", "@", "#"]);

/** A name with a `$` that is no capture may have been meant for one, or to be joined with one. */
export function misspelledCapture(token: Token, variables: Variables): Warning | null {
  const { text } = token;
  const warning = (label: string): Warning => {
    const message = `this rule captures no \`${text}\`, so it is an ordinary name`;
    return new CompileError("unknown-capture", message, token, { label });
  };
  const bare = Array.from(variables.keys(), (name) => name.slice(1));
  const meant = /^\$[^$]/.test(text) ? nearest(text.slice(1), bare) : null;
  if (meant !== null) return warning(`did you mean \`$${meant}\`?`);
  const [, before, name, after] = /^([^$]*)(\$[^$_]+)(_[^$]*)?$/.exec(text) ?? [];
  const parts = [before, name, after].filter(Boolean).join(", ");
  return variables.has(name) ? warning(`to join names, write \`\${concat(${parts})}\``) : null;
}

/** The captures that a template never uses, though it has their names without the `$`. */
export function forgottenDollars(template: readonly Element[], variables: Variables): Warning[] {
  const used = new Set<Metavariable | null>();
  const bare = new Map<Metavariable, Token>();
  const pending = [template];
  for (const elements of pending) {
    elements.forEach((element, i) => {
      if ("variable" in element) used.add(element.variable);
      if (element.kind === "repetition") pending.push(element.separator);
      if ("elements" in element) pending.push(element.elements);
      const { kind, token } = element;
      if (kind !== "token" || token.kind !== "ident" || token.origin !== null) return;
      const variable = variables.get(`$${token.text}`);
      if (variable === undefined || bare.has(variable)) return;
      const isKey = elements[i + 1]?.token.text === ":";
      if (!isKey && !BEFORE_NO_VARIABLE.has(elements[i - 1]?.token.text)) bare.set(variable, token);
    });
  }
  return [...bare]
    .filter(([variable]) => !used.has(variable))
    .map(([{ name }, token]) => {
      const message = `this rule never uses \`${name}\`, and \`${token.text}\` is an ordinary name`;
      return new CompileError("unknown-capture", message, token, {
        label: `did you mean \`${name}\`?`,
      });
    });
}
