// The types that no file declares: the platform's classes, and TypeScript's utility types.

import type { Token } from "../../syntax/tokens/token.ts";
import {
  arrayOf,
  type TypeDescription,
  isLiteral,
  literal,
  type TypeSite,
  unionOf,
  unresolved,
} from "./description.ts";
import { mapFields, mapKeys } from "./mapped.ts";
import { casesOf, inapplicable, isPartOf, keysOf } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";

interface GlobalUse {
  readonly resolver: TypeResolver;
  readonly at: Token;
  readonly site: TypeSite;
}

type GlobalType = (
  use: GlobalUse,
  first: TypeDescription,
  second: TypeDescription,
) => TypeDescription;

const CLASSES =
  /^(?:RegExp|URL|URLSearchParams|(?:Shared)?ArrayBuffer|Buffer|DataView|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|(?:Type|Range|Syntax)?Error|Promise|WeakMap|WeakSet|Blob|File|FormData|Headers|Request|Response)$/;

const array: GlobalType = ({ at }, element) => arrayOf(element, at);
const set: GlobalType = ({ at }, element) => ({ kind: "set", element, at });
const map: GlobalType = ({ at }, key, value) => ({ kind: "map", key, value, at });

/** By name and number of arguments. */
const STRUCTURES = new Map<string, GlobalType>([
  ["Date/0", ({ at }) => ({ kind: "date", at })],
  ["Function/0", ({ at }) => ({ kind: "function", at })],
  [
    "PropertyKey/0",
    ({ at }) =>
      unionOf(
        [
          { kind: "string", at },
          { kind: "number", at },
          { kind: "symbol", at },
        ],
        at,
      ),
  ],
  ["Array/1", array],
  ["ReadonlyArray/1", array],
  ["Set/1", set],
  ["ReadonlySet/1", set],
  ["Map/2", map],
  ["ReadonlyMap/2", map],
  ["Readonly/1", (_use, type) => type],
  ["NoInfer/1", (_use, type) => type],
]);

/** These are worked out on demand, since a type may hold `Partial` of itself. */
const UTILITIES = new Map<string, GlobalType>([
  ["Partial/1", (use, type) => mapFields(use.resolver, type, { ...use, optional: "added" })],
  ["Required/1", (use, type) => mapFields(use.resolver, type, { ...use, optional: "removed" })],
  ["Pick/2", pick],
  [
    "Omit/2",
    (use, type, keys) =>
      pick(use, type, filter(use, keysOf(use.resolver, type, use.at), keys, false)),
  ],
  ["Record/2", record],
  ["NonNullable/1", nonNullable],
  ["Exclude/2", (use, type, other) => filter(use, type, other, false)],
  ["Extract/2", (use, type, other) => filter(use, type, other, true)],
  ["Uppercase/1", recased((text) => text.toUpperCase())],
  ["Lowercase/1", recased((text) => text.toLowerCase())],
  ["Capitalize/1", recased((text) => text.charAt(0).toUpperCase() + text.slice(1))],
  ["Uncapitalize/1", recased((text) => text.charAt(0).toLowerCase() + text.slice(1))],
]);

const FOR_A_CHECKER = /^(?:ReturnType|Parameters|InstanceType|ConstructorParameters|Awaited)$/;

export function describeGlobal(
  resolver: TypeResolver,
  name: Token,
  types: readonly TypeDescription[],
  site: TypeSite,
): TypeDescription {
  const { text } = name;
  const use = { resolver, at: name, site };
  const [first, second] = types;
  const structure = STRUCTURES.get(`${text}/${types.length}`);
  if (structure !== undefined) return structure(use, first, second);
  const utility = UTILITIES.get(`${text}/${types.length}`);
  const target = (): TypeDescription => {
    if (utility) return resolver.remember(text, types, name, () => utility(use, first, second));
    if (CLASSES.test(text)) return { kind: "instance", name: text, at: name };
    return unresolved(
      FOR_A_CHECKER.test(text)
        ? `only a type checker can work out \`${text}\``
        : `\`${text}\` is neither declared nor imported in its file`,
      name,
    );
  };
  return {
    kind: "reference",
    name,
    site,
    isUtility: utility !== undefined,
    arguments: types,
    target,
    at: name,
  };
}

function pick(use: GlobalUse, type: TypeDescription, keys: TypeDescription): TypeDescription {
  const { resolver, at } = use;
  const unknown = resolver
    .membersOf(keys)
    .find(({ kind }) => kind === "unresolved" || kind === "parameter");
  return unknown
    ? inapplicable("the keys", unknown, at)
    : mapKeys(resolver, keys, use, resolver.open(type));
}

function record(use: GlobalUse, keys: TypeDescription, value: TypeDescription): TypeDescription {
  const object = mapKeys(use.resolver, keys, { ...use, value: () => value });
  return { ...object, hasNamedKeys: keys.kind === "reference" && object.indexes.length === 0 };
}

/** The members of a union. Those that are no unions themselves keep their names. */
function namedCases({ resolver }: GlobalUse, type: TypeDescription): TypeDescription[] {
  return resolver
    .membersOf(type, (named) => !["union", "boolean"].includes(resolver.open(named).kind))
    .flatMap((member) => (member.kind === "boolean" ? casesOf(resolver, member) : member));
}

function nonNullable(use: GlobalUse, type: TypeDescription): TypeDescription {
  const { resolver, at } = use;
  const members = namedCases(use, type).flatMap((member): TypeDescription[] => {
    const open = resolver.open(member);
    if (open.kind === "unknown")
      return [{ kind: "object", fields: [], indexes: [], bases: [], at }];
    return isLiteral(open, null) || isLiteral(open, undefined) ? [] : [member];
  });
  return unionOf(members, at);
}

function filter(
  use: GlobalUse,
  type: TypeDescription,
  other: TypeDescription,
  keeps: boolean,
): TypeDescription {
  const { resolver, at } = use;
  const members = namedCases(use, type).flatMap((member) => {
    const isPart = isPartOf(resolver, member, other);
    if (isPart === undefined) return inapplicable(`\`${at.text}\``, resolver.open(member), at);
    return isPart === keeps ? member : [];
  });
  return unionOf(members, at);
}

function recased(change: (text: string) => string): GlobalType {
  return ({ resolver, at }, type) => {
    const members = resolver
      .membersOf(type)
      .map((member) =>
        "value" in member && typeof member.value === "string"
          ? literal(change(member.value), at)
          : inapplicable(`\`${at.text}\``, member, at),
      );
    return unionOf(members, at);
  };
}
