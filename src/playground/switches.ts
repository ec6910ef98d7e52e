// Finds the predicates that a file asks about, so that the page can offer a switch for each.

import type { SettingQuestion } from "../model/observer.ts";
import { stringValue } from "../syntax/tokens/literals.ts";
import { isWord } from "../syntax/tokens/token.ts";
import { forEachLevel, type TokenStream } from "../syntax/tokens/token-stream.ts";
import { Recorder } from "../trace/recorder.ts";
import type { Switch } from "./messages.ts";

const MAX_SWITCHES = 24;

/** Besides the trace, it notes the predicates that macros put together, as in `cfg!($predicate)`. */
export class SwitchRecorder extends Recorder {
  readonly #tested = new Map<string, Switch>();

  asked({ kind, name, wanted }: SettingQuestion): void {
    const tested = { key: name, value: wanted ?? null };
    if (kind === "cfg") this.#tested.set(idOf(tested), tested);
  }

  switchesOf(file: TokenStream): Switch[] {
    return [...new Map([...switchesWrittenIn(file), ...this.#tested]).values()].slice(
      0,
      MAX_SWITCHES,
    );
  }
}

function idOf({ key, value }: Switch): string {
  return JSON.stringify([key, value]);
}

/** It goes by tokens, so those in unused templates and in dropped code are found too. */
function switchesWrittenIn(file: TokenStream): Map<string, Switch> {
  const found = new Map<string, Switch>();
  const addKeysIn = (level: TokenStream): void => {
    for (let i = 0; i < level.length; i++) {
      const [key, next, value] = [level.at(i), level.at(i + 1), level.at(i + 2)];
      const startsPredicate = i === 0 || level.at(i - 1).text === ",";
      if (!startsPredicate || !isWord(key) || /^(?:\$|true$|false$)/.test(key.text)) continue;
      const wanted = next.text === "=" ? stringValue(value) : null;
      const each = { key: key.text, value: wanted };
      if (wanted !== null || next.text === "," || next.kind === "end") found.set(idOf(each), each);
    }
  };
  forEachLevel(file, (level) => {
    const isAttribute = /^cfg(?:_attr)?$/.test(level.at(0).text) && level.length === 2;
    for (let i = 0; i < level.length; i++) {
      const isCall = level.at(i).text === "cfg" && level.at(i + 1).text === "!";
      const inside = isCall ? level.at(i + 2) : isAttribute && i === 1 ? level.at(i) : null;
      if (inside?.text === "(") forEachLevel(firstArgument(inside.trees!), addKeysIn);
    }
  });
  return found;
}

function firstArgument(trees: TokenStream): TokenStream {
  const comma = trees.toArray().findIndex(({ text }) => text === ",");
  return comma < 0 ? trees : trees.slice(0, comma);
}
