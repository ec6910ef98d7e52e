import { writeSync } from "node:fs";

export const STANDARD_ERROR = 2;

/** Writes at once: what another thread puts in `process.stderr` is lost if the program ends. */
export function printToStandardError(text: string | Buffer): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(STANDARD_ERROR, rest));
    } catch (error) {
      // A pipe that is full takes more in a moment; a closed one never does.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}
