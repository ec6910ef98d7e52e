import type { Command } from "../command.ts";
import { check } from "./check.ts";
import { expand } from "./expand.ts";
import { playground } from "./playground.ts";
import { run } from "./run.ts";

export const COMMANDS: readonly Command[] = [expand, run, check, playground];
