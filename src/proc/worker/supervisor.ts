// Starts the thread for build-time code, and reports its death. The thread that waits for an answer
// cannot do that itself: it is blocked, and sees no events.

import { SHARE_ENV, Worker, workerData } from "node:worker_threads";
import { signal, type SupervisorData } from "../../project/build-time/channel.ts";
import { ownFile } from "../../project/own-files.ts";

const MEMORY_MB = 1024;

const { channel, exitPort: exits } = workerData as SupervisorData;
const worker = new Worker(ownFile("proc/worker/main.js"), {
  workerData: channel,
  transferList: [channel.port],
  env: SHARE_ENV,
  execArgv: ["--experimental-vm-modules", "--no-warnings"],
  resourceLimits: { maxOldGenerationSizeMb: MEMORY_MB },
});

let cause: string | undefined;
worker.on("error", (error: NodeJS.ErrnoException) => {
  cause =
    error?.code === "ERR_WORKER_OUT_OF_MEMORY"
      ? `ran out of memory, at ${MEMORY_MB} MB`
      : `threw ${String(error)}`;
});
worker.on("exit", (code) => signal(exits, channel.state, cause ?? `exited with code ${code}`));
