import { describe, expect, test } from "vitest";
import { createProject, execute } from "../support/project.ts";
import { needs, otherNode } from "../support/versions.ts";

const FILES = {
  "m.tsm": `import { setTimeout as sleep } from "node:timers/promises";
#[proc_macro] export async function good() { await sleep(300); process.stdout.write("said"); return []; }
#[proc_macro] export async function loops() { await sleep(20); for (;;); }
#[proc_macro] export async function throws() { await new Promise(() => setTimeout(() => bang)); }
#[proc_macro] export async function rejects() { Promise.reject(0); await new Promise(() => {}); }`,
  "main.js": `import { expand } from "macro-rules";
const call = (name) =>
  expand(\`import { \${name} } from "./m.tsm"; \${name}!();\`, { limits: { time: 3000 } })
    .then(() => "ok", ({ diagnostics }) => diagnostics[0].message.split(" ", 2).join(" "));
console.log(await call("good"));
console.log((await Promise.all(["good", "loops", "throws", "rejects"].map(call))).join());`,
};

// Each of these traces callbacks, and passes a thread's output on, in a way of its own.
describe.each([22, 24])("Node %i", (major) => {
  needs(otherNode(major));

  test("build-time code prints, and fails alone", async () => {
    const { stdout, stderr } = await execute(
      otherNode(major),
      ["main.js"],
      createProject(FILES).root,
    );
    expect(stdout).toBe("ok\nok,`loops!` ran,`throws!` threw,`rejects!` threw\n");
    expect(stderr).toContain("said");
  });
});
