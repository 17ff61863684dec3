/** Ordinary Scala files, with and without the grammar that Metals brings. */

import { join } from "node:path";
import { expect } from "@playwright/test";
import { createVSIX } from "@vscode/vsce";
import { test, type Workbench } from "./workbench";

const ORDINARY = 'object Main {\n  // greets\n  var greeting = "hello"\n}\n';
// The colours of the theme Dark Modern.
const COMMENT = "rgb(106, 153, 85)";
const STRING = "rgb(206, 145, 120)";

function token(workbench: Workbench, text: string) {
  return workbench.editor.locator(".view-line span span", { hasText: text }).first();
}

test("ordinary Scala is highlighted, and starts no server", async ({ machine, workbench }) => {
  machine.installServer("bin/consequent");
  await workbench.open("Main.scala", ORDINARY);
  await expect(token(workbench, "greets")).toHaveCSS("color", COMMENT);
  await expect(token(workbench, "hello")).toHaveCSS("color", STRING);

  // The answer shows that the extension is active.
  await workbench.runCommand("Consequent: List Verdicts");
  await expect(workbench.notifications).toHaveText([/This file has no verdicts/]);
  expect(machine.starts()).toEqual([]);

  await test.step("until an import makes it a spec file", async () => {
    await workbench.replace('var greeting = "hello"', "def truth = true.holds");
    await workbench.replace("// greets", "import stainless.lang._");
    await workbench.expectVerdicts("1 proved");
  });

  await test.step("and the marks leave with the import", async () => {
    await workbench.replace("import stainless.lang._", "// greets");
    await expect(workbench.statusItem).toBeHidden();
    await expect.poll(() => workbench.gutterMarks()).toEqual([]);
  });
});

test("the grammar of the official Scala extension wins over ours", async ({
  machine,
  workbench,
}) => {
  // A stand-in with that extension's identity, which colours one word as no real grammar would.
  const manifest = {
    publisher: "scala-lang",
    name: "scala",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    files: ["grammar.json"],
    contributes: {
      languages: [{ id: "scala", extensions: [".scala"] }],
      grammars: [{ language: "scala", scopeName: "source.scala", path: "./grammar.json" }],
    },
  };
  const grammar = { scopeName: "source.scala", patterns: [{ match: "greets", name: "string" }] };
  machine.write("official/package.json", JSON.stringify(manifest));
  machine.write("official/grammar.json", JSON.stringify(grammar));
  const packagePath = join(machine.home, "official.vsix");
  await createVSIX({
    cwd: join(machine.home, "official"),
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  machine.installExtension(packagePath);

  await workbench.open("Main.scala", ORDINARY);
  await expect(token(workbench, "greets")).toHaveCSS("color", STRING);
});
