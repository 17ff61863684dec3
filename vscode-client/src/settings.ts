import * as vscode from "vscode";

export const SECTION = "consequent";

const SERVER_KEYS = [
  "timeout",
  "jobs",
  "overflowChecks",
  "terminationChecks",
  "lemmaSearch",
  "cache",
  "inlayHints",
  "codeLens",
  "dimUnneeded",
  "checkOn",
];

/** What the user has set. The rest is null, so that a default never hides `consequent.toml`. */
export function serverSettings(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration(SECTION);
  return Object.fromEntries(
    SERVER_KEYS.map((key) => {
      const levels = settings.inspect(key);
      return [key, levels?.workspaceValue ?? levels?.globalValue ?? null];
    }),
  );
}

export function serverPath(): string {
  const levels = vscode.workspace.getConfiguration(SECTION).inspect("serverPath");
  const ofWorkspace = vscode.workspace.isTrusted ? levels?.workspaceValue : undefined;
  const value = ofWorkspace ?? levels?.globalValue;
  return typeof value === "string" ? value : "";
}

export function showsGutterMarks(): boolean {
  return vscode.workspace.getConfiguration(SECTION).get("gutterMarks") !== false;
}

/** Calls `listener` when a setting changes. `key` is a full name, or the whole section. */
export function onDidChangeSetting(key: string, listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(key)) listener();
  });
}
