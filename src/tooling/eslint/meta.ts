import { PLUGIN_NAME } from "../../hosts/shared/plugin-name.ts";
import { require } from "../../project/lazy-imports.ts";

const { version } = require(`${PLUGIN_NAME}/package.json`) as { version: string };

/** ESLint's cache and `--print-config` know a processor or parser by this. */
export const META = { name: PLUGIN_NAME, version };
