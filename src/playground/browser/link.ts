// An input as the part of an address after `#`, which a browser sends to no server.

import { isSourcePath } from "../../syntax/source.ts";
import type { Input } from "../messages.ts";

const WITH_SOURCE = "#code=";
const WITHOUT_SOURCE = "#file=";
const FORMAT = "deflate";
/** A short link could otherwise unpack to gigabytes. */
const MAX_BYTES = 1_000_000;

/** Without a source it stands for the file that the page is started with, as that is by then. */
export interface SavedInput extends Omit<Input, "source"> {
  readonly source?: string;
}

/** Its message can be shown. */
export class LinkError extends Error {}

/** `null` if the input is too long. */
export async function hashOf(input: SavedInput): Promise<string | null> {
  const json = new Blob([JSON.stringify(input)]);
  if (json.size > MAX_BYTES) return null;
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream(FORMAT)),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  const text = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return prefixOf(input) + text;
}

/** @throws {LinkError} */
export async function savedInputOf(hash: string): Promise<SavedInput> {
  const prefix = hash.slice(0, hash.indexOf("=") + 1);
  try {
    const input: unknown = JSON.parse(await unpack(hash.slice(prefix.length)));
    if (isSavedInput(input) && prefix === prefixOf(input))
      return { name: input.name, source: input.source, cfg: input.cfg };
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError("This link is broken. Was all of it copied?");
}

function prefixOf({ source }: SavedInput): string {
  return source === undefined ? WITHOUT_SOURCE : WITH_SOURCE;
}

async function unpack(text: string): Promise<string> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  let offset = 0;
  let size = 0;
  // Each piece is unpacked whole before the bound is looked at, so the pieces are small.
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) =>
      offset < packed.length
        ? stream.enqueue(packed.subarray(offset, (offset += 4096)))
        : stream.close(),
  });
  const bound = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, stream) {
      size += piece.length;
      if (size > MAX_BYTES) throw new Error("too long");
      stream.enqueue(piece);
    },
  });
  try {
    const unpacked = pieces.pipeThrough(new DecompressionStream(FORMAT)).pipeThrough(bound);
    return await new Response(unpacked).text();
  } catch (error) {
    throw size > MAX_BYTES
      ? new LinkError("This link holds more than the playground takes.")
      : error;
  }
}

function isSavedInput(data: unknown): data is SavedInput {
  const { name, source, cfg } = Object(data) as Record<keyof Input, unknown>;
  const isCfgValue = (value: unknown): boolean =>
    typeof value === "boolean" || [value].flat().every((item) => typeof item === "string");
  return (
    typeof name === "string" &&
    /^[^/]{1,255}$/.test(name) &&
    isSourcePath(name) &&
    (source === undefined || typeof source === "string") &&
    typeof cfg === "object" &&
    cfg !== null &&
    Object.values(cfg).every(isCfgValue)
  );
}
