import type { doc, Parser, Plugin, Printer } from "prettier";
import { requirePeer } from "../../project/peers.ts";
import { AST_FORMAT, parserFor } from "./parser.ts";
import { printerFor } from "./printer.ts";

const fromPrettier = <Module>(path: string): Module =>
  requirePeer("prettier", "prettier", `/${path}`);

/** Prettier takes a function in place of a parser or printer, and calls it for each file. */
function lazy<Part>(make: () => Part): Part {
  let part: Part | undefined;
  return (() => (part ??= make())) as Part;
}

function lazyParser(name: string, module: string): Parser {
  return lazy(() => parserFor(name, fromPrettier<Plugin>(`plugins/${module}`).parsers![name]));
}

/** The Prettier plugin. It formats the code around macro syntax, and within the standard macros. */
const plugin: Plugin = {
  languages: [
    { name: "TypeScript with macros", parsers: ["typescript"], extensions: [".tsm", ".tsmx"] },
  ],
  parsers: {
    typescript: lazyParser("typescript", "typescript"),
    babel: lazyParser("babel", "babel"),
    "babel-ts": lazyParser("babel-ts", "babel"),
  },
  printers: {
    [AST_FORMAT]: lazy<Printer>(() =>
      printerFor(
        fromPrettier<Plugin>("plugins/estree").printers!.estree,
        fromPrettier<typeof doc>("doc"),
      ),
    ),
  },
};

export default plugin;
