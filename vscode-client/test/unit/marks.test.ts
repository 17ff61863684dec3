import { expect, test } from "vitest";
import { countMarks, countVerdicts, markOf } from "../../src/marks";
import type { Declaration, Verdict } from "../../src/protocol";

function declarations(...verdicts: Verdict[]): Declaration[] {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  return verdicts.map((verdict) => ({ name: "f", range, fullRange: range, verdict }));
}

test.each(["trusted", "conditional", "unknown", "weak", "refuted", "unsupported", "error", "new"])(
  "%s never gets the mark of a proof",
  (verdict) => {
    expect(markOf(verdict as Verdict)).not.toBe("proved");
  },
);

test("a mark is red only where the squiggle is", () => {
  const marks = [markOf("unsupported"), markOf("unsupported", true), markOf("weak")];
  expect(marks).toEqual(["failing", "unknown", "unknown"]);
});

test("counts put the worst first and leave out zeros", () => {
  const file = declarations("proved", "solvable", "conditional", "refuted", "proved", "weak");
  expect(countMarks(file)).toBe("$(error) 1 $(question) 2 $(pass) 3");
  expect(countVerdicts(file)).toBe("1 refuted, 1 conditional, 1 weak, 2 proved, 1 solvable");
});
