// node --import macro-rules/register app.tsm; Deno takes the same flag, and Bun `--preload`.

import { registerWithNode } from "./node/install.ts";
import { optionsInUrl } from "./node/register-url.ts";
import { printIfBuildError } from "./shared/terminal.ts";

const options = optionsInUrl(import.meta.url);

if ("Bun" in globalThis) {
  const { bunPlugin } = await import("./bun/plugin.ts");
  Reflect.get(globalThis, "Bun").plugin(bunPlugin(options));
} else await registerWithNode(options);

// A build error would be shown with a stack that says nothing about the user's code.
process.on("uncaughtExceptionMonitor", (error) => {
  const isFatal = process.listenerCount("uncaughtException") === 0;
  if (isFatal && printIfBuildError(error)) process.exit(1);
});
