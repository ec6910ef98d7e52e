import { expect, test } from "vitest";
import { startDevServer } from "../support/dev-server.ts";
import { createProject } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";
import { CALLER, expandMain, failureOfMain, macroWith } from "./support.ts";

const AT_THE_CALL = [{ code: "proc-macro-failed", name: "main.tsm", line: 2, column: 13 }];
const WORKS = macroWith('return quote`"works"`;');

test("a throw shows the macro's own stack, at its source lines", () => {
  const project = createProject({
    ...CALLER,
    ...macroWith("  return check(input);", 'import { check } from "./check.tsm";'),
    "check.tsm": `macro_rules! fail {
  () => { throw new RangeError("no input") };
}
interface Erased {
  length: number;
}
export function check(input: Erased) {
  if (input.length === 0) fail!();
}`,
  });
  const [diagnostic] = failureOfMain(project).diagnostics;
  expect([diagnostic]).toMatchObject(AT_THE_CALL);
  expect(diagnostic.message).toBe("`m!` threw RangeError: no input");
  expect(diagnostic.notes.map(({ message }) => message)).toEqual([
    "at check (check.tsm:8:27)",
    "at m (m.tsm:3:10)",
  ]);
});

test.each([
  ["loops for ever", "for (;;);", "limits.time", { time: 500 }],
  ["waits for ever", "return new Promise(() => {});", "limits.time", { time: 500 }],
  ["exits", "process.exit(3);", "exited with code 3", {}],
  ["overflows its stack", "return m();", "RangeError", {}],
  [
    "runs out of memory",
    "for (const all = []; ; ) all.push(new Array(1e6).fill(0.5));",
    "ran out of memory",
    { time: 60_000 },
  ],
])("a macro that %s is an error at the call, and the next one runs", (_, body, text, limits) => {
  const project = createProject({ ...CALLER, ...macroWith(body) });
  const { diagnostics, message } = failureOfMain(project, { limits });
  expect(diagnostics).toMatchObject(AT_THE_CALL);
  expect(message).toContain(text);

  project.write(WORKS);
  expect(expandMain(project).code).toContain('"works"');
});

test("Vite's dev server outlives a macro that exits, and one that loops", async () => {
  const project = createProject({ ...CALLER, ...macroWith("process.exit(3);") });
  const { server } = await startDevServer(project, {}, { limits: { time: 1500 } });
  const served = () =>
    server.transformRequest("/main.tsm").then(
      ({ code }) => code,
      ({ message }) => message,
    );
  expect(await served()).toContain("exited with code 3");

  project.write(macroWith("for (;;);"));
  await expect.poll(served).toContain("limits.time");
  await afterSaving(project, WORKS, served).toContain('"works"');
});
