// Keeps the input in the page's address, so that reloading and going back lose nothing.

import type { Input } from "../messages.ts";
import { hashOf, LinkError } from "./link.ts";

/** Browsers refuse to change the address many times a second. */
const PAUSE_MS = 400;

export class Address {
  #unsaved: Input | null = null;
  #timer: number | undefined;
  /** Packing is asynchronous, and the writes must stay in order. */
  #writes: Promise<unknown> = Promise.resolve();

  edited(input: Input): void {
    this.#unsaved = input;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#save(), PAUSE_MS);
  }

  /** Starts a new entry in the history. `null` stands for what the page starts with. */
  goTo(input: Input | null): void {
    this.#save();
    this.#write(input, "pushState");
  }

  /** The browser has gone to another entry, which the last edit must not replace. */
  left(): void {
    this.#unsaved = null;
  }

  #save(): void {
    if (this.#unsaved !== null) this.#write(this.#unsaved, "replaceState");
    this.#unsaved = null;
  }

  #write(input: Input | null, method: "pushState" | "replaceState"): void {
    this.#writes = this.#writes
      .then(() => (input === null ? addressWith("") : linkTo(input)))
      .catch((error) => (error instanceof LinkError ? addressWith("") : Promise.reject(error)))
      .then((address) => history[method](null, "", address))
      .catch(reportError);
  }
}

/** @throws {LinkError} if the input is too long. */
export async function linkTo(input: Input): Promise<string> {
  return addressWith(await hashOf(input));
}

function addressWith(hash: string): string {
  return location.href.split("#")[0] + hash;
}
