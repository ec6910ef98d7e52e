import { printDiagnostics } from "../../hosts/shared/terminal.ts";
import { findManifest } from "../../project/config/manifest.ts";
import { pathFrom } from "../../project/paths.ts";
import type { FrozenInput, FrozenVariables } from "../../tooling/eject/inputs.ts";
import type { FileChange } from "../../tooling/rewrite/changes.ts";
import { type Command, fail, type Given, pathsNamed, UsageError } from "../command.ts";
import { printDiff, printList } from "../dialogue.ts";

export const eject: Command = {
  name: "eject",
  operands: "[PATHS]",
  help: "turn the project, or these files and folders, into plain TypeScript",
  flags: {
    env: { value: "NAME=VALUE", help: "the value that an environment variable keeps for good" },
    unset: { value: "NAME", help: "an environment variable that counts as not set" },
    "dry-run": { help: "show the changes, and make none" },
    force: { help: "change even files that Git could not bring back" },
  },

  async main(given: Given): Promise<void> {
    const { flags, operands, options } = given;
    const variables = variablesOf(given);
    const root = findManifest(process.cwd())?.folder ?? process.cwd();
    const paths = pathsNamed(operands);
    const { planEject } = await import("../../tooling/eject/eject.ts");
    const request = { root, paths: paths.length > 0 ? paths : [root], options, variables };
    const { inputs, changes, warnings, steps, isWhole } = await planEject(request);
    requireValues(inputs.filter(({ value }) => value === undefined));
    printDiagnostics(warnings);
    if (changes.all.length === 0) return console.log("There is nothing to eject.");

    const isDry = flags.has("dry-run");
    if (isDry) printDiff(changes.diff(process.cwd()));
    else {
      if (!flags.has("force")) await requireCommitted(root, changes.all);
      changes.commit();
    }
    printList(isDry ? "Would change" : "Changed", changes.all.map(describe));
    printList(
      "Fixed for good",
      inputs.map(({ name, value, place }) => `${name} is ${value} (${place})`),
    );
    const last = isWhole ? "Uninstall macro-rules, and run" : "Run";
    printList("Left for you to do", [...steps, `${last} your type check and your tests.`]);
  },
};

function variablesOf({ valuesOf }: Given): FrozenVariables {
  const set = valuesOf("env").map((setting): [string, string] => {
    const [name, ...value] = setting.split("=");
    if (name !== "" && value.length > 0) return [name, value.join("=")];
    throw new UsageError(`\`--env\` takes NAME=VALUE, not "${setting}"`);
  });
  return new Map([...set, ...valuesOf("unset").map((name) => [name, undefined] as const)]);
}

function requireValues(open: readonly FrozenInput[]): void {
  if (open.length === 0) return;
  const lines = open.map(({ kind, name, place }) => {
    const ways =
      kind === "cfg"
        ? `--cfg ${name}, --cfg ${name}=false or --cfg ${name}=VALUE`
        : `--env ${name}=VALUE or --unset ${name}`;
    return `\n  ${place} reads \`${name}\`: give ${ways}`;
  });
  fail(
    `ejected code keeps one value of each key and variable, and loses the other branches${lines.join("")}`,
  );
}

async function requireCommitted(root: string, changes: readonly FileChange[]): Promise<void> {
  const { uncommitted } = await import("../../tooling/eject/repository.ts");
  const files = uncommitted(
    root,
    changes.flatMap(({ before }) => before?.path ?? []),
  );
  if (files.length === 0) return;
  const names = files.map((file) => `\n  ${pathFrom(process.cwd(), file)}`).join("");
  fail(
    `these files have uncommitted changes, which would be lost; commit them, or give \`--force\`:${names}`,
  );
}

function describe({ before, after }: FileChange): string {
  const [from, to] = [before, after].map((it) => it && pathFrom(process.cwd(), it.path));
  if (from === undefined) return `${to} (new)`;
  if (to === undefined) return `${from} (deleted: it was only for macros)`;
  return from === to ? to : `${from} → ${to}`;
}
