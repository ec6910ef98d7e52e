// What the attributes that are no macros take: the expander's own, and those of the standard derives.

import { HELPER_ATTRIBUTES, type HelperOption } from "../../expansion/derives/options.ts";

export interface OptionDocs {
  /** How it is written, such as `rename = "name"`. */
  readonly usage: string;
  readonly docs: string;
  /** What may stand in its parentheses. */
  readonly options?: OptionTable;
}

export type OptionTable = Readonly<Record<string, OptionDocs>>;

export const BUILT_IN_ATTRIBUTE_DOCS: OptionTable = {
  cfg: {
    usage: "cfg(predicate)",
    docs: 'Drops what follows unless the predicate holds: `key`, `key = "value"`, `all(…)`, `any(…)` or `not(…)`.',
  },
  cfg_attr: {
    usage: "cfg_attr(predicate, attribute, …)",
    docs: "Applies the attributes if the predicate holds.",
  },
  derive: {
    usage: "derive(Name, …)",
    docs: "Keeps the class, interface, type, enum or function, and adds what each derive writes for it.",
  },
  doc: { usage: 'doc = "text"', docs: "Writes a doc comment." },
  macro_export: { usage: "macro_export", docs: "Exports the `macro_rules!` that follows." },
  proc_macro: {
    usage: "proc_macro",
    docs: "Makes an exported function `(input, context)` a macro, called as `name!(…)`.",
  },
  proc_macro_attribute: {
    usage: "proc_macro_attribute",
    docs: "Makes an exported function `(args, item, context)` an attribute, written as `#[name(…)]`.",
  },
  proc_macro_derive: {
    usage: "proc_macro_derive(attributes(name, …))",
    docs: "Makes an exported function `(item, context)` a derive, written as `#[derive(Name)]`.",
    options: {
      attributes: { usage: "attributes(name, …)", docs: "The helper attributes that it reads." },
    },
  },
};

export const PREDICATE_DOCS: OptionTable = {
  all: { usage: "all(predicate, …)", docs: "Holds if each predicate does." },
  any: { usage: "any(predicate, …)", docs: "Holds if some predicate does." },
  not: { usage: "not(predicate)", docs: "Holds if the predicate does not." },
};

export const HELPER_ATTRIBUTE_DOCS: OptionTable = Object.fromEntries(
  HELPER_ATTRIBUTES.map(({ name, docs, options }) => [
    name,
    {
      usage: `${name}(…)`,
      docs,
      options: Object.fromEntries(options.map((option) => [option.name, docsOf(option)])),
    },
  ]),
);

/** The keys in an option's parentheses are known from its usage, as in `range(min = 1, max = 9)`. */
function docsOf({ usage, docs, places }: HelperOption): OptionDocs {
  const keys = usage.match(/(?<=[(,] ?)\w+(?= =)/g) ?? [];
  return {
    usage,
    docs: `${docs} For a ${places.join(" or ")}.`,
    options: Object.fromEntries(keys.map((key) => [key, { usage, docs }])),
  };
}
