import { expect, test } from "vitest";
import { renderGoal } from "../../src/goal/page";
import type { Goal } from "../../src/protocol";

const assets = { style: "goal.css", origin: "https://view" };
const start = { line: 0, character: 0 };
const goal: Goal = {
  markdown: "",
  blocks: [
    { kind: "formulas", rows: [{ code: 'a < b && s == "<img>"', remark: "required" }] },
    { kind: "advice", text: "Next step: change `<b>`." },
    { kind: "list", items: ["tried"] },
  ],
  failure: { start, end: start },
};

test("a user's text stays text", () => {
  const html = renderGoal(goal, assets);
  expect(html).not.toMatch(/<img>|<b>/);
  expect(html).toContain("<code>&#60;b&#62;</code>");
});

test("quick fixes follow the advice, and only for a failure", () => {
  expect(renderGoal(goal, assets)).toMatch(/Next step.*\n.*Show quick fixes.*\n.*tried/);
  expect(renderGoal({ ...goal, failure: null }, assets)).not.toContain("quick fixes");
});

test("a title without rows is a remark, and no heading for what follows", () => {
  const rows = [
    { code: "", remark: "To show" },
    { code: "a < b", remark: "" },
    { code: "", remark: "Nothing more is known" },
  ];
  const html = renderGoal({ ...goal, blocks: [{ kind: "formulas", rows }] }, assets);
  expect(html).toContain("<h3>To show</h3>");
  expect(html).toContain('<p class="hint">Nothing more is known.</p>');
});
