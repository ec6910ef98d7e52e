import { BUNDLERS } from "./bundlers.ts";
import { PACKAGES } from "./packages.ts";
import { REFERENCE } from "./reference.ts";
import { REPOSITORY_COMMANDS } from "./repository.ts";
import type { Recipes } from "./support.ts";
import { TOOLS } from "./tools.ts";

export const RECIPES: Recipes = {
  ...BUNDLERS,
  ...PACKAGES,
  ...REFERENCE,
  ...REPOSITORY_COMMANDS,
  ...TOOLS,
};
