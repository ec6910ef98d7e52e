import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { ResolvedType } from "../../expansion/types/plain.ts";
import { localNameFor, type MacroRequest } from "../../model/protocol.ts";
import { statPath } from "../../project/paths.ts";
import type { Token as CoreToken } from "../../syntax/tokens/token.ts";
import type { Context } from "../context.ts";
import { asJson } from "../data.ts";
import { insertion, nameToken } from "../quote.ts";
import { Rejection, type RemarkOptions } from "../rejection.ts";
import { sourceTextOf } from "../source-text.ts";
import { coreOf, type Token, type Tokens, viewsOf } from "../tokens.ts";
import type { RunningCall } from "./call.ts";

const UNWATCHED_FOLDERS = new Set(["node_modules", ".git"]);

export function createContext(call: RunningCall, { caller, cfg }: MacroRequest): Context {
  const pathFromCaller = (path: string): string => resolve(dirname(caller.file), path);
  return {
    file: caller.name,
    cfg(key) {
      call.cfgKeys.push(String(key));
      return Object.hasOwn(cfg, key) ? cfg[key] : undefined;
    },
    sourceText: (tokens) => sourceTextOf(flatten(tokens)),
    error(at, message, options) {
      throw rejectionOf(at, message, options);
    },
    warn: (at, message, options) =>
      void call.warnings.push(call.wire.remarkOf(rejectionOf(at, message, options))),
    async expand(tokens) {
      const answer = await call.ask("expand", flatten(tokens));
      return viewsOf(answer.tokens);
    },
    async resolveType(tokens) {
      const answer = await call.ask("resolve-type", flatten(tokens));
      return answer.data as ResolvedType;
    },
    import: (specifier, name) => nameToken(localNameFor(name), { kind: "import", specifier, name }),
    beside(type, prefix) {
      const path = flatten(type);
      return nameToken(prefix + path.at(-1)?.text, { kind: "beside", type: path, prefix });
    },
    hoist: (expression) => nameToken("hoisted", { kind: "hoist", value: insertion(expression) }),
    addAsset({ type, content }) {
      if (type !== "css" || typeof content !== "string")
        throw new TypeError(
          'addAsset takes { type: "css", content }, with a string as the content',
        );
      call.assets.push({ type, content });
    },
    collect(key, data) {
      if (typeof key !== "string") throw new TypeError("collect takes a string as its key");
      call.collected.push({ key, data: asJson(data) });
    },
    readFile(path) {
      const file = pathFromCaller(path);
      call.files.add(file);
      return call.settings.files?.[file] ?? readFileSync(file, "utf8");
    },
    watch: (path) => watch(pathFromCaller(path), call),
  };
}

function flatten(tokens: Token | Tokens): CoreToken[] {
  return coreOf([tokens].flat(Infinity as 1));
}

function rejectionOf(
  at: Token | Tokens | undefined,
  message: string,
  options?: RemarkOptions,
): Rejection {
  return new Rejection([at ?? []].flat(), String(message), options);
}

/** Hosts watch a folder in different ways, but all can watch each file, and each list of entries. */
function watch(path: string, call: RunningCall): void {
  call.files.add(path);
  if (!statPath(path)?.isDirectory()) return;
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    const inner = join(path, entry.name);
    if (!entry.isDirectory()) call.files.add(inner);
    else if (!UNWATCHED_FOLDERS.has(entry.name)) watch(inner, call);
  }
}
