import type { Cfg } from "../../model/environment.ts";
import type { Switch } from "../messages.ts";
import { byId, element, fill } from "./dom.ts";

export class CfgBar {
  cfg: Cfg = {};
  readonly #changed: () => void;
  #boxes = new Map<Switch, HTMLInputElement>();

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  show(switches: readonly Switch[]): void {
    // Boxes that stay keep the focus.
    if (JSON.stringify(switches) !== JSON.stringify([...this.#boxes.keys()])) {
      this.#boxes = new Map(switches.map((each) => [each, this.#boxFor(each)]));
      const labels = Array.from(this.#boxes, ([{ key, value }, box]) =>
        element("label", "", box, value === null ? key : `${key} = ${JSON.stringify(value)}`),
      );
      fill(byId("switches"), labels);
      byId("cfg").hidden = switches.length === 0;
    }
    for (const [each, box] of this.#boxes) box.checked = this.#isOn(each);
  }

  #boxFor({ key, value }: Switch): HTMLInputElement {
    const box = Object.assign(element("input", ""), { type: "checkbox" });
    box.addEventListener("change", () => {
      const others = this.#valuesOf(key).filter((other) => other !== value);
      const values = value === null ? [] : box.checked ? [...others, value] : others;
      this.cfg = { ...this.cfg, [key]: values.length > 0 ? values : box.checked };
      this.#changed();
    });
    return box;
  }

  #isOn({ key, value }: Switch): boolean {
    if (value !== null) return this.#valuesOf(key).includes(value);
    return Object.hasOwn(this.cfg, key) && this.cfg[key] !== false;
  }

  #valuesOf(key: string): string[] {
    return [this.cfg[key]].flat().filter((value) => typeof value === "string");
  }
}
