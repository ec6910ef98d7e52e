// node --import macro-rules/register app.tsm

import { registerWithNode } from "./node/install.ts";

await registerWithNode({});
