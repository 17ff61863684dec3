/** VS Code's window, in the words that a user would have for it. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type FrameLocator, type Locator, type Page, test as base } from "@playwright/test";
import { Machine } from "./machine";

// A hover or a menu holds what the server knew in time. It has more when asked again.
const ONE_TRY_MS = 15_000;

export class Workbench {
  readonly editor: Locator;
  readonly squiggles: Locator;
  readonly statusItem: Locator;
  readonly notifications: Locator;
  readonly choices: Locator;
  readonly sideView: FrameLocator;

  constructor(
    readonly page: Page,
    private readonly machine: Machine,
  ) {
    this.editor = page.locator(".editor-instance .monaco-editor").first();
    this.squiggles = this.editor.locator(".squiggly-error");
    this.statusItem = page.locator('[id="consequent.consequent.verdicts"] a');
    this.notifications = page.locator(".notification-list-item");
    this.choices = page.locator(".quick-input-list .monaco-list-row");
    this.sideView = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Starts VS Code on the workspace, with one file open. */
  async open(name: string, text: string): Promise<void> {
    const file = this.machine.write(join("specs", name), text);
    const url = await this.machine.startVsCode();
    url.searchParams.set("folder", this.machine.workspace);
    url.searchParams.set(
      "payload",
      JSON.stringify([["openFile", `vscode-remote://${url.host}${pathToFileURL(file).pathname}`]]),
    );
    await this.page.route(
      ({ hostname }) => hostname !== url.hostname,
      (route) => route.abort(),
    );
    await this.page.goto(url.href);
    await expect(this.editor.locator(".view-line").first()).toBeVisible();
    // The count of problems comes late in start-up. Before it, a request to show a log is dropped.
    await expect(this.page.locator('[id="status.problems"]')).toBeVisible();
  }

  /** Opens another file of the workspace, from the explorer. */
  async switchTo(name: string): Promise<void> {
    await this.page.keyboard.press("ControlOrMeta+Shift+e");
    await this.page.getByRole("treeitem", { name }).dblclick();
    await expect(this.page.locator(".tab.active")).toContainText(name);
    await this.editor.locator(".view-lines").first().click();
    await this.page.keyboard.press("ControlOrMeta+Home");
  }

  async runCommand(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.pick(title);
  }

  async pick(label: string): Promise<void> {
    await this.choices.filter({ hasText: label }).first().click();
  }

  async expectVerdicts(counts: string | RegExp): Promise<void> {
    const label = typeof counts === "string" ? `Consequent: ${counts}` : counts;
    await expect(this.statusItem).toHaveAttribute("aria-label", label);
  }

  /** The names of the gutter's icons, from the top down. */
  gutterMarks(): Promise<string[]> {
    return this.editor
      .locator(".glyph-margin-widgets > div")
      .evaluateAll((icons) =>
        icons
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .flatMap(
            (icon) =>
              /(\w+)\.svg/.exec(decodeURIComponent(getComputedStyle(icon).backgroundImage))?.[1] ??
              [],
          ),
      );
  }

  /** The text of the lines that hold the selected step of a run. */
  highlightedLines(): Promise<string[]> {
    return this.editor.evaluate((editor) => {
      const top = (element: Element) => element.getBoundingClientRect().top;
      const highlights = [...editor.querySelectorAll('.view-overlays [class*="DecorationType"]')];
      return [...editor.querySelectorAll(".view-line")]
        .filter((line) => highlights.some((highlight) => top(highlight) === top(line)))
        .map((line) => line.textContent.replaceAll("\u00a0", " "));
    });
  }

  /** Selects the first occurrence of `text`. */
  async select(text: string): Promise<void> {
    const input = this.editor.locator(".native-edit-context, .inputarea").first();
    await input.focus();
    await this.page.keyboard.press("ControlOrMeta+Home");
    await this.page.keyboard.press("ControlOrMeta+f");
    await this.editor.getByRole("textbox", { name: "Find", exact: true }).fill(text);
    await expect(this.editor.locator(".matchesCount")).toHaveText(/^1 of/);
    // Not with Escape, which would close a notification instead.
    await this.editor
      .locator(".find-widget")
      .getByRole("button", { name: /^Close/ })
      .click();
    await expect(input).toBeFocused();
  }

  async replace(text: string, replacement: string): Promise<void> {
    await this.select(text);
    await this.page.keyboard.insertText(replacement);
  }

  /** Opens the hover on `text`, again if need be, until it holds `expected`. */
  async hover(text: string, expected: RegExp): Promise<void> {
    const hover = this.editor.locator(".monaco-hover:visible");
    await expect(async () => {
      await this.select(text);
      await this.page.keyboard.press("ArrowLeft");
      await this.page.keyboard.press("ControlOrMeta+k");
      await this.page.keyboard.press("ControlOrMeta+i");
      await expect(hover).toContainText(expected, { timeout: ONE_TRY_MS });
    }).toPass();
  }

  /** Opens the light bulb's menu on `text` or at the cursor, again if need be, and chooses. */
  async applyAction(text: string | undefined, title: RegExp): Promise<void> {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    await expect(async () => {
      await this.page.keyboard.press("Escape");
      if (text !== undefined) await this.select(text);
      await this.page.keyboard.press("ControlOrMeta+.");
      await expect(row).toBeVisible({ timeout: ONE_TRY_MS });
    }).toPass();
    // The menu ignores clicks until the mouse has moved over it.
    await row.hover({ force: true });
    await this.screenshot("actions");
    await row.click();
  }

  /** Saves a picture under test-results/, for a person to look at. */
  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({
      path: base.info().outputPath(`${name}.png`),
      animations: "disabled",
    });
  }
}

export const test = base.extend<{ machine: Machine; workbench: Workbench }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern
  machine: async ({}, use) => {
    const machine = new Machine();
    await use(machine);
    await machine.dispose();
  },
  workbench: async ({ machine, page }, use) => {
    await use(new Workbench(page, machine));
  },
});
