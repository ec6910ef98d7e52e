import { CompileError } from "../syntax/compile-error.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { Environment } from "./environment.ts";

/** No package that is not trusted may have written any part of the call, or of one that led to it. */
export function requireTrust(innermost: Expansion, environment: Environment, action: string): void {
  for (
    let expansion: Expansion | null = innermost;
    expansion !== null;
    expansion = expansion.parent
  ) {
    for (const token of [expansion.call, expansion.bang, expansion.close]) {
      const name = environment.untrustedPackage(token.source);
      if (name === null) continue;
      throw new CompileError(
        "untrusted",
        `the package \`${name}\` may not ${action}`,
        innermost.sourceCall,
        {
          notes:
            token === innermost.sourceCall ? [] : [{ message: "it tries to here", span: token }],
          help: `if you trust it, add "${name}" to the option \`trust\``,
          within: null,
        },
      );
    }
    if (expansion.call === innermost.sourceCall && expansion.bang.origin === null) return;
  }
}
