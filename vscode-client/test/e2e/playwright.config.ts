import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";
import { isExecutable } from "../../src/discovery";

const chromium = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")])
  .find(isExecutable);
if (!chromium) throw new Error("The end-to-end test needs chromium on PATH.");

export default defineConfig({
  testIgnore: "code-server/**",
  outputDir: "../../test-results",
  reporter: "list",
  workers: 1,
  forbidOnly: true,
  // Tests wait for conditions. These limits only end a test that has already failed.
  timeout: 600_000,
  expect: { timeout: 90_000, toPass: { timeout: 120_000 } },
  use: {
    actionTimeout: 90_000,
    viewport: { width: 1280, height: 800 },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: chromium,
      // Chromium cannot use its sandbox as root.
      chromiumSandbox: process.getuid?.() !== 0,
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        // Also covers what `route` does not see, such as the browser's own requests.
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
      ],
    },
  },
});
