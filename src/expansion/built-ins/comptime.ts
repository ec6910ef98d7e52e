import type { BuiltInFunction } from "../../model/built-in.ts";
import { type Ticket, ValueNeeded } from "../../model/jobs.ts";
import type { Success } from "../../model/protocol.ts";
import type { CallContext } from "../../model/run.ts";
import { requireTrust } from "../../model/trust.ts";
import { quote } from "../../syntax/tokens/quote.ts";
import { spell } from "../../syntax/tokens/spelling.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { BLOCK } from "../../syntax/tokens/token.ts";
import { draftedDeclarationsFor } from "../procedural/drafts.ts";
import { declareAtTop } from "../procedural/hoisting.ts";
import { Wire } from "../procedural/wire.ts";
import { badInput } from "./input.ts";

/**
 * Gives `async () => (input)`, so that the input is expanded and named like any other code.
 * `emit/build-time/comptime.ts` then runs that function, and puts its value in its place.
 * In the input of `concat!` and the like, it gives the value itself, which a rehearsal gets.
 */
export const comptime: BuiltInFunction = (given, expansion, context) => {
  const { run, task, attempt } = context;
  const input =
    given.length > 1 && given.at(given.length - 1).text === ","
      ? given.slice(0, given.length - 1)
      : given;
  if (input.length === 0) throw badInput(expansion, "takes an expression", expansion.call);
  requireTrust(expansion, run.environment, "run code at build time");
  const key = `${expansion.sourceCall.start} ${spell(input, run.budget)}`;
  const ticket = run.rehearser.tickets.take(attempt, key, expansion);
  run.findings.comptimeCalls.set(expansion, ticket);

  const make = new TokenMaker(expansion);
  const isExpression = run.parser.read(input, "expression") !== null;
  const value = isExpression ? input.toArray() : [make.tree("{", input.toArray()).withFlags(BLOCK)];
  const drafted = draftedDeclarationsFor(input, expansion, context);
  const [braces] = drafted.length === 0 ? [] : quote(make)`{ ${drafted} (${value}) }`;
  const body = braces === undefined ? value : [braces.withFlags(BLOCK)];
  const code = TokenStream.of(quote(make)`async () => (${body})`);
  if (expansion.parent === task.within) return code;

  if (ticket.value === undefined && run.rehearser.evaluateEarly === null)
    throw new ValueNeeded(ticket, expansion, code);
  // The function is not printed, but it shows which imports were only needed at build time.
  attempt.effects.push(() => declareAtTop(run, code, task.scope, expansion).tasks);
  const result = new Wire(expansion).decode(earlyValueOf(ticket, context));
  run.budget.spend(20 * result.size);
  return result;
};

/** One value may need another, which takes one more rehearsal. */
function earlyValueOf(ticket: Ticket, { run, loader }: CallContext): Success {
  for (let gotAny = true; ticket.value === undefined && gotAny;)
    gotAny = run.rehearser.evaluateEarly?.(loader) ?? false;
  if (ticket.value !== undefined) return ticket.value;
  const { expansion, error } = ticket;
  throw error ?? badInput(expansion, "needs its own value here", expansion.sourceCall);
}
