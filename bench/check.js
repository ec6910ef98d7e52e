// `macro-rules check` on the corpus, beside tsc on the same project expanded by hand.

import { join } from "node:path";
import { writeCorpus } from "./corpus.js";
import {
  link,
  median,
  milliseconds,
  node,
  printRow,
  printTitle,
  REPOSITORY,
  temporaryProject,
  timeInTurns,
} from "./support.js";

const ROUNDS = 5;
const TYPESCRIPTS = { 5.9: "typescript-5", 6: "typescript", 7: "typescript-7" };
const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, target: "es2023", module: "preserve", noEmit: true, types: [] },
});

printTitle(`Type checking: the median of ${ROUNDS} runs`);
printRow("", "tsc", "check", "ratio");
for (const [version, name] of Object.entries(TYPESCRIPTS).toSorted()) {
  const root = temporaryProject({
    "ours/tsconfig.json": TSCONFIG,
    "plain/tsconfig.json": TSCONFIG,
  });
  writeCorpus(root);
  link(root, "typescript", join(REPOSITORY, "node_modules", name));
  // Either fails if it finds an error.
  const tasks = [
    () => node(["node_modules/typescript/bin/tsc", "-p", "plain"], root),
    () => node([join(REPOSITORY, "dist/cli/main.js"), "check", "-p", "ours"], root),
  ];
  const [tsc, check] = (await timeInTurns(tasks, ROUNDS)).map(median);
  printRow(
    `TypeScript ${version}`,
    milliseconds(tsc),
    milliseconds(check),
    (check / tsc).toFixed(2),
  );
}
