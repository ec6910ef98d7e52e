// The versions and the tools that do not go with macros, and what serves in their place.

import { LEAST_VERSIONS } from "../../project/config/peer-versions.ts";
import { apiOf } from "../check/compiler.ts";
import type { Survey } from "./survey.ts";

/** They have parsers of their own, and no hook for other syntax. */
const CLOSED_TOOLS = ["oxlint", "oxfmt", "@biomejs/biome"];

export function explainConflicts(survey: Survey): void {
  const { steps, notes } = survey;
  if (survey.versionOf("macro-rules") === undefined && !survey.dependsOn("macro-rules"))
    steps.push(`Install the package: ${survey.install("macro-rules")}.`);
  explainTypeScript(survey);
  for (const [name, least] of Object.entries(LEAST_VERSIONS)) {
    const version = survey.dependsOn(name) ? survey.versionOf(name) : undefined;
    if (version === undefined || version.localeCompare(least, "en", { numeric: true }) >= 0)
      continue;
    steps.push(
      `${name} ${version} is too old for macros; ${least} or later serves. Run ${survey.install(`${name}@latest`)}.`,
    );
  }
  for (const name of ["vue-tsc", "svelte-check"].filter((each) => survey.dependsOn(each))) {
    notes.push(
      `${name} reads no macros and no .tsm files. \`macro-rules check\` does, but leaves out components.`,
    );
  }
  const closed = CLOSED_TOOLS.filter((name) => survey.dependsOn(name));
  if (closed.length > 0) {
    const names = new Intl.ListFormat("en-GB").format(closed);
    notes.push(`${names} cannot read macros, so write those only in .tsm and .tsmx files.`);
  }
}

function explainTypeScript(survey: Survey): void {
  const version = survey.versionOf("typescript");
  if (version === undefined) return;
  const api = apiOf(version);
  const isNative = Number.parseInt(version) >= 7;
  const hasTypedLint = survey.dependsOn("typescript-eslint");
  const run = (range: string): string => `Run ${survey.install(`typescript@${range}`)}.`;
  if (isNative && hasTypedLint) {
    survey.steps.push(
      `typescript-eslint needs a TypeScript below 6.1, and this project has ${version}. 6.0 serves both it and macros. ${run("~6.0")}`,
    );
  } else if (isNative && api === undefined) {
    survey.steps.push(
      `TypeScript ${version} has no API, so \`macro-rules check\` cannot use it; 7.1 serves. ${run("~7.1")}`,
    );
  } else if (api === undefined) {
    survey.steps.push(
      `TypeScript ${version} is too old for \`macro-rules check\`; 5.9, 6 and 7.1 serve. ${run("~5.9")}`,
    );
  }
}
