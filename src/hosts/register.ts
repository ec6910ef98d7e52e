// node --import macro-rules/register app.tsm

import { registerWithNode } from "./node.ts";

await registerWithNode({});
