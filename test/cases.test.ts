import { describe, expect, test } from "vitest";
import { expand } from "../dist/index.js";
import { caseFiles, testCases } from "./support/cases.ts";

testCases("run");

describe.each(caseFiles(".jsonl"))("the answers of rustc in $name", ({ text }) => {
  const answers = text.trim().split("\n");

  test.each(answers.map((line, index) => [index + 1, JSON.parse(line)]))(
    "line %i",
    async (_line, { rules, input, tokens, noRuleMatches }) => {
      const expansion = expand(`macro_rules! m { ${rules} }\nconst result = m!(${input});`);
      if (noRuleMatches) {
        await expect(expansion).rejects.toMatchObject({
          diagnostics: [{ code: "no-rule-matches" }],
        });
      } else {
        const result = new Function(`${(await expansion).code}\nreturn result;`)();
        expect(result.replace(/\s/g, "")).toBe(tokens);
      }
    },
  );
});
