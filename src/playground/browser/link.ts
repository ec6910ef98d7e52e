// An input as the part of an address after `#`, which a browser sends to no server.

import { isSourcePath } from "../../syntax/source.ts";
import type { Input } from "../messages.ts";

const PREFIX = "#code=";
const FORMAT = "deflate";
/** A short link could otherwise unpack to gigabytes. */
const MAX_BYTES = 1_000_000;

/** Its message can be shown. */
export class LinkError extends Error {}

export async function hashOf(input: Input): Promise<string> {
  const json = new Blob([JSON.stringify(input)]);
  if (json.size > MAX_BYTES) throw new LinkError("This source is too long for a link.");
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream(FORMAT)),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return PREFIX + btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function inputOf(hash: string): Promise<Input> {
  try {
    const input = hash.startsWith(PREFIX)
      ? JSON.parse(await unpack(hash.slice(PREFIX.length)))
      : null;
    if (isInput(input)) return { name: input.name, source: input.source, cfg: input.cfg };
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError("This link is broken. Was all of it copied?");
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

function isInput(data: unknown): data is Input {
  const { name, source, cfg } = Object(data) as Record<keyof Input, unknown>;
  const isCfgValue = (value: unknown): boolean =>
    typeof value === "boolean" || [value].flat().every((item) => typeof item === "string");
  return (
    typeof name === "string" &&
    /^[^/]{1,255}$/.test(name) &&
    isSourcePath(name) &&
    typeof source === "string" &&
    typeof cfg === "object" &&
    cfg !== null &&
    Object.values(cfg).every(isCfgValue)
  );
}
