// The uses of a helper that no way of linking can serve.

import { CompileError } from "../../syntax/compile-error.ts";
import { importOf } from "../../syntax/tree/queries.ts";
import type { HelperUse } from "../names/references.ts";
import { isAssignableHelper } from "./helper-keys.ts";

export function checkHelperUse(use: HelperUse): void {
  const { node, binding, route, module, isInType, isAssigned } = use;
  if (node.kind === "export-reference" && node.container.kind !== "export") throw cannotExport(use);
  if (!isInType && importOf(route[0].binding)?.isTypeOnly) throw importedAsType(use);
  if (!isInType && module.definitions.procedures.size > 0) throw existsAtBuildTime(use);
  if (isAssigned && !isAssignableHelper(binding)) throw cannotAssign(use);
}

function existsAtBuildTime({ node, binding }: HelperUse): CompileError {
  return new CompileError(
    "bad-expansion",
    `\`${node.token.text}\` is part of build-time code, so it does not exist at run time`,
    node.token,
    {
      notes: [{ message: "it is declared here", span: binding.token }],
      help: "insert its value into `quote`, or move it to another file and ask for it with `context.import`",
    },
  );
}

function importedAsType({ node, route }: HelperUse): CompileError {
  const { token } = route[0].binding;
  return new CompileError(
    "bad-expansion",
    `this needs \`${node.token.text}\` at run time, but its macro is imported as a type`,
    node.token,
    {
      notes: [{ message: "it is imported here", span: token }],
      help: "remove the `type` from that import",
    },
  );
}

function cannotAssign({ node, binding }: HelperUse): CompileError {
  return new CompileError(
    "bad-expansion",
    `\`${node.token.text}\` is assigned to from another file, but is no \`let\``,
    node.token,
    {
      notes: [{ message: "it is declared here", span: binding.token }],
    },
  );
}

function cannotExport({ node }: HelperUse): CompileError {
  const { text } = node.token;
  return new CompileError(
    "bad-expansion",
    `\`${text}\` belongs to the macro's file, so the caller's cannot export it`,
    node.token,
    {
      help: `export a declaration instead, as in \`export const name = ${text};\``,
    },
  );
}
