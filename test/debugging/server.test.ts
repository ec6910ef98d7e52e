import { once } from "node:events";
import { readdirSync } from "node:fs";
import { type RequestOptions, request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { startPlayground } from "./support.ts";

const SITE = ["index.html", "playground-licences.txt", "playground.css", "playground.js"];

function startIn(html: string) {
  return JSON.parse(/<script id="start"[^>]*>(.*?)<\/script>/s.exec(html)[1]);
}

describe("the server", () => {
  const source = "// </script><!-- $& \u2028\nlet a;";
  const cleanUps = [];
  const later = (cleanUp) => cleanUps.unshift(cleanUp);
  const project = createProject(
    {
      "package.json": { "macro-rules": { cfg: { target: "node" } } },
      "src/main.tsm": source,
      "src/other.tsm": "private",
    },
    later,
  );
  let url: URL;

  beforeAll(async () => {
    url = await startPlayground(project, ["--cfg", "debug=false", "src/main.tsm"], later);
  });
  afterAll(() => cleanUps.forEach((cleanUp) => cleanUp()));

  async function ask(options: RequestOptions = {}) {
    const [response] = await once(request(url, options).end(), "response");
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }

  test("listens on loopback", () => {
    expect(url.hostname).toBe("127.0.0.1");
  });

  test("gives the page with the file as it is now, and with its keys", async () => {
    const { body, headers } = await ask();
    expect(startIn(body)).toEqual({
      file: { name: "main.tsm", source },
      cfg: { debug: false, test: false, ssr: false, target: "node" },
    });
    expect(headers).toMatchObject({ "cross-origin-resource-policy": "same-origin" });
    expect(headers).not.toHaveProperty("access-control-allow-origin");

    project.remove("src/main.tsm");
    expect(await ask()).toMatchObject({ status: 500, body: expect.stringContaining("main.tsm") });
    project.write({ "src/main.tsm": "edited" });
    expect(startIn((await ask({ path: "/?again" })).body).file.source).toBe("edited");
  });

  test.each(SITE)("gives %s", async (name) => {
    expect((await ask({ path: `/${name}` })).status).toBe(200);
  });

  test.each([
    "/other.tsm",
    "/src/other.tsm",
    "/package.json",
    "/../../../package.json",
    "/%2e%2e/server.d.ts",
    "/playground.js/../../server.d.ts",
    "/constructor",
    "/%",
  ])("does not give %s", async (path) => {
    expect((await ask({ path })).status).toBe(404);
  });

  test.each([
    ["localhost", 200],
    ["localhost:8080", 200],
    ["site.example", 403],
    ["localhost.site.example", 403],
    ["127.0.0.1.site.example:80", 403],
  ])("answers the Host header %s with %i", async (host, status) => {
    const answer = await ask({ headers: { host } });
    expect(answer.status).toBe(status);
    expect(answer.body.includes("main.tsm")).toBe(status === 200);
  });

  test("can only be read", async () => {
    expect((await ask({ method: "PUT" })).status).toBe(405);
  });

  test("says so if its port is taken", async () => {
    expect(await project.cli("playground", "--port", url.port)).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^error: cannot serve the playground: .*already in use/),
    });
  });
});

test("--out writes the page with its licences, again and again, but over no other page", async () => {
  const project = createProject({ "a.ts": "let a;", "app/index.html": "mine" });
  expect((await project.cli("playground", "--out", "site/play")).status).toBe(0);
  expect((await project.cli("playground", "--out", "site/play", "a.ts")).status).toBe(0);
  expect(readdirSync(project.path("site/play")).sort()).toEqual(SITE);
  expect(startIn(project.read("site/play/index.html")).file.source).toBe("let a;");
  expect(project.read("site/play/playground-licences.txt")).toMatch(
    /@codemirror\/view\n=+\n\nMIT License[^]*\nmagic-string\n/,
  );

  expect(await project.cli("playground", "--out", "app")).toMatchObject({
    status: 1,
    stderr: "error: cannot write to app: it holds another index.html\n",
  });
  expect(project.read("app/index.html")).toBe("mine");
});

test.each([
  [["--port", "65536"], 2, "`--port` takes a number"],
  [["--port", "1", "--out", "site"], 2, "takes no `--port`"],
  [["missing.tsm"], 1, "there is no file missing.tsm"],
])("%j is refused", async (args, status, message) => {
  expect(await createProject({}).cli("playground", ...args)).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
