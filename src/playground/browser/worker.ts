import { expandInput } from "../engine.ts";
import type { Input } from "../messages.ts";

addEventListener("message", ({ data }: MessageEvent<Input>) => {
  postMessage(expandInput(data, STANDARD_SOURCES));
});
