// The manual inside the extension, which has a page for each diagnostic code.

import * as fs from "node:fs";
import * as vscode from "vscode";

/**
 * Returns what makes a diagnostic's code a link to its page. VS Code runs no command from such a link, so it names the
 * file, and `workbench.editorAssociations` in our manifest has that shown rendered.
 */
export function manualLinker(extensionPath: string): (diagnostic: vscode.Diagnostic) => void {
  const folder = vscode.Uri.joinPath(vscode.Uri.file(extensionPath), "manual");
  const pages = new Set(fs.existsSync(folder.fsPath) ? fs.readdirSync(folder.fsPath) : []);
  return (diagnostic) => {
    const { code } = diagnostic;
    if (typeof code !== "string") return;
    // A code that only another version of the server knows gets the list of all.
    const page = [`code-${code}.md`, "diagnostics.md"].find((name) => pages.has(name));
    if (page) diagnostic.code = { value: code, target: vscode.Uri.joinPath(folder, page) };
  };
}
