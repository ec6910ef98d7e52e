// Changes to a user's files. They are gathered in memory, shown, and then written all or not at all.

import * as fs from "node:fs";
import { dirname } from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { ConfigError } from "../../project/config/options.ts";
import { pathFrom, statFile } from "../../project/paths.ts";

/** A file that is created has no `before`, and one that is deleted no `after`. */
export interface FileChange {
  readonly before: FileState | undefined;
  readonly after: FileState | undefined;
}

interface FileState {
  readonly path: string;
  readonly text: string;
}

const UTF_8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export class Changes {
  /** By the path that each file has on the disk, or else the one that it gets. */
  readonly #files = new Map<string, FileChange>();

  get all(): FileChange[] {
    return [...this.#files.values()].filter(
      ({ before, after }) => before?.path !== after?.path || before?.text !== after?.text,
    );
  }

  /**
   * The text as changed so far, with its byte order mark.
   * @throws {ConfigError} if it could not be written back as it is.
   */
  read(path: string): string | undefined {
    return this.#changeOf(path).after?.text;
  }

  write(path: string, text: string, newPath = this.#changeOf(path).after?.path ?? path): void {
    this.#files.set(path, { ...this.#changeOf(path), after: { path: newPath, text } });
  }

  remove(path: string): void {
    this.#files.set(path, { ...this.#changeOf(path), after: undefined });
  }

  /** A unified diff, with paths from `folder`. */
  diff(folder: string): string {
    const name = (version?: FileState): string =>
      version ? pathFrom(folder, version.path) : "/dev/null";
    const patches = this.all.map(({ before, after }) =>
      createTwoFilesPatch(
        name(before),
        name(after),
        before?.text ?? "",
        after?.text ?? "",
        "",
        "",
        {
          context: 2,
          headerOptions: FILE_HEADERS_ONLY,
        },
      ),
    );
    return patches.join("").replace(/^((?:---|\+\+\+) .*)\t$/gm, "$1");
  }

  /** @throws {ConfigError} if one cannot be made. All files are then as they were. */
  commit(): void {
    const transaction = new Transaction();
    try {
      for (const change of this.all) transaction.make(change);
    } catch (error) {
      transaction.rollBack();
      throw new ConfigError(`${(error as Error).message}\nNo file was changed.`);
    }
    transaction.end();
  }

  #changeOf(path: string): FileChange {
    let change = this.#files.get(path);
    if (change === undefined) {
      const version = statFile(path) && { path, text: textOf(path) };
      this.#files.set(path, (change = { before: version, after: version }));
    }
    return change;
  }
}

function textOf(path: string): string {
  try {
    return UTF_8.decode(fs.readFileSync(path));
  } catch (error) {
    const problem = error instanceof TypeError ? "it is not text in UTF-8" : String(error);
    throw new ConfigError(problem, path);
  }
}

/** An old file is only moved aside until all new ones stand, so even a full disk loses nothing. */
class Transaction {
  readonly #undo: (() => void)[] = [];
  readonly #asides: string[] = [];

  make({ before, after }: FileChange): void {
    const isInPlace = before?.path === after?.path;
    // A file that is edited through a symbolic link stays where it is.
    const real = (path: string): string => (isInPlace ? fs.realpathSync(path) : path);
    const target = after && real(after.path);
    const mode = before && fs.statSync(before.path).mode;
    if (before !== undefined) {
      if (textOf(before.path) !== before.text)
        throw new Error(`${before.path} has changed since it was read.`);
      fs.accessSync(before.path, fs.constants.W_OK);
      this.#moveAside(real(before.path));
    }
    if (after !== undefined && target !== undefined) this.#create(target, after.text, mode);
  }

  rollBack(): void {
    for (const undo of this.#undo.toReversed()) undo();
  }

  end(): void {
    for (const aside of this.#asides) fs.rmSync(aside);
  }

  #moveAside(path: string): void {
    const aside = `${path}.${process.pid}.old`;
    fs.renameSync(path, aside);
    this.#undo.push(() => fs.renameSync(aside, path));
    this.#asides.push(aside);
  }

  #create(path: string, text: string, mode: number | undefined): void {
    const folder = fs.mkdirSync(dirname(path), { recursive: true });
    if (folder !== undefined) this.#undo.push(() => fs.rmSync(folder, { recursive: true }));
    const file = fs.openSync(path, "wx");
    this.#undo.push(() => fs.rmSync(path));
    try {
      fs.writeFileSync(file, text);
      if (mode !== undefined) fs.fchmodSync(file, mode);
    } finally {
      fs.closeSync(file);
    }
  }
}
