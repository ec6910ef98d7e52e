// `run` passes its options in the URL of `register`, since workers and forks inherit `--import`.

import type { Options } from "../../project/config/options.ts";
import { ownFile } from "../../project/own-files.ts";

export function registerUrl(options: Options): string {
  return `${ownFile("hosts/register.js")}?${new URLSearchParams({ options: JSON.stringify(options) })}`;
}

export function optionsInUrl(url: string): Options {
  return JSON.parse(new URL(url).searchParams.get("options") ?? "{}");
}
