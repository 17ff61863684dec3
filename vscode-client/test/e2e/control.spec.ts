/** Choosing when and what to check. */

import { expect } from "@playwright/test";
import { test } from "./workbench";

const LIB = `import stainless.lang._

object Lib {
  def inc(n: BigInt): BigInt = { n + 1 }.ensuring(r => r > n)

  def cubes(x: BigInt, y: BigInt, z: BigInt) = { x * x * x + y * y * y + z * z * z != 33 }.holds

  def sign(n: BigInt): BigInt = if (n < 0) -1 else 1
}
`;
const USE = `import stainless.lang._

object Use {
  def grows(n: BigInt): Boolean = { Lib.inc(n) == n + 1 }.holds
}
`;

test("checking on save, again, and in closed files", async ({ machine, workbench }) => {
  const { keyboard } = workbench.page;
  machine.installServer("bin/consequent");
  machine.configure({ "consequent.checkOn": "save", "consequent.timeout": 0.5 });
  machine.write("specs/Use.scala", USE);
  await workbench.open("Lib.scala", LIB);
  await workbench.expectVerdicts("1 unknown, 2 proved");

  await test.step("a larger budget", async () => {
    await workbench.select("cubes");
    await workbench.runCommand("Consequent: Check This Declaration with a Larger Budget");
    await expect(workbench.notifications.first()).toContainText("with a budget of 2 s");
    await workbench.screenshot("larger-budget");
  });

  await test.step("the whole workspace", async () => {
    await workbench.runCommand("Consequent: Check the Whole Workspace");
    await expect(workbench.notifications.filter({ hasText: "in 2 files" })).toBeVisible();
  });

  await test.step("an edit waits for a save, and then shows in a closed file", async () => {
    await workbench.replace("n + 1", "n + 2");
    await workbench.expectVerdicts("1 unknown, 1 waiting, 1 proved");
    await workbench.screenshot("waiting");
    await keyboard.press("ControlOrMeta+s");
    await workbench.expectVerdicts("1 unknown, 2 proved");
    await workbench.runCommand("View: Focus Problems");
    await expect(workbench.page.locator(".markers-panel")).toContainText("`grows` is false");
    await workbench.screenshot("closed-file");
  });

  await test.step("Enter after `else` makes a new line", async () => {
    await workbench.select("else 1");
    await keyboard.type("e");
    await expect(workbench.editor.locator(".suggest-widget")).toContainText("extends");
    await keyboard.type("lse");
    await keyboard.press("Enter");
    await expect(workbench.page.getByRole("button", { name: /^Ln 9, / })).toBeVisible();
    await expect(workbench.editor.locator(".view-lines")).toContainText(/-1\selse/);
  });

  await test.step("also if it is typed slowly, in a file that has that word", async () => {
    await keyboard.type("if (n == 0) 0 ");
    await keyboard.type("else", { delay: 700 });
    await keyboard.press("Enter");
    await expect(workbench.page.getByRole("button", { name: /^Ln 10, / })).toBeVisible();
  });

  await test.step("and Enter accepts any other suggestion", async () => {
    await keyboard.type("cub");
    await expect(workbench.editor.locator(".suggest-widget")).toContainText("cubes");
    await keyboard.press("Enter");
    await expect(workbench.page.getByRole("button", { name: /^Ln 10, / })).toBeVisible();
    await expect(workbench.editor.locator(".view-line", { hasText: /^\s+cubes$/ })).toBeVisible();
  });
});
