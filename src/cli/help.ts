import { COMMON_FLAGS } from "./arguments.ts";
import type { Flag } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";

type HelpLine = readonly [written: string, help: string];

function section(title: string, rows: HelpLine[]): string[] {
  if (rows.length === 0) return [];
  const width = Math.max(...rows.map(([written]) => written.length));
  const lines = rows.map(([written, help]) => `  ${written.padEnd(width)}  ${help}`);
  return [[`${title}:`, ...lines].join("\n")];
}

function rowsOf(flags: Readonly<Record<string, Flag>>): HelpLine[] {
  return Object.entries(flags).map(([name, { value, short, help }]) => [
    `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`,
    help,
  ]);
}

export function helpText(): string {
  const usages = COMMANDS.map(({ name, operands, help }): HelpLine => [
    `macro-rules ${name} [OPTIONS] ${operands}`,
    help,
  ]);
  return [
    "Rust's macro_rules! for TypeScript.",
    ...section("Usage", usages),
    ...section("Options", rowsOf(COMMON_FLAGS)),
    ...COMMANDS.flatMap(({ name, flags }) => section(`Options of ${name}`, rowsOf(flags))),
    `Other options are read from "macro-rules" in the project's package.json.`,
  ].join("\n\n");
}
