import * as vscode from "vscode";
import { countMarks, countVerdicts } from "./marks";
import { advise } from "./problems";
import type { ServerState } from "./server";
import { isSpecDocument } from "./activation";
import type { Statuses } from "./statuses";

interface Face {
  text: string;
  tooltip: string;
  command: string;
}

/** Counts the verdicts of the active spec file, or says why there are none. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "verdicts",
    vscode.StatusBarAlignment.Left,
  );
  private readonly subscriptions: vscode.Disposable;
  private server: ServerState = { kind: "idle" };

  constructor(private readonly statuses: Statuses) {
    this.item.name = "Consequent";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      statuses.onDidChange(() => this.draw()),
      vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    );
  }

  setServerState(state: ServerState): void {
    this.server = state;
    this.draw();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private draw(): void {
    const document = vscode.window.activeTextEditor?.document;
    const face = document && this.faceFor(document);
    if (!face) {
      this.item.hide();
      return;
    }
    this.item.text = `Consequent ${face.text}`;
    this.item.tooltip = face.tooltip;
    this.item.command = face.command;
    this.item.accessibilityInformation = { label: `Consequent: ${face.tooltip}`, role: "button" };
    this.item.backgroundColor =
      this.server.kind === "down"
        ? new vscode.ThemeColor("statusBarItem.warningBackground")
        : undefined;
    this.item.show();
  }

  private faceFor(document: vscode.TextDocument): Face | undefined {
    if (this.server.kind === "running") {
      const declarations = this.statuses.of(document);
      if (declarations.length === 0) return undefined;
      const tooltip = countVerdicts(declarations);
      return { text: countMarks(declarations), tooltip, command: "consequent.listVerdicts" };
    }
    if (!isSpecDocument(document)) return undefined;
    if (this.server.kind === "down") {
      const tooltip = advise(this.server.problem).message;
      return { text: "$(warning) not running", tooltip, command: "consequent.restartServer" };
    }
    return { text: "$(loading~spin)", tooltip: "starting", command: "consequent.showLog" };
  }
}
