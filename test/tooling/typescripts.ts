import { join } from "node:path";
import { createProject, type Files, REPOSITORY } from "../support/project.ts";

/** The repository's copy of each version. */
export const TYPESCRIPTS = { "5.9": "typescript-5", "6": "typescript", "7": "typescript-7" };

export const STRICT = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  target: "es2023",
  lib: ["es2023"],
  module: "preserve",
  types: [],
  skipLibCheck: true,
  noEmit: true,
};

const CONSOLE = "declare const console: { log(...values: unknown[]): void };";

/** A project whose own TypeScript is of this version. */
export function typedProject(version: string, files: Files, whenFinished?) {
  const project = createProject(
    { "tsconfig.json": { compilerOptions: STRICT }, "console.d.ts": CONSOLE, ...files },
    whenFinished,
  );
  project.link("node_modules/typescript", join(REPOSITORY, "node_modules", TYPESCRIPTS[version]));
  return project;
}

export const MACROS = `function scale(n: number): number {
  return n * 2;
}

/** Adds a number to its double. */
export macro_rules! triple { ($x:expr) => { scale($x) + $x } }
export macro_rules! pair { ($x:expr) => { [$x, $x] } }
export macro_rules! shout { ($x:expr) => { $x.toUpperCase() } }
export macro_rules! unwrap {
  ($result:expr) => {{
    const r = $result;
    if (!r.ok) return r;
    r.value
  }};
}
`;

/** Uses all that must give no error. */
export const CORRECT = `import {
  assert, assert_eq, assert_ne, block, Clone, comptime, dbg, Debug, debug_assert, Default,
  Deserialize, Eq, format, match, panic, pascal, println, Serialize, todo, unreachable, vec,
} from "macro-rules/std";
import { triple, unwrap } from "./macros";

#[derive(Debug, Clone, Eq, Default, Serialize, Deserialize)]
export interface User { name: string; tags: string[]; born?: Date }

macro_rules! first { ($x:expr) => {{ const [used, unused] = [$x, 0]; used }} }
export const one: number = first!(1);

type Shape = { kind: "circle"; r: number } | { kind: "square"; side: number };
type Result = { ok: true; value: number } | { ok: false; error: string };
export class pascal!(some_name) {}

export function area(shape: Shape): number {
  return match!(shape, { { kind: "circle", r } => r * r, { kind: "square", side } => side });
}

export function total(a: Result, b: Result, name: string | null): Result {
  const onlyInDebug = 1;
  debug_assert!(onlyInDebug > 0, "{} is wrong", onlyInDebug);
  assert!(name !== null);
  assert_eq!(name.length, 3);
  assert_ne!(vec![0; 2], vec![1, 2]);
  println!("{name:>8} {:?}", dbg!(a));
  const onlyOnServer = 2;
  #[cfg(false)]
  void onlyOnServer;
  if (option_env!("MODE") === "x" || file!() === "other") todo!();
  const text: string = format!("{:.2}", block! { const half = 0.5; half * comptime!(2 + 2) });
  if (text === "") panic!("empty");
  return text ? { ok: true, value: unwrap!(a) + triple!(unwrap!(b)) } : unreachable!();
}
`;
