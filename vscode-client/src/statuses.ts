import * as vscode from "vscode";
import type { Declaration, Status } from "./protocol";

/** The latest verdicts of each document. */
export class Statuses implements vscode.Disposable {
  private readonly byDocument = new Map<string, readonly Declaration[]>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  of(document: vscode.TextDocument): readonly Declaration[] {
    return this.byDocument.get(document.uri.toString()) ?? [];
  }

  update({ uri, declarations }: Status): void {
    // The server may escape a URI differently.
    const key = vscode.Uri.parse(uri).toString();
    if (declarations.length > 0) this.byDocument.set(key, declarations);
    else this.byDocument.delete(key);
    this.changed.fire();
  }

  clear(): void {
    this.byDocument.clear();
    this.changed.fire();
  }

  dispose(): void {
    this.changed.dispose();
  }
}
