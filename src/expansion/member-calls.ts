// A procedural macro reads its item with `parseItem`, which cannot expand anything. So that it sees
// the `created` of `interface Row { id: number; stamps!(); }`, such calls are expanded first.

import type { CallContext } from "../model/run.ts";
import { normalizeCall } from "../syntax/grammar/calls.ts";
import { forEachLevel, TokenStream } from "../syntax/tokens/token-stream.ts";
import { type Token, withCommentsBefore } from "../syntax/tokens/token.ts";
import { ownTokensOf } from "../syntax/tree/accessors.ts";
import { kinds, type Role } from "../syntax/tree/kinds.ts";
import { firstToken, isNode, NO_PARTS, Node, type Part } from "../syntax/tree/node.ts";
import { tokensOf, writtenSemicolon } from "../syntax/tree/unparse.ts";
import { macroCalledBy } from "./callee.ts";
import { expandWith } from "./calls.ts";

const MEMBER_LISTS = kinds("class-body", "type-members", "enum-body", "parameters");
const ITEM_ROLES: readonly Role[] = ["statements", "class-body", "type-members"];

/** `isCopy`: the item stays as well, and its calls will be expanded again there. */
export function withMemberCallsExpanded(
  item: Token[],
  isCopy: boolean,
  context: CallContext,
): Token[] {
  const { run, task } = context;
  let count = 0;

  const parsed = (trees: TokenStream, role: Role): Node | undefined => {
    const node = new Node("embedded", NO_PARTS);
    node.role = role;
    return run.parser.parse(node, trees, role) === null ? node : undefined;
  };

  /** `undefined` if the part is no call of a macro, or gives no members. Its own expansion will say so. */
  const outputOf = (part: Part, role: Role): Token[] | undefined => {
    const call = isNode(part) && part.kind === "call-statement" ? part.need("call") : part;
    if (!isNode(call) || call.kind !== "call") return undefined;
    const tokens = normalizeCall(ownTokensOf(call));
    const macro = macroCalledBy(tokens, context);
    if (macro === null) return undefined;
    const trees = isCopy
      ? context.expandAside(ownTokensOf(call), run.module, task.scope)
      : expandWith(macro, tokens, "call", context).trees;
    const members = parsed(trees, role);
    if (members === undefined) return undefined;
    count++;
    const [first, ...rest] = membersOf(members, role);
    const start = firstToken(call);
    return first === undefined
      ? []
      : [withCommentsBefore(first.withSpacing(start.flags), start), ...rest];
  };

  const membersOf = ({ parts }: Node, role: Role): Token[] => {
    const members: Token[] = [];
    for (const part of parts) {
      const isSpareComma =
        !isNode(part) && part.text === "," && (members.at(-1)?.text ?? ",") === ",";
      if (!isSpareComma)
        for (const token of outputOf(part, role) ?? tokensOf([part], special)) members.push(token);
    }
    return members;
  };

  const special = (node: Node): Token[] | undefined => {
    const isOpened =
      MEMBER_LISTS.has(node.kind) || (node.kind === "embedded" && node.role === "statements");
    if (!isOpened || node.role === null || run.parser.open(node) !== null)
      return writtenSemicolon(node);
    const inside =
      node.kind === "embedded" ? tokensOf(node.parts, special) : membersOf(node, node.role);
    return [node.token.withTrees(TokenStream.of(inside))];
  };

  const trees = TokenStream.of(item);
  const whole = mayHoldCall(trees)
    ? ITEM_ROLES.map((role) => parsed(trees, role)).find(Boolean)
    : undefined;
  const tokens = whole && tokensOf(whole.parts, special);
  return tokens !== undefined && count > 0 ? tokens : item;
}

function mayHoldCall(trees: TokenStream): boolean {
  let hasBang = false;
  forEachLevel(
    trees,
    (level) => void (hasBang ||= level.toArray().some(({ text }) => text === "!")),
  );
  return hasBang;
}
