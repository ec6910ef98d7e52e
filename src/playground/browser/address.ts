// Keeps the input in the page's address, so that reloading and going back lose nothing.
//
// The address lags behind: packing is asynchronous, and browsers refuse to change it many times a
// second. Until it has caught up, the edit is a draft in the tab's storage, which is written at once.

import type { Input } from "../messages.ts";
import { hashOf, LinkError, type SavedInput, savedInputOf } from "./link.ts";

const PAUSE_MS = 400;

export class Address {
  readonly #home: Input;
  readonly #file: Input | null;
  readonly #overflowed: () => void;
  #latest: SavedInput | null = null;
  #timer: number | undefined;

  /** `home` is what an address without `#` opens, and `file` what the page was started with. */
  constructor(home: Input, file: Input | null, overflowed: () => void) {
    this.#home = home;
    this.#file = file;
    this.#overflowed = overflowed;
  }

  /** @throws {LinkError} */
  async read(): Promise<Input> {
    const draft = useStorage((storage) => storage.getItem(currentEntry()));
    if (!draft && location.hash === "") return this.#home;
    const saved: SavedInput = draft ? JSON.parse(draft) : await savedInputOf(location.hash);
    const source = saved.source ?? this.#textOfFile(saved.name);
    if (source === undefined)
      throw new LinkError(
        `This address is for ${saved.name}, which the page was not started with.`,
      );
    const input = { ...saved, source };
    if (draft) this.edited(input);
    return input;
  }

  edited(input: Input): void {
    const { name, source, cfg } = input;
    const saved = source === this.#textOfFile(name) ? { name, cfg } : input;
    const entry = currentEntry();
    useStorage((storage) => storage.setItem(entry, JSON.stringify(saved)));
    this.#latest = saved;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#write(saved, entry, this.#isHome(input)), PAUSE_MS);
  }

  /** Starts a new entry in the history. */
  goTo(input: Input): void {
    history.pushState(null, "", addressWith(""));
    this.edited(input);
  }

  /** Puts a link in the address bar, and keeps it there until the next edit. */
  share(hash: string): void {
    this.#latest = null;
    history.replaceState(history.state, "", addressWith(hash));
  }

  async #write(saved: SavedInput, entry: string, isHome: boolean): Promise<void> {
    const hash = isHome ? "" : await hashOf(saved);
    if (saved !== this.#latest || entry !== history.state) return;
    history.replaceState(entry, "", addressWith(hash ?? ""));
    if (hash === null) this.#overflowed();
    else useStorage((storage) => storage.removeItem(entry));
  }

  #isHome({ name, source, cfg }: Input): boolean {
    const home = this.#home;
    return name === home.name && source === home.source && cfg === home.cfg;
  }

  /** The menu of languages changes a name's extension. */
  #textOfFile(name: string): string | undefined {
    const stemOf = (each: string): string => each.replace(/\w+$/, "");
    const file = this.#file;
    return file !== null && stemOf(file.name) === stemOf(name) ? file.source : undefined;
  }
}

export function addressWith(hash: string): string {
  return location.href.split("#")[0] + hash;
}

/** The key of this entry of the history. It outlasts a reload. */
function currentEntry(): string {
  if (typeof history.state !== "string")
    history.replaceState(`macro-rules draft ${Math.random()}`, "");
  return history.state;
}

/** The storage may be blocked or full. The address then has to do. */
function useStorage<Result>(use: (storage: Storage) => Result): Result | null {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}
