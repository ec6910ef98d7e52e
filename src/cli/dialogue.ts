// How the commands that edit a project talk to their user.

import { createInterface } from "node:readline/promises";
import { painterFor } from "../hosts/shared/terminal.ts";

const paint = painterFor(1);

export function printDiff(diff: string): void {
  if (diff === "") return;
  const painted = diff.replace(/^(?:(--- |\+\+\+ )|(@@)|(\+)|-).*/gm, (line, name, hunk, added) =>
    paint(name ? "title" : hunk ? "gutter" : added ? "note" : "error", line),
  );
  console.log(painted);
}

export function printList(title: string, items: readonly string[]): void {
  if (items.length === 0) return;
  console.log(`\n${paint("title", `${title}:`)}`);
  for (const item of items) console.log(`- ${item.replaceAll("\n", "\n  ")}`);
}

/** Without a terminal there is nobody to ask, and the answer is no. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<string>((done) => terminal.on("close", () => done("")));
  // Ctrl+C and Ctrl+D close it, and newer Nodes then reject the question.
  const answer = await Promise.race([terminal.question(`${question} [y/N] `), closed]).catch(
    () => "",
  );
  terminal.close();
  return /^y(?:es)?$/i.test(answer.trim());
}
