// Where the text of imported modules comes from.

import { readFileSync } from "node:fs";
import { FileStamps } from "./file-stamps.ts";

export interface FileVersion {
  /** `undefined` if the file cannot be read. */
  readonly text: string | undefined;
  /** Whether reading it again would give the same. */
  isCurrent(): boolean;
}

export type FileReader = (path: string) => FileVersion;

export const readFromDisk: FileReader = (path) => {
  const stamps = new FileStamps();
  stamps.add(path);
  const isCurrent = (): boolean => stamps.areCurrent();
  try {
    return { text: readFileSync(path, "utf8"), isCurrent };
  } catch {
    return { text: undefined, isCurrent };
  }
};

/** Gives the text of a file that counts instead of the disk's, such as one that is open in an editor. */
export type Overlay = (path: string) => string | undefined;

export function readThrough(overlay: Overlay): FileReader {
  return (path) => {
    const text = overlay(path);
    if (text !== undefined) return { text, isCurrent: () => overlay(path) === text };
    const saved = readFromDisk(path);
    return { text: saved.text, isCurrent: () => overlay(path) === undefined && saved.isCurrent() };
  };
}
