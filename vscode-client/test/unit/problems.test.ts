import { expect, test } from "vitest";
import { advise } from "../../src/problems";

test("a missing server is installed by path or git URL, never by name", () => {
  const commands = advise({ kind: "missing" }).message.match(/pipx install [^"]+/g);
  expect(commands).toEqual(["pipx install /path/to/consequent", "pipx install git+URL"]);
});

test("a wrong setting is quoted", () => {
  expect(advise({ kind: "badSetting", setting: "/typo" }).message).toContain('"/typo"');
});

test("a path does not become a link", () => {
  const executable = "/src/[draft](https:x)/.venv/bin/consequent";
  expect(advise({ kind: "untrusted", executable }).message).not.toMatch(/\[.*\]\(/);
});
