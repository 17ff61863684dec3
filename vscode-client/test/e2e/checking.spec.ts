/** From a bug to its proof, as a user goes. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./workbench";

const CORRECT = readFileSync(join(__dirname, "drop.scala"), "utf8");
const FAILING_CLAIM = "zs.length == xs.length - n";

test("a counterexample is shown, run, kept as a lemma, and fixed", async ({
  machine,
  workbench,
}) => {
  const { editor, sideView } = workbench;
  const marks = () => workbench.gutterMarks();
  machine.installServer("specs/.venv/bin/consequent");
  await workbench.open("Suffixes.scala", CORRECT.replace("n - 1", "n - 2"));

  await test.step("the squiggle and the marks", async () => {
    await workbench.expectVerdicts("1 refuted, 1 proved");
    await expect(workbench.squiggles).toHaveCount(1);
    await expect.poll(marks).toEqual(["failing", "proved"]);
    await expect(editor.locator(".codelens-decoration").first()).toContainText("refuted");
    await workbench.screenshot("refuted");
  });

  await test.step("the counterexample in a hover", async () => {
    await workbench.hover(FAILING_CLAIM, /xs\s*=\sList\(/);
    await workbench.screenshot("counterexample");
    await workbench.page.keyboard.press("Escape");
  });

  await test.step("the run", async () => {
    await editor.getByRole("button", { name: "show the run" }).click();
    await expect(sideView.locator("dt")).toHaveText(["n", "xs"]);
    const steps = sideView.getByRole("listitem");
    await steps.last().click();
    await expect(steps.last()).toHaveAttribute("data-kind", "failure");
    await workbench.page.keyboard.press("Home");
    await expect(steps.first()).toHaveAttribute("aria-current", "step");
    await steps
      .filter({ hasText: /^ys = / })
      .first()
      .click();
    await expect
      .poll(() => workbench.highlightedLines())
      .toEqual([expect.stringContaining("drop(n - 2, ys)")]);
    await workbench.screenshot("run");
  });

  await test.step("the counterexample as a lemma", async () => {
    await workbench.applyAction(FAILING_CLAIM, /Insert the counterexample/);
    // It does not pass: its run fails, and its proof would rest on the refuted contract.
    await workbench.expectVerdicts(/: (2 refuted|1 refuted, 1 conditional), 1 proved$/);
    await expect(sideView.getByText("The code has changed")).toBeVisible();
    await workbench.screenshot("lemma");
    await workbench.runCommand("Consequent: Close Run");
  });

  await test.step("the fix", async () => {
    await workbench.replace("n - 2", "n - 1");
    await workbench.expectVerdicts("3 proved");
    await expect(workbench.squiggles).toHaveCount(0);
    await expect.poll(marks).toEqual(["proved", "proved", "proved"]);
  });

  await test.step("the projections of the proof", async () => {
    await workbench.hover("ensuring", /σ\(/);
    await workbench.screenshot("projections");
  });
});

test("each mark is counted and listed, and settings apply at once", async ({
  machine,
  workbench,
}) => {
  const text = `import stainless.lang._

object Marks {
  def weight(n: BigInt): BigInt = ???

  def grows(n: BigInt): Boolean = { n + 1 > n }.holds

  def floating(x: Double): Double = x

  def next(n: Int): Int = n + 1
}
`;
  machine.installServer("bin/consequent");
  await workbench.open("Größe #1.scala", text);
  await workbench.expectVerdicts("1 unsupported, 1 refuted, 1 proved, 1 trusted");
  await expect
    .poll(() => workbench.gutterMarks())
    .toEqual(["trusted", "proved", "failing", "failing"]);

  await workbench.statusItem.click();
  await expect(workbench.choices).toHaveText([/floating/, /next/, /grows/, /weight/]);
  await workbench.screenshot("marks");
  await workbench.pick("floating");
  await expect(workbench.page.getByRole("button", { name: "Ln 8, Col 7" })).toBeVisible();

  machine.configure({ "consequent.overflowChecks": false, "consequent.gutterMarks": false });
  await workbench.expectVerdicts("1 unsupported, 2 proved, 1 trusted");
  await expect.poll(() => workbench.gutterMarks()).toEqual([]);
});
