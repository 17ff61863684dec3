import * as vscode from "vscode";
import type { Goal } from "../protocol";
import { toEditorRange } from "../ranges";
import type { Statuses } from "../statuses";
import { FIX_COMMAND, renderGoal } from "./page";

const VIEW = "consequent.goal";
/** The server's command, which the language client registers while the server runs. */
const GOAL_AT = "consequent.goalAt";
/** A held arrow key then makes one request, and not one for each step. */
const PAUSE_MS = 100;

/** The side view with the goal at the cursor. */
export class GoalView implements vscode.WebviewViewProvider, vscode.Disposable {
  private view: vscode.WebviewView | undefined;
  private shown: { goal: Goal; document: vscode.TextDocument } | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Counts the requests, so that a late answer does not replace a newer one. */
  private asked = 0;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly statuses: Statuses,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.window.registerWebviewViewProvider(VIEW, this),
      vscode.window.onDidChangeTextEditorSelection(() => this.follow()),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      statuses.onDidChange(() => this.follow()),
      vscode.commands.registerCommand("consequent.showGoal", () => this.open()),
      vscode.commands.registerCommand("consequent.closeGoal", () => setContext("showsGoal", false)),
      vscode.commands.registerCommand(FIX_COMMAND, () => this.offerFixes()),
    );
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.options = {
      enableCommandUris: [FIX_COMMAND],
      localResourceRoots: [this.extension],
    };
    view.onDidChangeVisibility(() => this.follow());
    view.onDidDispose(() => (this.view = undefined));
    this.render();
    this.follow();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private async open(): Promise<void> {
    await setContext("showsGoal", true);
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
  }

  private follow(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), PAUSE_MS);
  }

  private async update(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const isSpec = editor !== undefined && this.statuses.of(editor.document).length > 0;
    await setContext("inSpecFile", isSpec);
    if (!this.view?.visible || !editor) return;
    const [number, version] = [++this.asked, editor.document.version];
    const goal = isSpec ? await goalAtCursor(editor) : null;
    if (number !== this.asked || version !== editor.document.version) return;
    this.shown = goal ? { goal, document: editor.document } : undefined;
    this.render();
  }

  private render(): void {
    if (!this.view) return;
    const { webview } = this.view;
    const style = webview.asWebviewUri(vscode.Uri.joinPath(this.extension, "media/goal.css"));
    const assets = { style: style.toString(), origin: webview.cspSource };
    webview.html = renderGoal(this.shown?.goal ?? null, assets);
  }

  private async offerFixes(): Promise<void> {
    if (!this.shown?.goal.failure) return;
    const { start } = toEditorRange(this.shown.goal.failure);
    const selection = new vscode.Range(start, start);
    await vscode.window.showTextDocument(this.shown.document, { selection });
    await vscode.commands.executeCommand("editor.action.quickFix");
  }
}

async function goalAtCursor({ document, selection }: vscode.TextEditor): Promise<Goal | null> {
  const { line, character } = selection.active;
  try {
    const place = [document.uri.toString(), { line, character }];
    return (await vscode.commands.executeCommand<Goal | null>(GOAL_AT, ...place)) ?? null;
  } catch {
    return null; // the server has stopped, which the status bar shows
  }
}

function setContext(key: string, value: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand("setContext", `consequent.${key}`, value);
}
