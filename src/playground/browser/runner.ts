// Runs the engine in a worker. Only the newest input is ever reported on.

import type { Input, PageReport } from "../messages.ts";

/** The pause in typing after which an input is expanded. */
const PAUSE_MS = 120;

export interface Listener {
  reported(report: PageReport): void;
  crashed(message: string): void;
}

export class Runner {
  readonly #listener: Listener;
  readonly #url = URL.createObjectURL(new Blob([WORKER_CODE], { type: "text/javascript" }));
  #worker = this.#start();
  #isBusy = false;
  #timer: number | undefined;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  expand(input: Input, when: "now" | "after-pause"): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#send(input), when === "now" ? 0 : PAUSE_MS);
  }

  #send(input: Input): void {
    // An expansion cannot be interrupted, so one that is out of date ends with its worker.
    if (this.#isBusy) {
      this.#worker.terminate();
      this.#worker = this.#start();
    }
    this.#timer = undefined;
    this.#isBusy = true;
    this.#worker.postMessage(input);
  }

  #start(): Worker {
    const worker = new Worker(this.#url);
    const isWanted = (): boolean => worker === this.#worker && this.#timer === undefined;
    worker.addEventListener("message", ({ data }: MessageEvent<PageReport>) => {
      if (worker === this.#worker) this.#isBusy = false;
      if (isWanted()) this.#listener.reported(data);
    });
    // It stays busy, and so is replaced for the next input.
    worker.addEventListener("error", ({ message }) => {
      if (isWanted()) this.#listener.crashed(message || "the worker did not start");
    });
    return worker;
  }
}
