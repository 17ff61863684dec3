/** When the server starts, and when it is looked for again. */

import * as vscode from "vscode";
import { SCALA_DOCUMENTS } from "./client";
import type { Server } from "./server";
import { onDidChangeSetting } from "./settings";
import { mayBeSpecFile } from "./specFiles";

export function isSpecDocument(document: vscode.TextDocument): boolean {
  return (
    vscode.languages.match(SCALA_DOCUMENTS, document) > 0 &&
    mayBeSpecFile(document.uri.path, document.getText())
  );
}

export function startOnDemand(server: Server): vscode.Disposable {
  function startFor(document: vscode.TextDocument): void {
    if (!server.isWanted && isSpecDocument(document)) void server.restart();
  }

  function lookAgain(): void {
    if (server.isWanted) void server.restart();
  }

  vscode.workspace.textDocuments.forEach(startFor);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeTextDocument(({ document }) => startFor(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(lookAgain),
    onDidChangeSetting("consequent.serverPath", lookAgain),
  );
}
