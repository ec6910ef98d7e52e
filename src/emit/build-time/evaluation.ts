// Runs the calls of `comptime!`, and puts their values in their places. Each gets a module of its own:
// the imports, constants and functions of the file that it uses, as they are printed, and nothing else.
// A call is started as soon as it needs no other's value, so those that wait overlap.

import { describeCall } from "../../expansion/procedural/calls.ts";
import { crashError, remarkAs } from "../../expansion/procedural/remarks.ts";
import { Wire } from "../../expansion/procedural/wire.ts";
import type { Job, Ticket } from "../../model/jobs.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { ComptimeRequest, Success } from "../../model/protocol.ts";
import { hooksOf, type Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { stringLiteral } from "../../syntax/tokens/literals.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { forEachLevel } from "../../syntax/tokens/token-stream.ts";
import { code, rewrite } from "../../syntax/tree/edit.ts";
import { descendants, firstToken, Node } from "../../syntax/tree/node.ts";
import { importOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { FreshNames } from "../names/fresh.ts";
import { print } from "../print/printer.ts";
import { mappingsOfExcerpt } from "../print/source-map.ts";
import { Writer } from "../print/writer.ts";
import { type Needs, ownersOf } from "./needs.ts";

export interface ComptimeCall {
  /** Its function. */
  readonly node: Node;
  readonly expansion: Expansion;
  readonly ticket: Ticket;
  readonly needs: Needs;
  /** The calls whose values it still needs, and those that need its own. */
  readonly awaited: Set<ComptimeCall>;
  readonly dependents: ComptimeCall[];
}

const JSX_PRAGMA = /@jsx(?:Frag|Runtime|ImportSource)?[ \t]+[^\s*]+/g;

export class Evaluation {
  readonly #run: Run;
  readonly #fresh: FreshNames;
  /** A rehearsal runs only the calls that it is for, and does not stop at an error. */
  readonly #isRehearsal: boolean;
  readonly #unfinished: Set<ComptimeCall>;
  readonly #started = new Set<ComptimeCall>();
  readonly #pragmas: readonly string[];
  /** The order of the file's imports and declarations. */
  readonly #ranks: ReadonlyMap<Node, number>;

  constructor(calls: readonly ComptimeCall[], run: Run, fresh: FreshNames, loader: ModuleLoader) {
    const { valuesNeeded } = run.findings;
    this.#run = run;
    this.#fresh = fresh;
    this.#pragmas = run.module.source.text.match(JSX_PRAGMA) ?? [];
    this.#isRehearsal = run.rehearser.evaluateEarly === null;
    this.#ranks = new Map(Array.from(descendants([run.module.root]), (node, i) => [node, i]));
    this.#unfinished = new Set(
      this.#isRehearsal ? calls.filter(({ ticket }) => valuesNeeded.has(ticket)) : calls,
    );
    for (const { awaited } of this.#unfinished)
      for (const call of awaited) this.#unfinished.add(call);
    for (const call of this.#unfinished) this.#startIfReady(call, loader);
  }

  /** After a `Suspension`, call it again. */
  proceed(loader: ModuleLoader): void {
    for (const call of this.#started) {
      const value = call.ticket.value ?? this.#await(call, loader);
      this.#started.delete(call);
      if (value instanceof CompileError) {
        this.#fail(call, value);
        continue;
      }
      this.#place(call, (call.ticket.value = value));
      this.#unfinished.delete(call);
      for (const dependent of call.dependents) {
        dependent.awaited.delete(call);
        if (this.#unfinished.has(dependent)) this.#startIfReady(dependent, loader);
      }
    }
    for (const call of this.#unfinished) this.#fail(call, circular(call));
  }

  #startIfReady(call: ComptimeCall, loader: ModuleLoader): void {
    const { skipped } = this.#run.findings;
    if (call.awaited.size > 0) return;
    const hole = [...skipped.keys()].find((node) => call.needs.nodes.has(node));
    if (hole !== undefined) return this.#fail(call, skipped.get(hole) ?? circular(call));
    if (call.ticket.value === undefined) this.#jobOf(call, loader);
    this.#started.add(call);
  }

  #await(call: ComptimeCall, loader: ModuleLoader): Success | CompileError {
    const { ticket, expansion } = call;
    for (;;) {
      const job = this.#jobOf(call, loader);
      const reply = job.reply(loader);
      if (reply?.kind === "tokens") return reply;
      // The next rehearsal will have skipped less, and may fare better.
      job.release();
      ticket.job = undefined;
      if (reply?.kind === "failed") return crashError(reply, expansion);
      if (reply?.kind === "rejected") return remarkAs("bad-input", reply, expansion);
    }
  }

  #fail(call: ComptimeCall, error: CompileError): void {
    if (!this.#isRehearsal) throw error;
    const failed = new Set([call]);
    for (const each of failed) {
      if (this.#unfinished.delete(each)) each.ticket.error = error;
      for (const dependent of each.dependents) failed.add(dependent);
    }
  }

  #jobOf(call: ComptimeCall, loader: ModuleLoader): Job {
    if (call.ticket.job !== undefined) return call.ticket.job;
    const { module, environment } = this.#run;
    const writer = new Writer(module.root.token, true);
    print(this.#programFor(call), writer);
    const request: ComptimeRequest = {
      kind: "comptime",
      file: module.source.path,
      ...describeCall(call.expansion),
      code: writer.text,
      mappings: mappingsOfExcerpt(module.file.tape, writer),
    };
    return (call.ticket.job = environment.start(request, loader));
  }

  /** Its parts stay children of the file's own tree. */
  #programFor({ node, needs }: ComptimeCall): Node {
    const tag = code(firstToken(node));
    const bindings = [...needs.bindings];
    const byRank = (a: Node, b: Node): number =>
      (this.#ranks.get(a) ?? 0) - (this.#ranks.get(b) ?? 0);
    const imports = bindings.toSorted((a, b) => a.token.start - b.token.start).flatMap(importText);
    const owners = [...new Set(bindings.flatMap(ownersOf))].toSorted(byRank);
    const parts = [
      ...this.#pragmas.flatMap((pragma) => tag`/** ${pragma} */\n`),
      ...imports.flatMap((text) => tag`${text}\n`),
      ...owners.flatMap((owner) =>
        owner.kind === "declarator" ? tag`const ${owner};\n` : tag`${owner}\n`,
      ),
      ...tag`export default ${node};`,
    ];
    return Object.assign(new Node("generated", []), { parts });
  }

  #place({ node, expansion }: ComptimeCall, reply: Success): void {
    const run = this.#run;
    const value = new Wire(expansion).decode(reply);
    forEachLevel(value, (level) => {
      level.toArray().forEach((token, i) => {
        if (token.kind === "ident" && level.at(i + 1).text !== ":")
          token.text = this.#fresh.global(token.text);
      });
    });
    for (const remark of reply.warnings) run.warnings.push(remarkAs("comptime", remark, expansion));
    hooksOf(run)?.replacing(node);
    rewrite(node, "embedded", []);
    node.role = "expression";
    run.parser.parse(node, value, "expression");
  }
}

function importText(binding: Binding): string[] {
  const from = importOf(binding);
  if (from === null) return [];
  const { name, specifier } = from.atBuildTime ?? from;
  const names =
    name === "*" ? `* as ${binding.name}` : `{ ${stringLiteral(name)} as ${binding.name} }`;
  return [`import ${names} from ${stringLiteral(specifier)}${from.attributes};`];
}

function circular({ expansion }: ComptimeCall): CompileError {
  return new CompileError(
    "bad-input",
    "`comptime!` needs its own value here",
    expansion.sourceCall,
  );
}
