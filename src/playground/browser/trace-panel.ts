// The list of steps, and beside it the one that is chosen.

import type { TraceEntry, StepOutcome, Step } from "../../trace/entries.ts";
import { count } from "../../trace/wording.ts";
import { byId, element, fill } from "./dom.ts";
import { type Marker, marksOf, viewOf } from "./step-view.ts";

const PAGE = 10;

export class TracePanel {
  readonly #list = byId("steps");
  readonly #marker: Marker;
  #steps: Step[] = [];
  #rows: HTMLElement[] = [];
  /** By the last step that leads to each. */
  readonly #outcomes = new Map<Step, StepOutcome>();
  #index = 0;

  constructor(marker: Marker) {
    this.#marker = marker;
    byId("previous").addEventListener("click", () => this.#go(this.#index - 1));
    byId("next").addEventListener("click", () => this.#go(this.#index + 1));
    this.#list.addEventListener("keydown", (event) => {
      const index = this.#indexAfter(event.key);
      if (index === undefined) return;
      event.preventDefault();
      this.#go(index);
    });
  }

  reset(): void {
    this.#index = 0;
  }

  show(entries: readonly TraceEntry[]): void {
    this.#steps = [];
    this.#outcomes.clear();
    for (const entry of entries) {
      if (entry.kind === "step") this.#steps.push(entry);
      else this.#outcomes.set(this.#steps.at(-1)!, entry);
    }
    this.#rows = this.#steps.map((step, index) => this.#rowOf(step, index));
    const gapBefore = ({ skipped }: Step): HTMLElement | false =>
      skipped > 0 && element("div", "gap", `${count(skipped, "step")} left out`);
    fill(
      this.#list,
      this.#steps.flatMap((step, index) => [gapBefore(step), this.#rows[index]]),
    );
    const failed = this.#steps.findIndex(({ hasFailed }) => hasFailed);
    this.#choose(failed < 0 ? this.#index : failed);
  }

  #rowOf({ number, call, level, link, hasFailed }: Step, index: number): HTMLElement {
    const row = element(
      "div",
      `step ${link}${hasFailed ? " failed" : ""}`,
      element("span", "number", String(number)),
      element("code", "", call),
    );
    row.id = `step-${number}`;
    row.role = "option";
    row.style.setProperty("--level", String(level));
    row.addEventListener("click", () => this.#go(index));
    return row;
  }

  #indexAfter(key: string): number | undefined {
    const moves: Record<string, number | undefined> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -PAGE,
      PageDown: PAGE,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    return moves[key] === undefined ? undefined : this.#index + moves[key];
  }

  /** Only a step that the user goes to is marked, so that typing is not disturbed. */
  #go(index: number): void {
    byId<HTMLDetailsElement>("trace").open = true;
    const step = this.#choose(index);
    if (step !== undefined) this.#marker.chose(marksOf(step), step);
  }

  #choose(wanted: number): Step | undefined {
    const last = this.#steps.length - 1;
    this.#rows[this.#index]?.removeAttribute("aria-selected");
    this.#index = Math.max(0, Math.min(wanted, last));
    byId("previous").ariaDisabled = String(this.#index === 0);
    byId("next").ariaDisabled = String(this.#index >= last);
    byId("trace").classList.toggle("empty", last < 0);
    const step = this.#steps.at(this.#index);
    if (step === undefined) {
      fill(byId("position"), []);
      fill(byId("step"), [element("p", "nothing", "No call has been expanded.")]);
      return undefined;
    }
    const total = this.#steps.reduce((most, { number }) => Math.max(most, number), 0);
    fill(byId("position"), [`Step ${count(step.number)} of ${count(total)}`]);
    fill(byId("step"), viewOf(step, this.#outcomes.get(step), this.#marker));
    const row = this.#rows[this.#index];
    row.ariaSelected = "true";
    this.#list.setAttribute("aria-activedescendant", row.id);
    keepInView(row, this.#list);
    // What came of a step is at its end.
    byId("step").scrollTop = step.hasFailed ? byId("step").scrollHeight : 0;
    return step;
  }
}

/** Unlike `scrollIntoView`, it leaves the page where it is. */
function keepInView({ offsetTop, offsetHeight }: HTMLElement, list: HTMLElement): void {
  const least = offsetTop + 2 * offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(offsetTop - offsetHeight, Math.max(least, list.scrollTop));
}
