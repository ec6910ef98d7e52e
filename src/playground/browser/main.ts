// Joins the parts of the page.

import type { Input, PageReport, Start } from "../messages.ts";
import { Address, addressWith } from "./address.ts";
import { CfgBar } from "./cfg-bar.ts";
import { byId } from "./dom.ts";
import { hashOf, LinkError } from "./link.ts";
import { examplesWith, inputOfFile, Menus } from "./menus.ts";
import { OutputPane } from "./output-pane.ts";
import { showCrash, showProblems } from "./problems.ts";
import { Runner } from "./runner.ts";
import { SourcePane } from "./source-pane.ts";
import type { LocatedMark } from "./step-view.ts";
import { TracePanel } from "./trace-panel.ts";

const NOTICE_MS = 2500;
const TOO_LONG = "This source is over 1 MB, which is more than an address or a link can hold.";

const start: Start = JSON.parse(byId("start").textContent);
const file = inputOfFile(start);
const examples = examplesWith(start.cfg);
const home = file ?? examples[0].input;
let { name } = home;
let noticeTimer: number | undefined;

const address = new Address(home, file, () => notify(TOO_LONG));
const runner = new Runner({ reported, crashed });
const source = new SourcePane(() => changed("after-pause"));
const output = new OutputPane(source);
const cfgBar = new CfgBar(() => changed("now"));
const trace = new TracePanel({
  chose(marks, { sourceCall }) {
    if (isBusy()) return;
    const own = inSource(marks);
    source.decorate("chosen", own);
    source.reveal(own[0] ?? sourceCall);
    output.markOutputOf(sourceCall);
  },
  pointed(marks) {
    if (!isBusy()) source.point(inSource(marks));
  },
});
const menus = new Menus(file, examples, {
  chose(input) {
    address.goTo(input);
    open(input);
  },
  renamed(newName) {
    name = newName;
    changed("now");
  },
});

function inSource(marks: readonly LocatedMark[]): LocatedMark[] {
  return marks.filter((mark) => mark.file === name);
}

function currentInput(): Input {
  // The engine would drop a byte order mark, and count from after it.
  return { name, source: source.text.replace(/^\uFEFF/, " "), cfg: cfgBar.cfg };
}

function open(input: Input): void {
  name = input.name;
  cfgBar.cfg = input.cfg;
  source.open(input.source);
  output.clear();
  trace.reset();
  expand("now");
}

function changed(when: "now" | "after-pause"): void {
  address.edited(expand(when));
}

function expand(when: "now" | "after-pause"): Input {
  const input = currentInput();
  notify("");
  setBusy(true);
  menus.show(input);
  source.unmark();
  output.outdate();
  runner.expand(input, when);
  return input;
}

function reported(report: PageReport): void {
  setBusy(false);
  source.showProblems(report.problems);
  showProblems(report.problems, (range) => source.select(range));
  output.show(report.output, name);
  trace.show(report.trace);
  if (report.switches !== null) cfgBar.show(report.switches);
}

function crashed(message: string): void {
  reported({ output: null, problems: [], trace: [], switches: null });
  showCrash(message);
}

function isBusy(): boolean {
  return byId("expansion").ariaBusy === "true";
}

function setBusy(busy: boolean): void {
  byId("expansion").ariaBusy = String(busy);
}

/** Good news goes away by itself, and bad news with the next edit. */
function notify(message: string, news: "good" | "bad" = "bad"): void {
  Object.assign(byId("notice"), { textContent: message, className: news });
  clearTimeout(noticeTimer);
  if (news === "good") noticeTimer = setTimeout(() => notify(""), NOTICE_MS);
}

async function openAddress(): Promise<void> {
  const { hash } = location;
  try {
    const input = await address.read();
    if (hash === location.hash) open(input);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    if (source.text === "") open(home);
    notify(error.message);
  }
}

async function copyLink(): Promise<void> {
  const hash = await hashOf(currentInput());
  if (hash === null) return notify(TOO_LONG);
  try {
    await navigator.clipboard.writeText(addressWith(hash));
    notify("The link is copied. It holds the source.", "good");
  } catch {
    address.share(hash);
    notify("Copy the link from the address bar.");
  }
}

byId("share").addEventListener("click", copyLink);
// Two entries of the history may have one address, so `hashchange` would not do.
addEventListener("popstate", openAddress);
void openAddress();
