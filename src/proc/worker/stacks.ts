// Finds the places in the project's source for the lines of a stack.

import type { CodePosition } from "../../model/protocol.ts";
import { pathFrom } from "../../project/paths.ts";
import { type AnySourceMap, originalPlace } from "../../project/source-maps.ts";
import { fileOfModule } from "./inputs.ts";

const FRAME = /^\s+at (?:(.*?) \()?(?:async )?(.*):(\d+):(\d+)\)?$/;

export class Stacks {
  /** By a module's identifier. */
  readonly maps = new Map<string, AnySourceMap>();
  readonly #root: string;
  readonly #positions = new Map<string, CodePosition | null>();

  constructor(root: string) {
    this.#root = root;
  }

  /** The frames that are in the project's code. */
  framesOf(stack: string): string[] {
    return stack.split("\n").flatMap((frame) => {
      const position = this.positionOf(frame);
      if (position === null) return [];
      const callee = FRAME.exec(frame)?.[1]?.replace("Module.", "");
      const where = `${position.name}:${position.line}:${position.column}`;
      return callee === undefined ? `at ${where}` : `at ${callee} (${where})`;
    });
  }

  positionOf(frame: string): CodePosition | null {
    if (!this.#positions.has(frame)) this.#positions.set(frame, this.#find(frame));
    return this.#positions.get(frame) ?? null;
  }

  #find(frame: string): CodePosition | null {
    const [, , identifier = "", line, column] = FRAME.exec(frame) ?? [];
    const map = this.maps.get(identifier);
    const place = map && originalPlace(map, { line: Number(line), column: Number(column) - 1 });
    if (place === undefined) return null;
    const file = fileOfModule(identifier);
    return { file, name: pathFrom(this.#root, file), line: place.line, column: place.column + 1 };
  }
}
