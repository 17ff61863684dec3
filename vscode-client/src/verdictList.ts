import * as vscode from "vscode";
import { CODICONS, markOf, worstFirst } from "./marks";
import { toEditorRange } from "./ranges";
import type { Statuses } from "./statuses";

/** Lists the active file's declarations, worst first, and goes to the chosen one. */
export async function listVerdicts(statuses: Statuses): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const declarations = editor ? statuses.of(editor.document) : [];
  if (!editor || declarations.length === 0) {
    void vscode.window.showInformationMessage(
      "This file has no verdicts. Consequent checks Scala files that import from stainless, " +
        "leon or consequent, and those named *.spec.scala.",
    );
    return;
  }
  const choice = await vscode.window.showQuickPick(
    worstFirst(declarations).map(({ name, verdict, range, causedElsewhere }) => ({
      label: `${CODICONS[markOf(verdict, causedElsewhere)]} ${name}`,
      description: `${verdict}, line ${range.start.line + 1}`,
      range: toEditorRange(range),
    })),
    { placeHolder: "Go to a declaration", matchOnDescription: true },
  );
  if (!choice) return;
  editor.selection = new vscode.Selection(choice.range.start, choice.range.start);
  editor.revealRange(choice.range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
