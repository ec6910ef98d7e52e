// `macro-rules init`: works out what connects each of a project's tools.

import type { Manifest } from "../../project/config/manifest.ts";
import { connectBundlers, setUpVitest } from "./bundlers.ts";
import { explainConflicts } from "./conflicts.ts";
import { connectNext } from "./next.ts";
import { Survey } from "./survey.ts";
import { connectEslint, connectGit, connectJest, connectPrettier } from "./tools.ts";
import { connectEditor, replaceTsc } from "./typescript.ts";

const STEPS: readonly ((survey: Survey) => void)[] = [
  explainConflicts,
  connectBundlers,
  setUpVitest,
  replaceTsc,
  connectNext,
  connectEditor,
  connectEslint,
  connectPrettier,
  connectJest,
  connectGit,
];

/** Nothing is written yet. */
export function surveyProject(manifest: Manifest): Survey {
  const survey = new Survey(manifest);
  for (const step of STEPS) step(survey);
  return survey;
}
