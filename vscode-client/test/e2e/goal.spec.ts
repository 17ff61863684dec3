/** What a user sees who is stuck. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./workbench";

const STUCK = readFileSync(join(__dirname, "stuck.scala"), "utf8");

test("goals, reasons, failing parts and unneeded conditions", async ({ machine, workbench }) => {
  const { editor, sideView } = workbench;
  machine.installServer("bin/consequent");
  machine.configure({ "consequent.timeout": 10 });
  await workbench.open("Stuck.scala", STUCK);
  await workbench.expectVerdicts(/1 refuted, 1 unknown, 1 weak, 5 proved$/);

  async function hover(name: string, text: string, expected: RegExp): Promise<void> {
    await workbench.hover(text, expected);
    await workbench.screenshot(name);
    await workbench.page.keyboard.press("Escape");
  }

  await test.step("hovers", async () => {
    await hover("unknown", "!= 0", /To\sshow/);
    await hover("reason", "drop[T]", /the\slists\sgive\sthis/);
    await hover("false-part", "valid(r)", /x <= y. is false/);
    await hover("weak", "<= n)", /contract\sof\shalf/);
  });

  await test.step("the view follows the cursor", async () => {
    await workbench.runCommand("Consequent: Show Goal");
    await workbench.select("h + 1");
    await expect(sideView.locator("body")).toContainText("Not proved in the case n >= 2");
    await workbench.screenshot("view-weak");
    await workbench.select("Cons(_, ys)");
    await expect(sideView.locator("body")).toContainText("induction hypothesis");
    await workbench.screenshot("view-proved");
    await workbench.select("!= 0");
    await expect(sideView.locator(".advice")).toContainText("Next step");
    await workbench.screenshot("view-unknown");
  });

  await test.step("the view leads to the quick fixes", async () => {
    await sideView.getByRole("link", { name: "Show quick fixes" }).click();
    const menu = workbench.page.locator(".action-widget").first();
    await expect(menu).toContainText("larger budget");
    await workbench.screenshot("fixes");
  });

  await test.step("an unneeded `require` is dimmed, and removed", async () => {
    await workbench.page.keyboard.press("Escape");
    await expect(editor.locator(".squiggly-inline-unnecessary").first()).toBeVisible();
    await hover("dimmed", "require(n >= 0)", /proved without this/);
    await workbench.applyAction("require(n >= 0)", /Remove this/);
    await expect(editor.locator(".view-lines")).not.toContainText(/require\(n\s>=\s0\)/);
  });

  await test.step("the lens gives the cost of a proof that is near its budget", async () => {
    machine.write("specs/consequent.toml", "timeout = 0.05");
    const lens = editor.locator(".codelens-decoration", { hasText: "% of the budget" });
    await expect(lens.first()).toBeVisible();
    await workbench.screenshot("cost");
  });
});
