// Joins the parts of the page.

import type { Input, PageReport, Start } from "../messages.ts";
import { Address, linkTo } from "./address.ts";
import { CfgBar } from "./cfg-bar.ts";
import { byId } from "./dom.ts";
import { inputOf, LinkError } from "./link.ts";
import { choicesFor, Menus } from "./menus.ts";
import { OutputPane } from "./output-pane.ts";
import { showCrash, showProblems } from "./problems.ts";
import { Runner } from "./runner.ts";
import { SourcePane } from "./source-pane.ts";
import { TracePanel } from "./trace-panel.ts";

const NOTICE_MS = 2500;

const choices = choicesFor(JSON.parse(byId("start").textContent) as Start);
const home = choices[0].input;
let { name } = home;
let noticeTimer: number | undefined;

const address = new Address();
const runner = new Runner({ reported, crashed });
const source = new SourcePane(() => changed("after-pause"));
const output = new OutputPane(source);
const cfgBar = new CfgBar(() => changed("now"));
const trace = new TracePanel((marks, { sourceCall }) => {
  if (isBusy()) return;
  const own = marks.filter(({ file }) => file === name);
  source.decorate("passing", own);
  source.reveal(own[0] ?? sourceCall);
  output.markOutputOf(sourceCall);
});
const menus = new Menus(choices, {
  chose(input) {
    address.goTo(input === home ? null : input);
    open(input);
  },
  renamed(newName) {
    name = newName;
    changed("now");
  },
});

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
  address.left();
  try {
    const input = hash === "" ? home : await inputOf(hash);
    if (hash === location.hash) open(input);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    if (source.text === "") open(home);
    notify(error.message);
  }
}

async function copyLink(): Promise<void> {
  try {
    const link = await linkTo(currentInput());
    history.replaceState(null, "", link);
    await navigator.clipboard.writeText(link);
    notify("The link is copied. It holds the source.", "good");
  } catch (error) {
    notify(error instanceof LinkError ? error.message : "Copy the link from the address bar.");
  }
}

byId("share").addEventListener("click", copyLink);
addEventListener("hashchange", openAddress);
void openAddress();
