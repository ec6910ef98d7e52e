// Serves the page on loopback. No part of a request ever becomes a path.

import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import type { Start } from "./messages.ts";
import { CONTENT_TYPES, contentOf, INDEX } from "./site.ts";

const LOOPBACK = "127.0.0.1";
/** Another site could point its own name at loopback. Any port will do, so that one can be forwarded. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

const HEADERS = {
  allow: "GET, HEAD",
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

interface HttpResponse {
  readonly status: number;
  readonly body: string;
  readonly type?: string;
}

/** Gives the page's address. `start` is asked each time the page is loaded. */
export async function serve(port: number, start: () => Start): Promise<string> {
  const server = createServer((request, response) => {
    const { status, body, type = "text/plain" } = answerTo(request, start);
    response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

function answerTo(
  { headers, method, url = "" }: IncomingMessage,
  start: () => Start,
): HttpResponse {
  if (!OWN_HOST.test(headers.host ?? ""))
    return { status: 403, body: `The playground answers only as ${LOOPBACK} or localhost.\n` };
  if (method !== "GET" && method !== "HEAD")
    return { status: 405, body: "The playground can only be read.\n" };
  const name = url.split("?")[0].slice(1) || INDEX;
  const type = CONTENT_TYPES.get(name);
  if (type === undefined) return { status: 404, body: "The playground has no such page.\n" };
  try {
    return { status: 200, type, body: contentOf(name, start) };
  } catch (error) {
    return { status: 500, body: `The playground cannot start: ${(error as Error).message}\n` };
  }
}
