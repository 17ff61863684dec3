import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { findServer, isExecutable, type Surroundings } from "../../src/discovery";

type Machine = Omit<Surroundings, "isExecutable" | "trusted" | "setting">;

function finder(machine: Machine) {
  return (files: string[], changes: Partial<Surroundings> = {}) =>
    findServer({
      ...machine,
      trusted: true,
      setting: "",
      isExecutable: (file) => files.includes(file),
      ...changes,
    });
}

function found(executable: string) {
  return { kind: "found", executable };
}

describe("on POSIX", () => {
  const find = finder({
    platform: "linux",
    home: "/home/me",
    searchPath: "/usr/local/bin:/usr/bin",
    workspaceFolders: ["/src/a", "/src/b"],
  });
  const VENV = "/src/a/.venv/bin/consequent";
  const SYSTEM = "/usr/bin/consequent";
  const IN_ORDER = [
    VENV,
    "/src/a/venv/bin/consequent",
    "/src/b/.venv/bin/consequent",
    "/usr/local/bin/consequent",
    SYSTEM,
    "/home/me/.local/bin/consequent",
  ];

  test.each(IN_ORDER)("%s comes before the later places", (file) => {
    expect(find(IN_ORDER.slice(IN_ORDER.indexOf(file)))).toEqual(found(file));
  });

  test("nothing is installed", () => {
    expect(find([])).toEqual({ kind: "missing" });
  });

  test.each([
    ["/opt/my tools/consequent", "/opt/my tools/consequent"],
    [" /opt/consequent ", "/opt/consequent"],
    ["~/tools/consequent", "/home/me/tools/consequent"],
    ["${workspaceFolder}/consequent", "/src/a/consequent"],
    ["tools/consequent", "/src/b/tools/consequent"],
    ["consequent-next", "/usr/bin/consequent-next"],
  ])("the setting %j wins", (setting, file) => {
    expect(find([...IN_ORDER, file], { setting })).toEqual(found(file));
  });

  test("a wrong setting is reported, not passed over", () => {
    expect(find(IN_ORDER, { setting: "/typo" })).toEqual({ kind: "badSetting", setting: "/typo" });
  });

  test("empty and relative entries of PATH are skipped", () => {
    const files = ["consequent", "bin/consequent"];
    expect(find(files, { searchPath: ":.:bin" })).toEqual({ kind: "missing" });
  });

  describe("in Restricted Mode", () => {
    test("a server outside the workspace is used", () => {
      expect(find([VENV, SYSTEM], { trusted: false })).toEqual(found(SYSTEM));
    });

    test.each([
      [VENV, {}],
      ["/src/a/bin/consequent", { searchPath: "/src/a/bin" }],
      ["/src/a/..bin/consequent", { searchPath: "/src/a/..bin" }],
      ["/src/a/consequent", { setting: "${workspaceFolder}/consequent" }],
      ["/src/a/consequent", { setting: "/src/c/../a/consequent" }],
    ])("%s is refused, with %j", (executable, changes) => {
      const discovery = find([executable], { ...changes, trusted: false });
      expect(discovery).toEqual({ kind: "untrusted", executable });
    });

    test("a folder whose name only starts like the workspace's is outside it", () => {
      const setting = "/src/a-tools/consequent";
      expect(find([setting], { setting, trusted: false })).toEqual(found(setting));
    });
  });
});

describe("on Windows", () => {
  const find = finder({
    platform: "win32",
    home: "C:\\Users\\me",
    searchPath: 'C:\\Windows;"D:\\Program Files\\Scripts"',
    workspaceFolders: ["c:\\src\\a"],
  });
  const VENV = "c:\\src\\a\\.venv\\Scripts\\consequent.exe";
  const SYSTEM = "D:\\Program Files\\Scripts\\consequent.exe";
  const PIPX = "C:\\Users\\me\\.local\\bin\\consequent.exe";

  test("the venv, then PATH, then pipx's folder", () => {
    expect(find([VENV, SYSTEM, PIPX])).toEqual(found(VENV));
    expect(find([SYSTEM, PIPX])).toEqual(found(SYSTEM));
    expect(find([PIPX])).toEqual(found(PIPX));
  });

  test.each([PIPX, "C:/Users/me/.local/bin/consequent", "~\\.local\\bin\\consequent"])(
    "the setting %s",
    (setting) => {
      expect(find([VENV, PIPX], { setting })).toEqual(found(PIPX));
    },
  );

  test("in Restricted Mode, another drive is outside the workspace", () => {
    expect(find([VENV, SYSTEM], { trusted: false })).toEqual(found(SYSTEM));
  });

  test("in Restricted Mode, case does not hide that a file is inside it", () => {
    const setting = "C:\\SRC\\A\\consequent.exe";
    expect(find([setting], { setting, trusted: false }).kind).toBe("untrusted");
  });
});

test.skipIf(process.platform === "win32")("only a file that may be run is executable", () => {
  const folder = mkdtempSync(join(tmpdir(), "consequent-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "program"), "", { mode: 0o755 });
  writeFileSync(join(folder, "text"), "", { mode: 0o644 });
  const names = ["program", "text", "absent", "."];
  expect(names.filter((name) => isExecutable(join(folder, name)))).toEqual(["program"]);
});
