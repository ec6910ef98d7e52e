import { parseArgs } from "node:util";
import type { CfgValue } from "../model/environment.ts";
import { isCfgKey } from "../project/config/options.ts";
import { type Command, type Flag, type Given, UsageError } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";

export const COMMON_FLAGS: Readonly<Record<string, Flag>> = {
  cfg: {
    value: "KEY[=VALUE]",
    help: "set a key for conditional compilation; a repeated key makes a list",
  },
  help: { short: "h", help: "print this text" },
  version: { short: "v", help: "print the version" },
};

export type Invocation = "help" | "version" | (Given & { readonly command: Command });

interface WrittenFlag {
  readonly name: string;
  readonly rawName: string;
  readonly value: string | undefined;
}

/** Flags may come before their command, so those of all commands are read. */
const EVERY_FLAG = Object.fromEntries(
  [COMMON_FLAGS, ...COMMANDS.map(({ flags }) => flags)]
    .flatMap((flags) => Object.entries(flags))
    .map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
);

export function parseInvocation(args: string[]): Invocation {
  const { tokens } = parseArgs({ args, options: EVERY_FLAG, strict: false, tokens: true });
  const words: string[] = [];
  const written: WrittenFlag[] = [];
  const settings: string[] = [];
  let programArguments: string[] = [];

  for (const token of tokens) {
    if (token.kind === "positional") {
      words.push(token.value);
      if (words.length < 2 || commandNamed(words[0]).operands !== "FILE [ARGS]") continue;
      programArguments = args.slice(token.index + 1);
      break;
    }
    if (token.kind !== "option") continue;
    if (token.name === "help" || token.name === "version") return token.name;
    if (token.name === "cfg") settings.push(token.value ?? "");
    else written.push(token);
  }

  const command = commandNamed(words.at(0));
  const operands = words.slice(1);
  const flags = new Map(written.map((flag) => [flag.name, valueOf(flag, command)]));
  const options = { cfg: parseCfg(settings) };
  const valuesOf = (name: string): string[] =>
    written.filter((flag) => flag.name === name).map((flag) => valueOf(flag, command));
  const file = fileAmong(operands, command);
  return { command, file, operands, flags, valuesOf, options, programArguments };
}

function commandNamed(name: string | undefined): Command {
  const command = COMMANDS.find((each) => each.name === name);
  if (command !== undefined) return command;
  const problem = name === undefined ? "a command is needed" : `there is no command \`${name}\``;
  const names = new Intl.ListFormat("en-GB").format(COMMANDS.map((each) => `\`${each.name}\``));
  throw new UsageError(`${problem}; the commands are ${names}`);
}

function fileAmong([file, extra]: (string | undefined)[], command: Command): string | undefined {
  const { name, operands } = command;
  if (!file && operands.startsWith("FILE")) throw new UsageError(`\`${name}\` needs a file`);
  if (file !== undefined && operands === "") {
    throw new UsageError(`\`${name}\` takes no file, but got \`${file}\``);
  }
  if (extra !== undefined && operands.includes("FILE"))
    throw new UsageError(`\`${name}\` takes one file, not also \`${extra}\``);
  return file;
}

function valueOf({ name, rawName, value }: WrittenFlag, command: Command): string {
  if (!Object.hasOwn(command.flags, name)) {
    throw new UsageError(`there is no option \`${rawName}\` for \`${command.name}\``);
  }
  const wanted = command.flags[name].value;
  if (wanted && !value)
    throw new UsageError(`\`${rawName}\` takes a value: \`--${name} ${wanted}\``);
  if (!wanted && value !== undefined) throw new UsageError(`\`${rawName}\` takes no value`);
  return value ?? "";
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
