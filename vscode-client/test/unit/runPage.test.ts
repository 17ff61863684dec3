import { expect, test } from "vitest";
import type { Run } from "../../src/protocol";
import { renderRun } from "../../src/run/page";

const ASSETS = { style: "run.css", script: "stepper.js", origin: "'self'" };
const EMPTY: Run = { title: "", uri: "file:///a.scala", inputs: [], steps: [], picture: "" };

test("every string stays text", () => {
  const text = '"<b>" & x';
  const steps = [{ depth: 0, kind: text, text, location: null }];
  const inputs = [{ name: text, value: text }];
  const page = renderRun({ ...EMPTY, title: text, picture: text, inputs, steps }, ASSETS);
  expect(page).not.toContain("<b>");
  expect(page.split("&#34;&#60;b&#62;&#34; &#38; x")).toHaveLength(7);
});

test("an empty part has no heading", () => {
  expect(renderRun({ ...EMPTY, picture: "xs" }, ASSETS).match(/<h2>.*?<\/h2>/g)).toEqual([
    "<h2>Shared tails</h2>",
  ]);
});

test("a step is indented by its depth, up to a limit", () => {
  const guides = (depth: number) =>
    renderRun(
      { ...EMPTY, steps: [{ depth, kind: "call", text: "f()", location: null }] },
      ASSETS,
    ).split('class="guide"').length - 1;
  expect([0, 3, 5000].map(guides)).toEqual([0, 3, 12]);
});
