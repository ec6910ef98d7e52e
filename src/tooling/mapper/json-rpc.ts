// Answers JSON-RPC requests on standard input and output, framed as in the Language Server Protocol.

export type Methods = Readonly<Record<string, ((params: never) => unknown) | undefined>>;

const END_OF_HEADER = "\r\n\r\n";
const METHOD_NOT_FOUND = -32_601;
const INTERNAL_ERROR = -32_603;

export async function serve(methods: Methods): Promise<void> {
  const { stdin, stdout, stderr } = process;
  const send = stdout.write.bind(stdout);
  // What build-time code prints must not be taken for an answer.
  stdout.write = stderr.write.bind(stderr);
  for await (const { id, method, params } of messagesIn(stdin)) {
    if (id === undefined) continue;
    const body = JSON.stringify({ jsonrpc: "2.0", id, ...answer(methods[method], params) });
    send(`Content-Length: ${Buffer.byteLength(body)}${END_OF_HEADER}${body}`);
  }
}

function answer(method: Methods[string], params: never): object {
  if (method === undefined) return { error: { code: METHOD_NOT_FOUND, message: "no such method" } };
  try {
    return { result: method(params) ?? null };
  } catch (error) {
    return { error: { code: INTERNAL_ERROR, message: String((error as Error).stack) } };
  }
}

async function* messagesIn(
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<{ id?: number | string; method: string; params: never }> {
  let pending = Buffer.alloc(0);
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    for (let at = pending.indexOf(END_OF_HEADER); at >= 0; at = pending.indexOf(END_OF_HEADER)) {
      const start = at + END_OF_HEADER.length;
      const end =
        start + Number(/content-length: *(\d+)/i.exec(pending.toString("ascii", 0, at))![1]);
      if (end > pending.length) break;
      yield JSON.parse(pending.toString("utf8", start, end));
      pending = pending.subarray(end);
    }
  }
}
