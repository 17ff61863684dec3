/** A reader follows docs/tutorial.md, with its files and its keys. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { REPOSITORY } from "./machine";
import { test } from "./workbench";

const TUTORIAL = readFileSync(join(REPOSITORY, "docs/tutorial.md"), "utf8");

function example(name: string): string {
  const blocks = [...TUTORIAL.matchAll(/```scala\n(.*?)```/gs)].map(([, text]) => text ?? "");
  const found = blocks.find((text) => text.includes(`def ${name}`));
  if (found === undefined) throw new Error(`The tutorial does not define ${name}.`);
  return found;
}

test("the tutorial, from its first step to its last", async ({ machine, workbench }) => {
  const { editor, page, sideView } = workbench;
  const lines = editor.locator(".view-lines").first();
  machine.installServer("bin/consequent");
  machine.write("specs/drop.scala", example("drop"));
  machine.write("specs/largest.scala", "");
  machine.write("specs/count.scala", example("count"));
  machine.write("specs/reverse.scala", example("reverses"));

  async function goToFailure(message: string): Promise<void> {
    await page.keyboard.press("F8");
    await expect(editor.locator(".marker-widget")).toContainText(message);
  }

  await test.step("1. Find a bug", async () => {
    await workbench.open("second.scala", example("second"));
    await workbench.expectVerdicts("1 refuted");
    await expect.poll(() => workbench.gutterMarks()).toEqual(["failing"]);
    await goToFailure("xs = List(0)");
    await workbench.screenshot("1-failure");
    await workbench.applyAction(undefined, /Add the precondition/);
    await expect(lines).toContainText("xs.tail.nonEmpty");
    await expect.poll(() => workbench.gutterMarks()).toEqual(["proved"]);
    await page.keyboard.press("ControlOrMeta+s");
  });

  await test.step("2. Say what a function returns", async () => {
    await workbench.switchTo("drop.scala");
    await workbench.expectVerdicts("1 refuted");
    await goToFailure("`drop` returns `List(0)`");
    await workbench.applyAction(undefined, /Show the counterexample's run/);
    await expect(sideView.locator("body")).toContainText("drop(n = 0, xs = List(0))");
    await workbench.screenshot("2-run");
    await workbench.runCommand("Consequent: Close Run");
    await workbench.replace("ys.length == n", "ys.length == xs.length - n");
    await workbench.expectVerdicts("1 proved");
    await workbench.hover("drop[T]", /Why\sit\sholds/);
    await workbench.screenshot("2-reason");
    await page.keyboard.press("ControlOrMeta+s");
  });

  await test.step("3. Check a loop, which is typed and so gets another indentation", async () => {
    await workbench.switchTo("largest.scala");
    await page.keyboard.insertText(example("largest"));
    await workbench.expectVerdicts("1 refuted");
    await goToFailure("in iteration 1");
    await workbench.replace("i <= a.length", "i < a.length");
    await workbench.expectVerdicts("1 proved");
    await workbench.hover("while", /inferred\sthis\sinvariant/);
    await workbench.screenshot("3-invariant");
    await workbench.applyAction("while", /Write the inferred invariant/);
    await expect(lines).toContainText(").invariant(");
    await workbench.expectVerdicts("1 proved");
    await page.keyboard.press("ControlOrMeta+s");
  });

  await test.step("4. Read a goal", async () => {
    await workbench.switchTo("count.scala");
    await workbench.expectVerdicts("1 weak");
    await expect.poll(() => workbench.gutterMarks()).toEqual(["unknown"]);
    await goToFailure("too weak");
    await workbench.runCommand("Consequent: Show Goal");
    await expect(sideView.locator("body")).toContainText("induction hypothesis");
    await workbench.screenshot("4-goal");
    await workbench.applyAction(undefined, /Strengthen the postcondition/);
    await workbench.expectVerdicts("1 proved");
    await workbench.runCommand("Consequent: Close Goal");
    await page.keyboard.press("ControlOrMeta+s");
  });

  await test.step("5. Let the checker find a lemma", async () => {
    await workbench.switchTo("reverse.scala");
    await workbench.expectVerdicts("2 proved");
    await workbench.hover("reverses", /xs\.reverse\s\+\+\sys/);
    await workbench.screenshot("5-lemma");
    await workbench.applyAction("reverses", /Write the lemma that this proof found/);
    await workbench.expectVerdicts("3 proved");
    await page.keyboard.press("ControlOrMeta+s");
  });

  await test.step("6. Go from a conditional proof to what it rests on", async () => {
    await workbench.replace("xs.head :: acc", "xs.tail.head :: acc");
    await workbench.expectVerdicts(/refuted/);
    await workbench.select("onto(xs, Nil())");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("F12");
    await expect(page.getByRole("button", { name: /^Ln \d+, Col 5$/ })).toBeVisible();
    await workbench.runCommand("File: Revert File");
    await workbench.expectVerdicts("3 proved");
  });

  await test.step("7. Check everything", async () => {
    await workbench.runCommand("Consequent: Check the Whole Workspace");
    await expect(workbench.notifications.first()).toContainText("in 5 files: 7 proved");
    await workbench.screenshot("7-workspace");
  });
});
