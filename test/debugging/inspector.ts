// What a debugger does with a source map, over the protocol that Node and Chromium share.

import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { SourceMapConsumer } from "source-map-js";
import { onTestFinished } from "vitest";
import WebSocket from "ws";
import type { TestProject } from "../support/project.ts";

/** Starts Node with its inspector on loopback. It waits for `Runtime.runIfWaitingForDebugger`. */
export async function inspectNode(project: TestProject, args: string[]) {
  const child = spawn(process.execPath, ["--inspect-brk=127.0.0.1:0", ...args], {
    cwd: project.root,
  });
  onTestFinished(() => void child.kill());
  let printed = "";
  const address = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (text) => {
      const found = /ws:\S+(?=\s)/.exec((printed += text));
      if (found) resolve(found[0]);
    });
    child.on("exit", () => reject(new Error(printed)));
  });
  const socket = new WebSocket(address);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");

  const events = new EventEmitter();
  socket.on("message", (data) => {
    const { id, method, params, result } = JSON.parse(data);
    events.emit(method ?? `reply ${id}`, params ?? result);
  });
  let lastId = 0;
  async function send(method: string, params = {}) {
    socket.send(JSON.stringify({ id: ++lastId, method, params }));
    return (await once(events, `reply ${lastId}`))[0];
  }
  return Object.assign(events, { send });
}

/**
 * Sets a breakpoint on a line of a source file, in each script whose map leads there, before that
 * script runs. `start` starts the program. Gives where it first stops, and what `watch` is there.
 */
export async function stopAt(session, { file, line, watch, start, readMap = readInlineMap }) {
  const maps = new Map();
  const unseen = [];
  session.on("Debugger.scriptParsed", (script) => script.sourceMapURL && unseen.push(script));

  async function setBreakpoints() {
    for (const { scriptId, sourceMapURL } of unseen.splice(0)) {
      const raw = readMap(sourceMapURL);
      if (!raw?.sources.some((name) => name.endsWith(file))) continue;
      const map = new SourceMapConsumer(raw);
      maps.set(scriptId, map);
      // A template is in a script once for each call, and its file once for each module of a bundle.
      const columns = new Map();
      map.eachMapping(({ source, originalLine, generatedLine, generatedColumn }) => {
        if (source?.endsWith(file) && originalLine === line && !columns.has(generatedLine - 1))
          columns.set(generatedLine - 1, generatedColumn);
      });
      for (const [lineNumber, columnNumber] of columns) {
        const location = { scriptId, lineNumber, columnNumber };
        await session.send("Debugger.setBreakpoint", { location });
      }
    }
  }

  const stopped = new Promise((resolve) =>
    session.on("Debugger.paused", async (pause) => {
      if (pause.hitBreakpoints?.length > 0) return resolve(pause.callFrames[0]);
      await setBreakpoints();
      await session.send("Debugger.resume");
    }),
  );
  await session.send("Debugger.enable");
  await session.send("Debugger.setInstrumentationBreakpoint", {
    instrumentation: "beforeScriptWithSourceMapExecution",
  });
  await start();

  const { callFrameId, location } = await stopped;
  const map = maps.get(location.scriptId);
  const place = map.originalPositionFor({
    line: location.lineNumber + 1,
    column: location.columnNumber,
  });
  const { result } = await session.send("Debugger.evaluateOnCallFrame", {
    callFrameId,
    expression: watch,
  });
  const text = map.sourceContentFor(place.source).split("\n")[place.line - 1].trim();
  return { source: place.source, text, value: result.value };
}

function readInlineMap(url: string) {
  if (!url.startsWith("data:")) return undefined;
  return JSON.parse(Buffer.from(url.slice(url.indexOf(",") + 1), "base64").toString());
}
