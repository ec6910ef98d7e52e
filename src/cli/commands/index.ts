import type { Command } from "../command.ts";
import { build } from "./build.ts";
import { check } from "./check.ts";
import { collect } from "./collect.ts";
import { eject } from "./eject.ts";
import { expand } from "./expand.ts";
import { init } from "./init.ts";
import { playground } from "./playground.ts";
import { run } from "./run.ts";

export const COMMANDS: readonly Command[] = [
  init,
  expand,
  run,
  check,
  build,
  collect,
  eject,
  playground,
];
