import * as vscode from "vscode";
import type { Run } from "../protocol";
import { toEditorRange } from "../ranges";
import type { FromPage, ToPage } from "./messages";
import { renderRun } from "./page";

const VIEW = "consequent.run";

/** The side view with a counterexample's run. Selecting a step shows its place in the code. */
export class RunView implements vscode.WebviewViewProvider, vscode.Disposable {
  private view: vscode.WebviewView | undefined;
  private run: Run | undefined;
  /** The documents that the run passes through. */
  private sources = new Set<string>();
  private outdated = false;
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
  });
  private readonly subscriptions = vscode.Disposable.from(
    this.highlight,
    vscode.window.registerWebviewViewProvider(VIEW, this),
    vscode.workspace.onDidChangeTextDocument((event) => this.noticeEdit(event)),
  );

  constructor(private readonly extension: vscode.Uri) {}

  async show(run: Run): Promise<void> {
    await this.setRun(run);
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
  }

  async close(): Promise<void> {
    await this.setRun(undefined);
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.options = { enableScripts: true, localResourceRoots: [this.extension] };
    view.webview.onDidReceiveMessage((message: FromPage) => {
      if (message.kind === "ready") this.tellPage();
      else void this.reveal(message.step);
    });
    view.onDidChangeVisibility(() => this.clearHighlight());
    view.onDidDispose(() => (this.view = undefined));
    this.render();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async setRun(run: Run | undefined): Promise<void> {
    const uris = run ? [run.uri, ...run.steps.flatMap((step) => step.location?.uri ?? [])] : [];
    this.run = run;
    this.sources = new Set(uris.map((uri) => vscode.Uri.parse(uri).toString()));
    this.outdated = false;
    this.clearHighlight();
    this.render();
    await vscode.commands.executeCommand("setContext", "consequent.hasRun", run !== undefined);
  }

  private render(): void {
    if (!this.view || !this.run) return;
    const { webview } = this.view;
    const asset = (path: string) =>
      webview.asWebviewUri(vscode.Uri.joinPath(this.extension, path)).toString();
    webview.html = renderRun(this.run, {
      style: asset("media/run.css"),
      script: asset("dist/stepper.js"),
      origin: webview.cspSource,
    });
    // The page is not loaded again if its HTML is the same.
    this.tellPage();
  }

  private tellPage(): void {
    void this.view?.webview.postMessage({ outdated: this.outdated } satisfies ToPage);
  }

  private noticeEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.outdated || contentChanges.length === 0) return;
    if (!this.sources.has(document.uri.toString())) return;
    this.outdated = true;
    this.clearHighlight();
    this.tellPage();
  }

  private async reveal(step: number): Promise<void> {
    const location = this.run?.steps[step]?.location;
    if (!location) {
      this.clearHighlight();
      return;
    }
    const range = toEditorRange(location.range);
    const uri = vscode.Uri.parse(location.uri);
    const editor = await vscode.window.showTextDocument(uri, { preserveFocus: true });
    this.clearHighlight();
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    // After an edit the range is near the step's code, but no longer on it.
    if (!this.outdated) editor.setDecorations(this.highlight, [range]);
  }

  private clearHighlight(): void {
    for (const editor of vscode.window.visibleTextEditors)
      editor.setDecorations(this.highlight, []);
  }
}
