import { parseArgs } from "node:util";
import { type CfgValue, type Options, isCfgKey } from "../project/options.ts";

export const HELP = `Rust's macro_rules! for TypeScript.

Usage:
  macro-rules expand [OPTIONS] FILE      print the file with its macros expanded
  macro-rules run [OPTIONS] FILE [ARGS]  run the file in Node

Options:
  --cfg KEY[=VALUE]  set a key for conditional compilation; a repeated key makes a list
  -h, --help         print this text
  -v, --version      print the version

Other options are read from "macro-rules" in the project's package.json.
`;

export type Invocation =
  | { readonly command: "help" | "version" }
  | {
      readonly command: "expand" | "run";
      readonly file: string;
      readonly options: Options;
      readonly programArguments: string[];
    };

export class UsageError extends Error {}

const FLAGS = {
  cfg: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function parseInvocation(args: string[]): Invocation {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const words: string[] = [];
  const settings: string[] = [];
  let programArguments: string[] = [];

  for (const token of tokens) {
    if (token.kind === "positional") {
      words.push(token.value);
      if (words[0] !== "run" || words.length < 2) continue;
      programArguments = args.slice(token.index + 1);
      break;
    }
    if (token.kind !== "option") continue;
    if (token.name === "help" || token.name === "version") return { command: token.name };
    if (token.name !== "cfg") throw new UsageError(`there is no option \`${token.rawName}\``);
    settings.push(token.value ?? "");
  }

  const cfg = parseCfg(settings);
  const [command, file, extra] = words as (string | undefined)[];
  if (command === undefined) throw new UsageError("a command is needed: `expand` or `run`");
  if (command !== "expand" && command !== "run") {
    throw new UsageError(
      `there is no command \`${command}\`; the commands are \`expand\` and \`run\``,
    );
  }
  if (!file) throw new UsageError(`\`${command}\` needs a file`);
  if (extra !== undefined) throw new UsageError(`\`expand\` takes one file, not also \`${extra}\``);
  return { command, file, options: { cfg }, programArguments };
}

function parseCfg(settings: string[]): Record<string, CfgValue> {
  const values = new Map<string, string[]>();
  for (const setting of settings) {
    const [key, ...parts] = setting.split("=");
    if (!isCfgKey(key)) {
      throw new UsageError(
        `\`--cfg\` takes KEY or KEY=VALUE, where KEY is an identifier, not "${setting}"`,
      );
    }
    values.set(key, [...(values.get(key) ?? []), parts.length > 0 ? parts.join("=") : "true"]);
  }
  return Object.fromEntries([...values].map(([key, texts]) => [key, cfgValueOf(key, texts)]));
}

function cfgValueOf(key: string, texts: string[]): CfgValue {
  const booleans = texts.filter((text) => text === "true" || text === "false");
  if (booleans.length === 0) return texts.length === 1 ? texts[0] : texts;
  if (booleans.length === texts.length) return texts.at(-1) === "true";
  throw new UsageError(`\`--cfg ${key}\` is given both as a boolean and as a string`);
}
