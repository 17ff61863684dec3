import * as vscode from "vscode";
import { MARKS, withMark } from "./marks";
import { toEditorRange } from "./ranges";
import { onDidChangeSetting, showsGutterMarks } from "./settings";
import type { Statuses } from "./statuses";

/** Keeps a mark beside the name of each declaration, in every visible editor. */
export function showGutterMarks(extension: vscode.Uri, statuses: Statuses): vscode.Disposable {
  const styles = MARKS.map((mark) => ({
    mark,
    decoration: vscode.window.createTextEditorDecorationType({
      gutterIconPath: vscode.Uri.joinPath(extension, "media", "marks", `${mark}.svg`),
      gutterIconSize: "75%",
      // A line break typed beside the name must not stretch the mark over two lines.
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    }),
  }));

  function draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const declarations = showsGutterMarks() ? statuses.of(editor.document) : [];
      for (const { mark, decoration } of styles) {
        const names = withMark(declarations, mark).map(({ range }) => toEditorRange(range));
        editor.setDecorations(decoration, names);
      }
    }
  }

  return vscode.Disposable.from(
    ...styles.map(({ decoration }) => decoration),
    statuses.onDidChange(draw),
    vscode.window.onDidChangeVisibleTextEditors(draw),
    onDidChangeSetting("consequent.gutterMarks", draw),
  );
}
