import { readFileSync } from "node:fs";
import { dirname, sep } from "node:path";
import { ConfigError, isRecord } from "./options.ts";
import { CLOCK_TICK_MS, statFile } from "../paths.ts";

/** A `package.json`. It stays the same object for as long as the file's text does. */
export class Manifest {
  readonly file: string;
  readonly text: string;
  /** Stands for this file with this text, where answers are compared. */
  readonly identity: { readonly text: string };
  #fields: Record<string, unknown> | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
    this.identity = { text: file + text };
  }

  get folder(): string {
    return dirname(this.file);
  }

  get fields(): Readonly<Record<string, unknown>> {
    try {
      if (this.#fields === undefined) {
        const parsed: unknown = JSON.parse(this.text.replace(/^\uFEFF/, ""));
        this.#fields = isRecord(parsed) ? parsed : {};
      }
      return this.#fields;
    } catch (error) {
      throw new ConfigError((error as Error).message, this.file);
    }
  }
}

const cache = new Map<string, { manifest: Manifest; changedAt: number | undefined }>();

/** The nearest `package.json` in `folder` or above it, as it is on disk now. */
export function findManifest(folder: string): Manifest | undefined {
  for (let current = folder; ; current = dirname(current)) {
    const manifest = read(`${current}${current.endsWith(sep) ? "" : sep}package.json`);
    if (manifest !== undefined || current === dirname(current)) return manifest;
  }
}

function read(file: string): Manifest | undefined {
  const stats = statFile(file);
  if (stats === undefined) return undefined;
  const known = cache.get(file);
  if (known?.changedAt === stats.ctimeMs) return known.manifest;

  const settled = Date.now() - stats.ctimeMs > CLOCK_TICK_MS;
  const text = readFileSync(file, "utf8");
  const manifest = known?.manifest.text === text ? known.manifest : new Manifest(file, text);
  cache.set(file, { manifest, changedAt: settled ? stats.ctimeMs : undefined });
  return manifest;
}
