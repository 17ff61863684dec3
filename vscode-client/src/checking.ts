import * as vscode from "vscode";

/** The palette's commands, each with the server's command that it gives the cursor's place to. */
const SERVER_COMMANDS = {
  "consequent.checkDeclaration": "consequent.checkAgain",
  "consequent.checkDeclarationLonger": "consequent.checkWithLargerBudget",
  "consequent.checkAllFiles": "consequent.checkWorkspace",
};

export function registerCheckCommands(): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(SERVER_COMMANDS).map(([name, command]) =>
      vscode.commands.registerCommand(name, () => sendToServer(command)),
    ),
  );
}

async function sendToServer(command: string): Promise<void> {
  // The language client registers the server's commands for as long as the server runs.
  if (!(await vscode.commands.getCommands()).includes(command)) {
    await vscode.window.showInformationMessage(
      "Consequent is not running. Open a spec file first.",
    );
    return;
  }
  const editor = vscode.window.activeTextEditor;
  const cursor = editor?.selection.active;
  const place = cursor && [
    editor.document.uri.toString(),
    { line: cursor.line, character: cursor.character },
  ];
  await vscode.commands.executeCommand(command, ...(place ?? []));
}
