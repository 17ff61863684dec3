/** Finding the server, and keeping it running. */

import { dirname } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./workbench";

const LEMMA = `import stainless.lang._

object Lemmas {
  def commutes(a: BigInt, b: BigInt): Boolean = { a + b == b + a }.holds
}
`;
const VENV = "specs/.venv/bin/consequent";

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("a missing server is explained, and found once it is installed", async ({
  machine,
  workbench,
}) => {
  await workbench.open("Lemmas.scala", LEMMA);
  await expect(workbench.notifications).toContainText("pipx install /path/to/consequent");
  await expect(workbench.statusItem).toContainText("not running");
  await workbench.screenshot("missing");

  await test.step("a broken installation gets one message, and its output is in the log", async () => {
    machine.write(VENV, "#!/bin/sh\necho 'No module named consequent' >&2\nexit 1\n", 0o755);
    await workbench.notifications.getByRole("button", { name: "Try Again" }).click();
    await expect(workbench.notifications).toHaveText([/did not start/]);
    await workbench.notifications.getByRole("button", { name: "Show Log" }).click();
    await workbench.page
      .locator(".panel")
      .getByLabel(/^Maximize Panel/)
      .click();
    await expect(workbench.page.locator(".panel .view-lines")).toContainText(/No\smodule\snamed/);
    await workbench.screenshot("log");
    await workbench.page
      .locator(".panel")
      .getByLabel(/^Hide Panel/)
      .click();
  });

  await test.step("the workspace's venv comes before PATH", async () => {
    machine.installServer("bin/consequent");
    const executable = machine.installServer(VENV);
    await workbench.runCommand("Consequent: Restart Server");
    await workbench.expectVerdicts("1 proved");
    expect(machine.starts()).toMatchObject([{ executable }]);
  });
});

test("the server of the setting is restarted on request, and after a crash", async ({
  machine,
  workbench,
}) => {
  machine.installServer(VENV);
  const executable = machine.installServer("my tools/consequent");
  machine.configure({ "consequent.serverPath": "~/my tools/consequent" });
  await workbench.open("Lemmas.scala", LEMMA);

  async function expectServer(count: number): Promise<number> {
    await expect.poll(() => machine.starts()).toMatchObject(Array(count).fill({ executable }));
    // A verdict for a new edit cannot be left over from the server before.
    await workbench.replace("==", "!=");
    await workbench.expectVerdicts("1 refuted");
    await workbench.replace("!=", "==");
    await workbench.expectVerdicts("1 proved");
    return machine.starts().at(-1)?.pid ?? NaN;
  }

  const first = await expectServer(1);
  await workbench.runCommand("Consequent: Restart Server");
  await expect.poll(() => isAlive(first)).toBe(false);

  for (const count of [2, 3, 4, 5]) {
    await expect(workbench.notifications).toHaveCount(0);
    process.kill(await expectServer(count), "SIGKILL");
  }
  await expect(workbench.notifications).toHaveText([/keeps stopping/]);
  await expect.poll(() => workbench.gutterMarks()).toEqual([]);
});

test("in Restricted Mode, nothing from the workspace is run", async ({ machine, workbench }) => {
  machine.configure({
    "security.workspace.trust.enabled": true,
    "security.workspace.trust.startupPrompt": "never",
  });
  machine.installServer(VENV);
  const configured = machine.installServer("tools/consequent");
  machine.write(
    "specs/.vscode/settings.json",
    JSON.stringify({ "consequent.serverPath": configured }),
  );
  await workbench.open("Lemmas.scala", LEMMA);
  await expect(workbench.notifications).toContainText("in Restricted Mode");
  await workbench.screenshot("restricted");
  expect(machine.starts()).toEqual([]);

  const onPath = machine.installServer("bin/consequent");
  await test.step("a server on PATH checks the file, from outside the workspace", async () => {
    await workbench.statusItem.click();
    await workbench.expectVerdicts("1 proved");
    expect(machine.starts()).toMatchObject([{ executable: onPath, folder: dirname(onPath) }]);
  });

  await test.step("trust switches to the workspace's own", async () => {
    await workbench.runCommand("Workspaces: Manage Workspace Trust");
    await workbench.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await expect.poll(() => machine.starts().at(-1)?.executable).toBe(configured);
  });
});
