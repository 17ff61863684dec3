import { spawnSync } from "node:child_process";
import { expect } from "@playwright/test";
import snippets from "../../snippets/specs.json";
import { REAL_SERVER } from "./machine";
import { test } from "./workbench";

function withDefaults({ body }: { body: string[] }): string {
  return body.join("\n").replace(/\$\{\d+:([^}]*)\}/g, "$1");
}

test("every snippet passes the checker as it is inserted", ({ machine }) => {
  const { "Spec file": frame, ...members } = snippets;
  const text = withDefaults(frame).replace(
    "$0",
    Object.values(members).map(withDefaults).join("\n"),
  );
  const file = machine.write("Specs.scala", text);
  const check = spawnSync(REAL_SERVER, ["check", "--no-cache", "--timeout=120", file], {
    encoding: "utf8",
  });
  expect(check.status, check.stdout + check.stderr).toBe(0);
});
